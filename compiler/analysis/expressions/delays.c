// `delay(x, lag [, before])`.
#include "analysis/expressions/expressions.h"

#include "system/evaluate.h"

static void note_local(const Expression *expression, void *has_local) {
    *(bool *)has_local |= expression->kind == EXPR_VARIABLE && expression->variable->role == ROLE_LOCAL;
}

// A signal has a history for each turn of the loops around it. A statement's loop may turn any number of
// times, and is left out if every turn would record the same.
static Loops loops_that_matter(Loops around, Expressions recorded) {
    Loops kept = {0};
    EACH (loop, around) {
        bool matters = is_static(loop->low) && is_static(loop->high);
        EACH (part, recorded) {
            matters |= mentions(part, loop->index);
        }
        EACH (other, around) {
            const bool is_kept = is_static(other->low) && is_static(other->high);
            matters |= is_kept && (mentions(other->low, loop->index) || mentions(other->high, loop->index));
        }
        kept = matters ? extend_loops(kept, loop) : kept;
    }
    return kept;
}

static bool can_be_recorded(const Scope *scope, const AstExpression *call, const Delay *delay) {
    bool has_local = delay->signal->has_effect || delay->lag->has_effect;
    visit(delay->signal, note_local, &has_local);
    visit(delay->lag, note_local, &has_local);
    if (scope->rights.is_pure) {
        error_at(scope, call->span, "a function is pure, so it has no past to look back on")->help =
            "delay the argument where the function is called";
    } else if (has_local) {
        error_at(scope, call->span,
                 "only what exists at all times can be delayed: not a local name, a draw or a 'take'");
    } else if (!is_plain_type(delay->signal->type)) {
        error_at(scope, call->span, "%s cannot be delayed", type_in_prose(delay->signal->type));
    } else if (is_constant(delay->lag) && !(delay->lag->constant.real >= 0)) {
        error_at(scope, argument_of(call, 1)->span, "a delay cannot be negative, but this is %s",
                 number_text(delay->lag->constant.real));
    } else {
        return !is_error(delay->signal) && !is_error(delay->lag) &&
               check_turns(scope, delay->loops, call->span);
    }
    return false;
}

// Without a third argument the past before the run is the initial value, which makes the delay depend on
// its signal. With one it does not, so it can break an algebraic loop.
static Expression *read_history(const Delay *delay, Expression *before) {
    Expression *number =
        binary(OP_ADD, turn_number(delay->loops), integer_constant((int64_t)delay->first_signal));
    Expression *past = build(
        (Expression){.kind = EXPR_PAST, .type = &real_type, .span = delay->span, .delay = (Delay *)delay},
        OPERANDS(number, binary(OP_SUBTRACT, time_expression(), delay->lag)));
    past = cast(delay->signal->type, past);
    if (before != NULL) {
        return choose(call(CALL_IS_BEFORE_HISTORY, OPERANDS(number)), before, past);
    }
    return choose(call(CALL_HAS_HISTORY, OPERANDS(number)), past, delay->signal);
}

Value lower_delay(Scope *scope, const AstExpression *call, const Type *hint) {
    if (!check_argument_count(scope, call, 2, 3)) {
        return error_value();
    }
    Scope *inside = child_scope(scope);
    inside->rights.may_be_absent = false;
    inside->rights.summarises = false;
    Value signal = lower(inside, argument_of(call, 0), hint);
    const Value lag = lower_as(inside, argument_of(call, 1), &real_type);
    const bool has_before = call->list.items.count == 3;
    const Value before =
        has_before ? lower_as(inside, argument_of(call, 2), signal.element->type) : (Value){0};
    Shape shape = signal.shape;
    if (!join_shapes(scope, &shape, lag.shape, call->span) ||
        !join_shapes(scope, &shape, before.shape, call->span)) {
        return error_value();
    }
    System *system = system_of(scope);
    const Loops loops =
        loops_that_matter(scope->context.loops, OPERANDS(signal.element, lag.element, scope->reachable));
    Delay *delay = NEW(Delay, .condition = scope->reachable, .loops = loops, .span = call->span,
                       .number = system->delays.count, .first_signal = system->history_count);
    const Expressions indices = add_loops(&delay->loops, shape);
    delay->signal = element_at(signal, indices);
    delay->lag = element_at(lag, indices);
    if (!can_be_recorded(scope, call, delay)) {
        return error_value();
    }
    if (has_value(delay->lag, 0)) {
        return (Value){signal.element, shape};
    }
    PUSH(system->delays, delay);
    system->history_count += (size_t)turn_count(delay->loops);
    return (Value){with_axes(read_history(delay, has_before ? element_at(before, indices) : NULL), indices),
                   shape};
}
