// Resolves a declaration: works out its type and shape, and makes its variable.
#include "analysis/declarations.h"

#include "analysis/lower.h"

#include <assert.h>

const Type *find_type(Scope *scope, Name name) {
    static const Type *const built_in[] = {&real_type, &integer_type, &boolean_type, &handle_type};
    Symbol *symbol = find_symbol(scope, name.text);
    if (symbol != NULL && (symbol->kind == ITEM_ENUMERATION || symbol->kind == ITEM_RECORD)) {
        note_use(symbol);
        return resolve(symbol)->type != NULL ? symbol->type : &error_type;
    }
    Strings names = {0};
    for (size_t index = 0; index < COUNT_OF(built_in); index++) {
        if (same(name.text, built_in[index]->name)) {
            return built_in[index];
        }
        PUSH(names, built_in[index]->name);
    }
    EACH (declared, scope->analyser->file->symbols) {
        if (declared->kind == ITEM_ENUMERATION || declared->kind == ITEM_RECORD) {
            PUSH(names, declared->name.text);
        }
    }
    if (!is_doubtful(scope, name.text)) {
        Diagnostic *error = error_at(scope, name.span, "there is no type '%s'", name.text);
        error->suggestion = suggest_among(MEANT_TYPE, name.text, name.span, names);
        error->help = error->suggestion.kind == MEANT_NOTHING
                          ? format("the types are %s", join_in_prose(names, "and"))
                          : NULL;
    }
    return &error_type;
}

Declared lower_declared(Scope *scope, AstBinding binding) {
    const AstExpression *target = binding.target;
    Declared declared = {.name = ast_root_name(target),
                         .type = binding.type.text != NULL ? find_type(scope, binding.type) : NULL};
    if (binding.period != NULL) {
        error_at(scope, binding.period->span, "only the input of an experiment can be a sequence");
    }
    if (target->kind == AST_INDEX && target->list.base->kind == AST_NAME) {
        declared.shape = lower_sizes(scope, target->list.items);
    } else if (target->kind != AST_NAME) {
        const bool has_attribute = target->kind == AST_CALL && target->list.items.count > 0 &&
                                   argument_of(target, 0)->kind == AST_NAMED;
        error_at(scope, target->span, "expected a name to declare")->help =
            has_attribute ? format("the value at the start follows the name: %s = ...", declared.name.text)
            : target->kind == AST_CALL
                ? "an array's size goes in square brackets, and a function starts with 'function'"
                : "an array of two dimensions is m[3, 3]";
        declared.shape.rank = -1;
    }
    return declared;
}

Declared without_faulty_shape(Declared declared) {
    return declared.shape.rank >= 0 ? declared : (Declared){.name = declared.name, .type = &error_type};
}

Declared lower_parameter(Scope *scope, AstBinding binding) {
    Declared declared = without_faulty_shape(lower_declared(scope, binding));
    if (binding.value != NULL) {
        error_at(scope, binding.value->span, "an argument or a field has no default");
    }
    declared.type = declared.type != NULL ? declared.type : &real_type;
    return declared;
}

Strings parameter_names(AstBindings parameters) {
    Strings names = {0};
    EACH (parameter, parameters) {
        PUSH(names, ast_root_name(parameter.target).text);
    }
    return names;
}

Variable *add_symbol_variable(Symbol *symbol, Role role, const Type *type, Shape shape) {
    const Scope *scope = symbol->scope;
    Variable variable = {
        .name = format("%s%s", scope->prefix, symbol->name.text),
        .shape = format("%s%s%s", scope->shape_prefix, symbol->name.text, shape_suffix(shape)),
        .span = symbol->name.span,
        .component_span = scope->component != NULL ? scope->component->component_span : (Span){0},
        .role = role,
        .type = type,
        .mode = scope->context.mode,
        .is_input = symbol->kind == ITEM_INPUT,
        .is_output = symbol->kind == ITEM_EQUATION,
        .is_doubtful = is_doubtful(scope, symbol->name.text),
    };
    Expressions indices = component_indices(scope);
    EACH (loop, component_loops(scope)) {
        PUSH(variable.sizes, loop->high->constant.whole);
    }
    for (int number = 0; number < shape.rank; number++) {
        PUSH(variable.sizes, shape.sizes[number]);
        PUSH(indices, axis(number));
    }
    symbol->variable = add_variable(system_of(scope), variable);
    symbol->value = (Value){read_element(symbol->variable, indices), shape};
    return symbol->variable;
}

Expression *add_hidden_state(const Scope *scope, const char *name, Loops loops, Expression *initial) {
    Variable *state = add_variable(system_of(scope), (Variable){.name = name,
                                                                .shape = name,
                                                                .role = ROLE_STATE,
                                                                .type = initial->type,
                                                                .is_hidden = true,
                                                                .is_assigned = true});
    Expressions place = {0};
    if (loops.count > 0) {
        PUSH(state->sizes, turn_count(loops) > 0 ? turn_count(loops) : 1);
        place = OPERANDS(binary(OP_ADD, turn_number(loops), integer_constant(1)));
    }
    Equation *start = NEW(Equation, .target = state, .value = initial, .is_whole = true);
    start->context.loops = loops_over(state->sizes, &start->indices);
    PUSH(state->initial, start);
    return read_element(state, place);
}

// Every declared number is real unless it says otherwise.
static const Type *type_of_default(Value value) {
    return value.element == NULL || value.element->type == &integer_type ? &real_type : value.element->type;
}

static Role role_of(AstItemKind kind) {
    return kind == ITEM_PARAMETER  ? ROLE_PARAMETER
           : kind == ITEM_STATE    ? ROLE_STATE
           : kind == ITEM_RESOURCE ? ROLE_RESOURCE
                                   : ROLE_TERM;
}

static void resolve_variable(Symbol *symbol) {
    const AstBinding binding = item_of(symbol)->binding;
    Scope *scope =
        symbol->kind == ITEM_INPUT ? symbol->scope : setting_scope(symbol->scope, symbol->name.text);
    const Declared declared = without_faulty_shape(lower_declared(symbol->scope, binding));
    symbol->type = symbol->kind == ITEM_RESOURCE ? &integer_type : declared.type;
    symbol->shape = declared.shape;
    Value value = binding.value != NULL ? lower(scope, binding.value, symbol->type) : (Value){0};
    if (symbol->kind == ITEM_RESOURCE && value.element != NULL && value.element->type == &real_type &&
        !is_constant(value.element)) {
        value.element = unary(OP_TO_INTEGER, value.element);
    }
    if (symbol->variable == NULL) {
        const Shape shape = declared.shape.rank == 0 && check_size(scope, value.shape, binding.span)
                                ? value.shape
                                : declared.shape;
        add_symbol_variable(symbol, role_of(symbol->kind),
                            symbol->type != NULL ? symbol->type : type_of_default(value), shape);
    }
    if (value.element == NULL && (symbol->type == &handle_type || symbol->kind == ITEM_RESOURCE)) {
        value = scalar(whole_constant(symbol->type, symbol->kind == ITEM_RESOURCE));
    }
    if (value.element != NULL) {
        value.element = convert(scope, value.element, symbol->variable->type,
                                binding.value != NULL ? binding.value->span : binding.span);
        Variable *variable = symbol->variable;
        if (is_error(symbol->value.element)) {
            PUSH(system_of(scope)->lost_equations, (LostEquation){variable->name, binding.span, false});
        }
        add_equation(scope, variable->is_input ? &variable->definitions : &variable->initial, symbol->value,
                     value, binding.span);
    }
}

static void add_type_name(const Scope *scope, Type *type, Name name) {
    if (type_find_name(type, name.text) >= 0) {
        error_at(scope, name.span, "'%s' is listed twice in %s", name.text, type->name);
    }
    PUSH(type->names, name.text);
}

static void resolve_type(Symbol *symbol) {
    const AstItem *item = item_of(symbol);
    Map *types = &symbol->scope->analyser->library->types;
    symbol->type = map_get(types, address_key(item));
    if (symbol->type != NULL) {
        return;
    }
    Type *type = NEW(Type, .kind = item->kind == ITEM_RECORD ? TYPE_RECORD : TYPE_ENUMERATION,
                     .name = symbol->name.text);
    for (size_t index = 0; item->kind == ITEM_ENUMERATION && index < item->values.count; index++) {
        add_type_name(symbol->scope, type, item->values.items[index]);
    }
    for (size_t index = 0; item->kind == ITEM_RECORD && index < item->routine.parameters.count; index++) {
        const Declared field = lower_parameter(symbol->scope, item->routine.parameters.items[index]);
        if (field.shape.rank > 0) {
            error_at(symbol->scope, field.name.span, "a field of a record cannot be an array");
        }
        add_type_name(symbol->scope, type, field.name);
        PUSH(type->fields, field.type);
    }
    map_put(types, address_key(item), type);
    symbol->type = type;
}

static int find_key(const Scope *scope, const Type *item_type, Name key) {
    const int place = item_type->kind == TYPE_RECORD ? type_find_name(item_type, key.text) : -1;
    if (place >= 0 && is_plain_type(item_type->fields.items[place])) {
        return place + 1;
    }
    if (item_type != &error_type) {
        error_at(scope, key.span,
                 "a queue is ordered by a number among its record's fields, and %s has none called '%s'",
                 item_type->name, key.text)
            ->suggestion = suggest_among(MEANT_MEMBER, key.text, key.span, item_type->names);
    }
    return 0;
}

static void resolve_collection(Symbol *symbol) {
    const AstItem *item = item_of(symbol);
    const bool is_queue = item->kind == ITEM_QUEUE;
    const AstBinding binding = is_queue ? item->queue.binding : item->binding;
    const Declared declared = without_faulty_shape(lower_declared(symbol->scope, binding));
    if (binding.value != NULL) {
        error_at(symbol->scope, binding.value->span,
                 "a tally starts empty; add to it with 'record ... in %s'", symbol->name.text);
    }
    assert(!is_queue || declared.type != NULL); // the grammar asks for its `of`
    Variable *variable = add_symbol_variable(symbol, is_queue ? ROLE_QUEUE : ROLE_TALLY,
                                             is_queue ? declared.type : &real_type, declared.shape);
    variable->key_field = is_queue && item->queue.key.text != NULL
                              ? find_key(symbol->scope, declared.type, item->queue.key)
                              : 0;
}

static void resolve_task(Symbol *symbol) {
    const Scope *scope = symbol->scope;
    const AstItem *item = item_of(symbol);
    symbol->task =
        NEW(Task, .name = format("%s%s", scope->prefix, symbol->name.text),
            .shape = format("%s%s", scope->component->shape_prefix, symbol->name.text), .span = item->span,
            .is_process = item->kind == ITEM_PROCESS, .context = scope->context);
    EACH (binding, item->routine.parameters) {
        const Declared parameter = lower_parameter(symbol->scope, binding);
        if (parameter.shape.rank > 0) {
            error_at(scope, binding.span, "the argument of an event, a process or a port cannot be an array")
                ->help = "pass a record, or an index";
        }
        PUSH(symbol->task->parameters, new_local(parameter.name.text, parameter.type));
        LAST(symbol->task->parameters)->span = parameter.name.span;
    }
    if (item->kind != ITEM_PORT) {
        symbol->task->number = system_of(scope)->tasks.count;
        PUSH(system_of(scope)->tasks, symbol->task);
    }
}

// A variable that is needed for its own definition is taken to be real. Whether that is a true cycle is
// found when the equations are sorted, since it may pass through a delay or another element.
static void resolve_again(Symbol *symbol) {
    const Analyser *analyser = symbol->scope->analyser;
    const AstItemKind kind = symbol->kind;
    const bool is_variable = kind == ITEM_PARAMETER || kind == ITEM_STATE || kind == ITEM_INPUT ||
                             kind == ITEM_LET || kind == ITEM_EQUATION;
    if (symbol->kind == ITEM_FUNCTION || symbol->value.element != NULL) {
        return;
    }
    if (is_variable && (symbol->is_merged || !is_loop_alias(symbol->members.items[0]))) {
        add_symbol_variable(symbol, role_of(symbol->kind), symbol->type != NULL ? symbol->type : &real_type,
                            symbol->shape);
        return;
    }
    Strings path = {0};
    EACH (link, analyser->resolving) {
        if (link == symbol || path.count > 0) {
            PUSH(path, link->name.text);
        }
    }
    error_at(symbol->scope, symbol->name.span, "'%s' is defined by itself: %s -> %s", symbol->name.text,
             join(path, " -> "), symbol->name.text);
    symbol->value = error_value();
}

static void resolve_by_kind(Symbol *symbol) {
    static void (*const resolvers[ITEM_KIND_COUNT])(Symbol *) = {
        [ITEM_CONSTANT] = resolve_constant, [ITEM_PARAMETER] = resolve_variable,
        [ITEM_STATE] = resolve_variable,    [ITEM_INPUT] = resolve_variable,
        [ITEM_RESOURCE] = resolve_variable, [ITEM_LET] = resolve_term,
        [ITEM_EQUATION] = resolve_term,     [ITEM_COMPONENT] = resolve_component,
        [ITEM_TABLE] = resolve_table,       [ITEM_ENUMERATION] = resolve_type,
        [ITEM_RECORD] = resolve_type,       [ITEM_QUEUE] = resolve_collection,
        [ITEM_TALLY] = resolve_collection,  [ITEM_EVENT] = resolve_task,
        [ITEM_PROCESS] = resolve_task,      [ITEM_PORT] = resolve_task,
    };
    if (resolvers[symbol->kind] != NULL) {
        resolvers[symbol->kind](symbol);
    }
}

Symbol *resolve(Symbol *symbol) {
    Analyser *analyser = symbol->scope->analyser;
    if (symbol->resolution == RESOLVING) {
        resolve_again(symbol);
    } else if (symbol->resolution == UNRESOLVED && analyser->resolving.count >= LONGEST_DEFINITION_CHAIN) {
        error_at(symbol->scope, symbol->name.span,
                 "too many definitions build on one another; the limit is %d", LONGEST_DEFINITION_CHAIN);
        symbol->value = error_value();
        symbol->resolution = RESOLVED;
    } else if (symbol->resolution == UNRESOLVED) {
        symbol->resolution = RESOLVING;
        PUSH(analyser->resolving, symbol);
        resolve_by_kind(symbol);
        analyser->resolving.count--;
        symbol->resolution = RESOLVED;
    }
    return symbol;
}
