// Resolves a declaration: works out its type and shape, and makes its variable.
#include "analysis/models/models.h"

#include <assert.h>

// Every declared number is real unless it says otherwise.
static const Type *type_of_default(Value value) {
    return value.element == NULL || value.element->type == &integer_type ? &real_type : value.element->type;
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
        add_symbol_variable(symbol, symbol->type != NULL ? symbol->type : type_of_default(value), shape);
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

// Its guess is 0 unless it has one.
static void resolve_unknown(Symbol *symbol) {
    const AstBinding binding = item_of(symbol)->binding;
    Scope *scope = symbol->scope;
    const Declared declared = without_faulty_shape(lower_declared(scope, binding));
    if (declared.type != NULL && declared.type != &real_type && declared.type != &error_type) {
        error_at(scope, binding.type.span, "an unknown is a real, or an array of reals");
    }
    const Value guess =
        binding.value != NULL ? lower_as(scope, binding.value, &real_type) : scalar(real_constant(0));
    const bool takes_shape = declared.shape.rank == 0 && check_size(scope, guess.shape, binding.span);
    Variable *unknown = add_symbol_variable(symbol, &real_type, takes_shape ? guess.shape : declared.shape);
    add_equation(scope, &unknown->initial, symbol->value, guess, binding.span);
}

static void add_type_name(const Scope *scope, Type *type, Name name) {
    if (type_find_name(type, name.text) >= 0) {
        error_at(scope, name.span, "'%s' is listed twice in %s", name.text, type->name);
    }
    PUSH(type->names, name.text);
}

static void resolve_type(Symbol *symbol) {
    const AstItem *item = item_of(symbol);
    AddressMap *types = &symbol->scope->analyser->library->types;
    symbol->type = address_get(types, item);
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
    address_put(types, item, type);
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
    Variable *variable = add_symbol_variable(symbol, is_queue ? declared.type : &real_type, declared.shape);
    variable->key_field = is_queue && item->queue.key.text != NULL
                              ? find_key(symbol->scope, declared.type, item->queue.key)
                              : 0;
}

static void resolve_task(Symbol *symbol) {
    const Scope *scope = symbol->scope;
    const AstItem *item = item_of(symbol);
    symbol->task =
        NEW(Task, .name = full_name(symbol),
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

Resolver *const resolvers[ITEM_KIND_COUNT] = {
    [ITEM_CONSTANT] = resolve_constant, [ITEM_PARAMETER] = resolve_variable,
    [ITEM_STATE] = resolve_variable,    [ITEM_INPUT] = resolve_variable,
    [ITEM_RESOURCE] = resolve_variable, [ITEM_LET] = resolve_term,
    [ITEM_EQUATION] = resolve_term,     [ITEM_COMPONENT] = resolve_component,
    [ITEM_TABLE] = resolve_table,       [ITEM_ENUMERATION] = resolve_type,
    [ITEM_RECORD] = resolve_type,       [ITEM_QUEUE] = resolve_collection,
    [ITEM_TALLY] = resolve_collection,  [ITEM_EVENT] = resolve_task,
    [ITEM_PROCESS] = resolve_task,      [ITEM_PORT] = resolve_task,
    [ITEM_UNKNOWN] = resolve_unknown,
};
