// Names and paths.
#include "analysis/expressions/expressions.h"

#include "gest/internal/arithmetic/arithmetic.h"

Symbol *peek_symbol(Scope *scope, const AstExpression *path) {
    if (path->kind == AST_NAME) {
        return find_symbol(scope, path->text);
    }
    if (path->kind == AST_INDEX) {
        return peek_symbol(scope, path->list.base);
    }
    Symbol *outer = path->kind == AST_MEMBER ? peek_symbol(scope, path->member.base) : NULL;
    return outer != NULL && has_inside(outer) && resolve(outer)->inner != NULL
               ? find_here(outer->inner, path->member.name.text)
               : NULL;
}

static Reference index_component(Scope *scope, const AstExpression *indexing) {
    Reference reference = find_reference(scope, indexing->list.base);
    const AstExpressions indices = indexing->list.items;
    if (reference.symbol == NULL) {
        return reference;
    }
    const Shape shape = reference.symbol->shape;
    if (reference.symbol->kind != ITEM_COMPONENT || reference.is_indexed ||
        indices.count != (size_t)shape.rank) {
        if (reference.symbol->kind != ITEM_COMPONENT || reference.symbol->inner != NULL) {
            error_at(scope, indexing->span, "%s takes %d ind%s", symbol_in_prose(reference.symbol),
                     shape.rank, shape.rank == 1 ? "ex" : "ices");
        }
        return (Reference){0};
    }
    for (size_t index = 0; index < indices.count; index++) {
        PUSH(reference.indices,
             lower_checked_index(scope, indices.items[index], shape.sizes[index], indexing->span));
    }
    reference.is_indexed = true;
    return reference;
}

Reference enter_reference(Reference reference) {
    const Shape shape = reference.symbol->shape;
    for (int index = 0; !reference.is_indexed && index < shape.rank; index++) {
        PUSH(reference.indices, axis(reference.leading.rank));
        reference.leading.sizes[reference.leading.rank++] = shape.sizes[index];
    }
    reference.is_indexed = false;
    if (reference.symbol->kind == ITEM_COMPONENT) {
        reference.component = reference.symbol;
        reference.component_depth++;
    }
    return reference;
}

// For those who expect objects with methods.
static const char *method_hint(const Symbol *symbol) {
    const char *name = symbol->name.text;
    switch (symbol->kind) {
    case ITEM_RESOURCE:
        return format("write 'acquire %s', 'release %s', busy(%s) or waiting(%s)", name, name, name, name);
    case ITEM_QUEUE:
        return format("write 'put ... in %s', take(%s) or length(%s)", name, name, name);
    case ITEM_TALLY:
        return format("write 'record ... in %s', or mean(%s)", name, name);
    default:
        return NULL;
    }
}

static Reference find_member(Scope *scope, const AstExpression *path) {
    Reference reference = find_reference(scope, path->member.base);
    Symbol *outer = reference.symbol;
    if (outer != NULL && !has_inside(outer)) {
        error_at(scope, path->span, "%s has no parts", symbol_in_prose(outer))->help = method_hint(outer);
    }
    if (outer == NULL || !has_inside(outer) || outer->inner == NULL) {
        return (Reference){0};
    }
    note_use(outer);
    reference = enter_reference(reference);
    reference.symbol = find_here(outer->inner, path->member.name.text);
    if (reference.symbol == NULL) {
        report_undefined(scope, path->member.name, outer);
        return (Reference){0};
    }
    resolve(reference.symbol);
    return reference;
}

Reference find_reference(Scope *scope, const AstExpression *path) {
    if (path->kind == AST_MEMBER) {
        return find_member(scope, path);
    }
    if (path->kind == AST_INDEX) {
        return index_component(scope, path);
    }
    if (path->kind != AST_NAME) {
        error_at(scope, path->span, "expected a name here");
        return (Reference){0};
    }
    Symbol *symbol = find_symbol(scope, path->text);
    if (symbol == NULL) {
        report_undefined(scope, (Name){path->text, path->span}, NULL);
        return (Reference){0};
    }
    return (Reference){.symbol = resolve(symbol), .indices = component_indices(symbol->scope)};
}

Value place_value(Reference reference, Value value) {
    Value placed = {.shape = reference.leading};
    placed.element =
        for_components(reference.symbol->scope, shift_axes(value, reference.leading.rank), reference.indices);
    for (int index = 0; index < value.shape.rank; index++) {
        placed.shape.sizes[placed.shape.rank++] = value.shape.sizes[index];
    }
    return placed;
}

static const char *use_hint(const Symbol *symbol) {
    const char *name = symbol->name.text;
    switch (symbol->kind) {
    case ITEM_FUNCTION:
    case ITEM_TABLE:
        return format("give it an argument: %s(...)", name);
    case ITEM_COMPONENT:
        return format("name one of its outputs: %s.NAME", name);
    case ITEM_QUEUE:
        return format("use length(%s) or take(%s)", name, name);
    case ITEM_RESOURCE:
        return format("use busy(%s) or waiting(%s)", name, name);
    case ITEM_TALLY:
        return format("use mean(%s), count(%s) or another statistic", name, name);
    case ITEM_EVENT:
        return format("use 'schedule %s', or count(%s)", name, name);
    default:
        return NULL;
    }
}

static bool is_hidden_from(const Scope *scope, Reference reference) {
    const bool is_public = reference.symbol->kind == ITEM_EQUATION || reference.symbol->kind == ITEM_SUBMODEL;
    return reference.component != NULL && !scope->rights.sees_everything &&
           (!is_public || reference.component_depth > 1);
}

static Value reference_value(Scope *scope, Reference reference, Span span) {
    const Symbol *symbol = reference.symbol;
    if (symbol == NULL) {
        return error_value();
    }
    note_use(symbol);
    note_mention(scope, span, symbol);
    if (symbol->value.element == NULL || (symbol->variable != NULL && is_facility(symbol->variable))) {
        error_at(scope, span, "%s is not a value", symbol_in_prose(symbol))->help = use_hint(symbol);
        return error_value();
    }
    if (is_hidden_from(scope, reference)) {
        error_at(scope, span, "a model reads only the outputs of its own components, and this is %s",
                 symbol_in_prose(symbol))
            ->help = "pass it on through an 'output' section; an experiment may read everything";
        return error_value();
    }
    Value value = symbol->value;
    if (symbol->variable != NULL && !mode_is_within(scope->context.mode, symbol->variable->mode)) {
        if (scope->rights.may_be_absent) {
            value.element = partial(value.element, mode_condition(symbol->variable->mode, NULL));
        } else {
            symbol->variable->is_read_while_inactive = true;
        }
    }
    return place_value(reference, value);
}

static void collect_enumerations(const Scope *scope, const char *name, Expressions *found) {
    for (; scope != NULL && found->count == 0; scope = scope->parent) {
        EACH (symbol, scope->enumerations) {
            const int place = type_find_name(resolve(symbol)->type, name);
            if (place >= 0) {
                note_use(symbol);
                PUSH(*found, whole_constant(symbol->type, place));
            }
        }
    }
}

static Value lower_unbound_name(Scope *scope, const AstExpression *name) {
    Expressions values = {0};
    collect_enumerations(scope, name->text, &values);
    if (values.count > 1) {
        error_at(scope, name->span, "'%s' is a value of both %s and %s", name->text,
                 values.items[0]->type->name, values.items[1]->type->name)
            ->help = format("say which: %s.%s", values.items[0]->type->name, name->text);
        return error_value();
    }
    if (values.count == 1) {
        return scalar(values.items[0]);
    }
    if (same(name->text, "time")) {
        add_mention(scope, MENTION_TIME, "time", name->span);
        return scalar(time_expression());
    }
    if (same(name->text, "pi")) {
        return scalar(real_constant(GEST_PI));
    }
    if (find_builtin(name->text) != NULL && !is_doubtful(scope, name->text)) {
        error_at(scope, name->span, "'%s' is not defined as a value", name->text)->label =
            format("declare it, or call the built-in function: %s(...)", name->text);
        add_mention(scope, MENTION_UNDEFINED, name->text, name->span);
    } else {
        report_undefined(scope, (Name){name->text, name->span}, NULL);
    }
    return error_value();
}

static Value lower_name(Scope *scope, const AstExpression *name, const Type *hint) {
    Symbol *symbol = find_symbol(scope, name->text);
    const int place = hint != NULL && hint->kind == TYPE_ENUMERATION ? type_find_name(hint, name->text) : -1;
    if (place >= 0 &&
        (symbol == NULL || resolve(symbol)->value.element == NULL || symbol->value.element->type != hint)) {
        return scalar(whole_constant(hint, place));
    }
    return symbol != NULL ? reference_value(scope, find_reference(scope, name), name->span)
                          : lower_unbound_name(scope, name);
}

static Value lower_part(Scope *scope, const AstExpression *path) {
    const Name name = path->member.name;
    Symbol *outer = path->member.base->kind == AST_NAME ? find_symbol(scope, path->member.base->text) : NULL;
    const bool names_value = outer != NULL && outer->kind == ITEM_ENUMERATION;
    const Value record = names_value ? (Value){0} : lower(scope, path->member.base, NULL);
    const Type *type = names_value ? resolve(outer)->type : record.element->type;
    const int place = names_value || type->kind == TYPE_RECORD ? type_find_name(type, name.text) : -1;
    if (place < 0) {
        if (type != &error_type) {
            error_at(scope, name.span, "%s has no '%s'", names_value ? type->name : type_in_prose(type),
                     name.text)
                ->suggestion = suggest_among(MEANT_MEMBER, name.text, name.span, type->names);
        }
        return error_value();
    }
    if (names_value) {
        note_use(outer);
        return scalar(whole_constant(type, place));
    }
    return (Value){read_field(record.element, place), record.shape};
}

// `m[i][j]` is taken as a whole. Sets `*has_drawn_index` if any of its indices draws.
static Value lower_path(Scope *scope, const AstExpression *path, bool *has_drawn_index) {
    if (path->kind == AST_INDEX) {
        const Value array = lower_path(scope, path->list.base, has_drawn_index);
        const Value selected = index_value(scope, array, path);
        *has_drawn_index |= selected.element->has_effect && !array.element->has_effect;
        return selected;
    }
    if (path->kind == AST_MEMBER && has_inside(peek_symbol(scope, path->member.base))) {
        const Reference reference = find_reference(scope, path);
        EACH (index, reference.indices) {
            *has_drawn_index |= index->has_effect;
        }
        return reference_value(scope, reference, path->span);
    }
    return path->kind == AST_MEMBER ? lower_part(scope, path) : lower(scope, path, NULL);
}

Value lower_reference(Scope *scope, const AstExpression *expression, const Type *hint) {
    if (expression->kind == AST_NAME) {
        return lower_name(scope, expression, hint);
    }
    bool has_drawn_index = false;
    const Value value = lower_path(scope, expression, &has_drawn_index);
    // Each element of an array is worked out on its own, and so would get an index of its own.
    if (has_drawn_index && value.shape.rank > 0) {
        error_at(scope, expression->span, "a draw or a 'take' can choose one element, but not a whole array")
            ->help = "give the index a name with 'let' first";
        return error_value();
    }
    return value;
}

Value lower_target(Scope *scope, const AstExpression *target, Reference *reference) {
    if (target->kind == AST_INDEX && !has_inside(peek_symbol(scope, target->list.base))) {
        return index_value(scope, lower_target(scope, target->list.base, reference), target);
    }
    *reference = find_reference(scope, target);
    if (reference->symbol == NULL || reference->symbol->variable == NULL) {
        return error_value();
    }
    return place_value(*reference, reference->symbol->value);
}

static Expression *find_facility(Scope *scope, const AstExpression *expression, AstItemKind kind,
                                 Reference *found) {
    const Value facility = lower_target(scope, expression, found);
    const Reference reference = *found;
    const char *wanted = noun_of(kind);
    if (reference.symbol == NULL) {
        return error_expression();
    }
    note_use(reference.symbol);
    note_mention(scope, expression->span, reference.symbol);
    if (reference.symbol->kind != kind) {
        error_at(scope, expression->span, "expected a %s, but this is %s", wanted,
                 symbol_in_prose(reference.symbol));
    } else if (is_hidden_from(scope, reference)) {
        error_at(scope, expression->span, "a component's %s is its own", wanted)->help =
            "reach it through an event or an output";
    } else if (facility.shape.rank > 0) {
        error_at(scope, expression->span, "expected one %s, but this is %s", wanted,
                 shape_in_prose(facility.shape));
    } else {
        return facility.element;
    }
    return error_expression();
}

Expression *lower_facility(Scope *scope, const AstExpression *expression, AstItemKind kind) {
    return find_facility(scope, expression, kind, &(Reference){0});
}

Expression *lower_gauge(Scope *scope, const AstExpression *expression, AstItemKind kind, Intrinsic gauge) {
    Reference reference = {0};
    Expression *facility = find_facility(scope, expression, kind, &reference);
    Expression *reading = call(gauge, OPERANDS(facility));
    if (reference.symbol == NULL || is_error(facility) || !scope->rights.may_be_absent) {
        return reading;
    }
    Expression *is_active = mode_condition(reference.symbol->variable->mode, NULL);
    return partial(reading, for_components(reference.symbol->scope, is_active, reference.indices));
}
