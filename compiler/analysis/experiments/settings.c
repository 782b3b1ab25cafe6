// The values and the signals that an experiment gives to its model.
#include "analysis/experiments/experiments.h"

static void add_tick(Scope *scope, const AstItem *item, Expression *state, Expression *next) {
    Equation *equation =
        add_equation(scope, &state->variable->transitions, scalar(state), scalar(next), item->span);
    if (equation != NULL) {
        equation->timing = lower_timing(scope, (AstTiming){.period = item->binding.period}, item->span);
    }
}

// A sequence moves on as a transition does, so a transition at the same tick still reads the old value.
static Value lower_sequence(Scope *scope, const AstItem *item, Value target) {
    const char *name = ast_plain_path(item->binding.target);
    const Value values =
        lower_as(setting_scope(scope, format("input %s", name)), item->binding.value, target.element->type);
    if (is_error(values.element)) {
        return values;
    }
    if (values.shape.rank > target.shape.rank && !values.element->has_effect) {
        Expression *place =
            add_hidden_state(scope, format("%s_place", name), scope->context.loops, integer_constant(1));
        add_tick(scope, item, place,
                 binary(OP_MIN, binary(OP_ADD, place, integer_constant(1)),
                        integer_constant(values.shape.sizes[0])));
        return select_elements(values, OPERANDS(place), (Shape){0});
    }
    if (values.shape.rank > 0 || target.shape.rank > 0 || scope->context.loops.count > 0) {
        error_at(scope, item->binding.value->span,
                 "a sequence is a list of fixed values, or one value that is worked out anew at each tick");
        return error_value();
    }
    Expression *held = add_hidden_state(scope, format("%s_held", name), (Loops){0}, values.element);
    add_tick(scope, item, held, values.element);
    return scalar(held);
}

static bool has_value_part(const Scope *scope, const AstItem *item) {
    if (item->binding.value == NULL || item->binding.type.text != NULL) {
        error_at(scope, item->span, "write '%s = ...' here, with a value and no type",
                 span_excerpt(item->binding.target->span));
    }
    return item->binding.value != NULL;
}

static void lower_input(Scope *scope, const AstItem *item) {
    const Value target = lower_driven(scope, item->binding.target);
    if (!has_value_part(scope, item)) {
        drive(scope, target, error_value(), item->span);
        return;
    }
    const Value value = item->binding.period != NULL
                            ? lower_sequence(scope, item, target)
                            : lower_as(scope, item->binding.value, target.element->type);
    drive(scope, target, value, item->span);
}

static void lower_setting(Scope *scope, const AstItem *item) {
    const AstBinding binding = item->binding;
    const Symbol *symbol = peek_symbol(scope, binding.target);
    if (!has_value_part(scope, item)) {
        return;
    }
    if (symbol != NULL && symbol->kind == ITEM_CONSTANT) {
        // Its value was taken when the constant was resolved.
        if (strchr(span_excerpt(binding.target->span), '[') != NULL) {
            error_at(scope, binding.target->span,
                     "a constant is set whole, and alike in all the components of an array");
        }
        return;
    }
    Reference reference = {0};
    const Value target = lower_target(scope, binding.target, &reference);
    const bool is_valid =
        reference.symbol != NULL && check_settable(scope, reference.symbol, binding.target->span);
    Scope *inner = setting_scope(scope, format("set %s", span_excerpt(binding.target->span)));
    const bool is_capacity = is_valid && reference.symbol->kind == ITEM_RESOURCE;
    const Value value = is_capacity
                            ? scalar(lower_index(inner, binding.value))
                            : lower_as(inner, binding.value, is_valid ? target.element->type : &error_type);
    if (is_valid) {
        add_initial_value(inner, target, value, PRECEDENCE_SET, item->span);
    }
}

void elaborate_settings(Scope *scope) {
    EACH (member, scope->members) {
        if (elaborate_declaration(scope, member)) {
            continue;
        }
        if (member.item->kind == ITEM_SET || member.item->kind == ITEM_EQUATION) {
            lower_setting(scope_of_member(scope, member), member.item);
        } else if (member.item->kind == ITEM_INPUT) {
            lower_input(scope_of_member(scope, member), member.item);
        }
    }
}
