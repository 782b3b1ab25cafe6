// The columns of results, and their names.
#include "analysis/experiments/experiments.h"

#include <ctype.h>
#include <inttypes.h>

// Marks the numbers in some text as indices, so that they are not taken for the sizes of a shape.
static const char *as_literal_shape(const char *text) {
    Text shape = {0};
    for (const char *at = text; *at != '\0'; at++) {
        text_add_bytes(&shape, at, 1);
        text_add(&shape, (*at == '[' || *at == ',') && isdigit((unsigned char)at[1]) ? "=" : "");
    }
    return text_string(&shape);
}

const char *shape_of_elements(const Expression *element, Shape shape) {
    element = element->kind == EXPR_PARTIAL ? operand(element, 0) : element;
    if (element->kind != EXPR_VARIABLE || element->variable->is_hidden) {
        return NULL;
    }
    Text name = {0};
    size_t used = 0;
    int axis_count = 0;
    for (const char *at = element->variable->shape; *at != '\0'; at++) {
        text_add_bytes(&name, at, 1);
        if (*at != '[' && *at != ',') {
            continue;
        }
        const Expression *index = operand(element, used++);
        if (is_constant(index)) {
            text_print(&name, "=%" PRId64, index->constant.whole);
            at += strspn(at + 1, "0123456789");
        } else if (axis_count == shape.rank || !are_alike(index, axis(axis_count++))) {
            return NULL;
        }
    }
    return axis_count == shape.rank ? text_string(&name) : NULL;
}

void add_column(Columns *columns, const char *shape, Value value, Span span) {
    const Type *type = value.element->type;
    for (int field = 0; type->kind == TYPE_RECORD && (size_t)field < type->fields.count; field++) {
        Expression *part = read_field(value.element, field);
        add_column(columns, format("%s.%s", shape, type->names.items[field]), (Value){part, value.shape},
                   span);
    }
    if (is_plain_type(type)) {
        Column *column = NEW(Column, .shape = shape, .span = span);
        column->value =
            split_presence(element_at(value, add_loops(&column->loops, value.shape)), &column->presence);
        PUSH(*columns, column);
    }
}

Value add_columns(Scope *scope, Columns *columns, const AstExpression *entry) {
    const bool is_named = entry->kind == AST_NAMED;
    const Value value = lower(scope, is_named ? entry->member.base : entry, NULL);
    const bool is_path = entry->kind == AST_NAME || entry->kind == AST_MEMBER || entry->kind == AST_INDEX;
    const char *shape = is_path ? shape_of_elements(value.element, value.shape) : NULL;
    if (shape == NULL) {
        shape =
            format("%s%s", is_named ? entry->member.name.text : as_literal_shape(span_excerpt(entry->span)),
                   shape_suffix(value.shape));
    }
    if (value.element->type == &handle_type) {
        error_at(scope, entry->span, "a handle has no value to show");
    }
    for (size_t index = 0; is_named && index < columns->count; index++) {
        if (same(columns->items[index]->shape, shape)) {
            error_at(scope, entry->member.name.span, "there is already a column called '%s'",
                     entry->member.name.text)
                ->label = format("on %s", span_mention(columns->items[index]->span, entry->span));
        }
    }
    add_column(columns, shape, value, entry->span);
    return value;
}

static void observe_variable(Scope *scope, const Symbol *symbol) {
    Variable *variable = symbol->variable;
    Value whole = {0};
    Expressions axes = {0};
    EACH (size, variable->sizes) {
        PUSH(axes, axis(whole.shape.rank));
        whole.shape.sizes[whole.shape.rank++] = size;
    }
    whole.element = read_element(variable, axes);
    const char *shape = variable->shape;
    if (variable->role == ROLE_QUEUE || variable->role == ROLE_RESOURCE) {
        const Intrinsic gauge = variable->role == ROLE_QUEUE ? CALL_LENGTH : CALL_BUSY;
        whole.element = call(gauge, OPERANDS(whole.element));
        shape = format("%s(%s)", intrinsics[gauge].word, shape);
    }
    whole.element =
        partial(whole.element, for_components(symbol->scope, mode_condition(variable->mode, NULL), axes));
    add_column(&system_of(scope)->plan.observed, shape, whole, symbol->name.span);
}

// Every state, and the outputs and unknowns of the model itself.
void observe_by_default(Scope *scope) {
    const Analyser *analyser = scope->analyser;
    Plan *plan = &analyser->system->plan;
    EACH (symbol, analyser->symbols) {
        const Variable *variable = symbol->variable;
        if (variable == NULL) {
            continue;
        }
        if (variable->role == ROLE_STATE || variable->role == ROLE_QUEUE || variable->role == ROLE_RESOURCE ||
            ((variable->is_output || variable->is_unknown) && symbol->scope == analyser->root)) {
            observe_variable(scope, symbol);
        }
        plan->observes_events |= is_continuous(variable);
    }
    plan->observes_steps = true;
}
