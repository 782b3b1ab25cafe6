// What summarises a run: counts of events, statistics over time, and those of tallies.
#include "analysis/expressions/expressions.h"

#include "gest/internal/base/base.h"
#include "system/evaluate.h"

static Reference find_counted(Scope *scope, const AstExpression *path) {
    const Symbol *declared = peek_symbol(scope, path);
    if (declared != NULL && (declared->kind == ITEM_EVENT || declared->kind == ITEM_PROCESS)) {
        return find_reference(scope, path);
    }
    Reference reference = {.indices = component_indices(scope)};
    const Scope *owner = scope->component;
    if (path->kind == AST_MEMBER) {
        reference = find_reference(scope, path->member.base);
        if (reference.symbol != NULL && !has_inside(reference.symbol)) {
            error_at(scope, path->span, "%s has no rules or events to count",
                     symbol_in_prose(reference.symbol));
        }
        if (reference.symbol == NULL || reference.symbol->inner == NULL) {
            return (Reference){0};
        }
        owner = reference.symbol->inner->component;
        reference = enter_reference(reference);
    }
    const Name name = path->kind == AST_MEMBER ? path->member.name
                                               : (Name){path->kind == AST_NAME ? path->text : "", path->span};
    reference.symbol = owner != NULL ? map_get(&owner->labels, name.text) : NULL;
    if (reference.symbol == NULL && !is_doubtful(scope, name.text)) {
        Diagnostic *error =
            error_at(scope, path->span, "no rule, event or tally is called '%s'", span_excerpt(path->span));
        error->suggestion = suggest_among(MEANT_MEMBER, name.text, name.span,
                                          owner != NULL ? owner->label_names : (Strings){0});
        error->help =
            error->suggestion.kind == MEANT_NOTHING ? "label a rule with 'as NAME' before its 'then'" : NULL;
    }
    return reference;
}

Value lower_count(Scope *scope, const AstExpression *call, GEST_UNUSED const Type *hint) {
    const Reference reference =
        check_argument_count(scope, call, 1, 1) ? find_counted(scope, argument_of(call, 0)) : (Reference){0};
    Symbol *counted = reference.symbol;
    if (counted == NULL) {
        return error_value();
    }
    if (counted->counter == NULL) {
        const char *name = format("%s_count", full_name(counted));
        counted->counter =
            add_hidden_state(counted->scope, name, component_loops(counted->scope), integer_constant(0));
        counted->counter->variable->is_statistic = true;
        PUSH(scope->analyser->counted, counted);
    }
    // An array of components that is named whole counts as one.
    return scalar(reduce_array(OP_ADD, place_value(reference, scalar(counted->counter))));
}

static Expression *summarise(Scope *scope, const char *name, Statistic statistic) {
    statistic.result =
        add_hidden_state(scope, name, statistic.loops, empty_reduction(statistic.operation, &real_type));
    statistic.result->variable->is_statistic = true;
    PUSH(system_of(scope)->statistics, duplicate(&statistic, sizeof statistic));
    return statistic.result;
}

static Expression *summarise_as(Scope *scope, const char *name, Statistic statistic) {
    Expression *now = statistic.subject;
    Expression *result = summarise(scope, name, statistic);
    if (statistic.operation != OP_ADD) {
        Expression *was_present =
            binary(OP_UNEQUAL, result, empty_reduction(statistic.operation, &real_type));
        return has_value(statistic.presence, 1) ? result : partial(result, was_present);
    }
    if (same(name, "integral")) {
        return result;
    }
    statistic.subject = real_constant(1);
    Expression *duration = summarise(scope, "duration", statistic);
    // Over no time at all, the average is the value itself.
    return choose(binary(OP_GREATER, duration, real_constant(0)), binary(OP_DIVIDE, result, duration),
                  partial(now, statistic.presence));
}

Value lower_time_statistic(Scope *scope, const AstExpression *call, GEST_UNUSED const Type *hint) {
    const char *name = callee_name(call);
    const Operation operation = same(name, "maximum") ? OP_MAX : same(name, "minimum") ? OP_MIN : OP_ADD;
    if (!scope->rights.summarises) {
        error_at(scope, call->span,
                 "'%s' summarises a whole run, so it belongs directly in a 'measure' or an 'expect'", name)
            ->help = operation == OP_ADD
                         ? "to use a running integral, declare a state with this as its derivative"
                         : "to compare values with each other, use 'max' or 'min'";
        return error_value();
    }
    if (!check_argument_count(scope, call, 1, 1)) {
        return error_value();
    }
    Scope *inside = child_scope(scope);
    inside->rights.summarises = false;
    Value subject = lower(inside, argument_of(call, 0), NULL);
    subject.element = subject.element->type == &boolean_type
                          ? cast(&real_type, subject.element)
                          : convert(scope, subject.element, &real_type, argument_of(call, 0)->span);
    Statistic statistic = {
        .operation = operation, .loops = scope->context.loops, .span = argument_of(call, 0)->span};
    const Expressions indices = add_loops(&statistic.loops, subject.shape);
    if (is_error(subject.element) || !check_turns(scope, statistic.loops, call->span)) {
        return error_value();
    }
    statistic.subject = split_presence(element_at(subject, indices), &statistic.presence);
    statistic.presence = binary(OP_AND, scope->reachable, statistic.presence);
    return (Value){with_axes(summarise_as(scope, name, statistic), indices), subject.shape};
}

Value lower_tally_statistic(Scope *scope, const AstExpression *written, GEST_UNUSED const Type *hint) {
    const char *name = callee_name(written);
    const size_t arity = same(name, "quantile") ? 2 : 1;
    if (same(name, "product") || same(name, "any") || same(name, "all")) {
        error_at(scope, written->span,
                 "a tally keeps its count, sum, mean, stddev, minimum, maximum and quantiles, but not this");
        return error_value();
    }
    Expression *tally = check_argument_count(scope, written, arity, arity)
                            ? lower_facility(scope, argument_of(written, 0), ITEM_TALLY)
                            : error_expression();
    if (is_error(tally)) {
        return error_value();
    }
    Expression *count = call(CALL_TALLY_COUNT, OPERANDS(tally));
    Expressions arguments = OPERANDS(tally);
    if (same(name, "quantile")) {
        tally->variable->needs_quantiles = true;
        arguments = OPERANDS(tally, lower_scalar(scope, argument_of(written, 1), &real_type),
                             quoted_site(written->span));
    }
    Expression *value = call(find_intrinsic(name), arguments);
    const int64_t least = same(name, "count") || same(name, "sum") ? 0 : same(name, "stddev") ? 2 : 1;
    return scalar(scope->rights.may_be_absent && least > 0
                      ? partial(value, binary(OP_AT_LEAST, count, integer_constant(least)))
                      : value);
}
