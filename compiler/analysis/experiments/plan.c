// The plan of an experiment: how long it runs, by which method, and what it observes and expects.
#include "analysis/experiments/experiments.h"

#include <math.h>

static void lower_run(Scope *scope, const AstItem *item, Plan *plan) {
    plan->has_run = true;
    plan->run_span = item->span;
    plan->from = lower_time(scope, item->run.from);
    plan->to = lower_time(scope, item->run.to);
    plan->until = item->run.until != NULL ? lower_scalar(scope, item->run.until, &boolean_type) : NULL;
    const Expression *from = plan->from != NULL ? plan->from : real_constant(0);
    if (plan->to != NULL && is_constant(plan->to) && is_constant(from) &&
        !(plan->to->constant.real >= from->constant.real)) {
        error_at(scope, item->run.to->span, "the run would end at %s, before it starts at %s",
                 number_text(plan->to->constant.real), number_text(from->constant.real));
    }
}

static double lower_positive(Scope *scope, const AstExpression *written, const char *purpose) {
    const double value = lower_constant(scope, written, purpose);
    if (value <= 0) {
        error_at(scope, written->span, "%s must be positive, but this is %s", purpose, number_text(value));
    }
    return value;
}

static void lower_method(Scope *scope, const AstItem *item, Plan *plan) {
    static const char *names[] = {
        [METHOD_AUTO] = "auto", [METHOD_NONSTIFF] = "nonstiff", [METHOD_STIFF] = "stiff",
        [METHOD_BDF] = "bdf",   [METHOD_RK4] = "rk4",           [METHOD_EULER] = "euler"};
    const Strings methods = {names, COUNT_OF(names), 0};
    const int method = find_string(methods, item->name.text);
    if (method < 0) {
        Diagnostic *error = error_at(scope, item->name.span, "there is no method '%s'", item->name.text);
        const Suggestion habit = habit_behind_method(item->name);
        error->suggestion = habit.kind != MEANT_NOTHING
                                ? habit
                                : suggest_among(MEANT_METHOD, item->name.text, item->name.span, methods);
        error->help = format("the methods are %s", join_in_prose(methods, "and"));
        return;
    }
    plan->method = (Method)method;
    plan->method_span = item->span;
    plan->fixed_step = 0;
    const bool is_fixed = has_fixed_step(plan->method);
    if (is_fixed && item->expression == NULL) {
        error_at(scope, item->span, "'%s' takes steps of a fixed length, so it needs one", item->name.text)
            ->help = format("write: method %s step 0.01", item->name.text);
    } else if (!is_fixed && item->expression != NULL) {
        error_at(scope, item->expression->span, "'%s' chooses its own steps", item->name.text)->help =
            "ask for accuracy with 'tolerance', or limit the steps with a line 'step at most H'";
    } else if (is_fixed) {
        plan->fixed_step = lower_positive(scope, item->expression, "a step");
    }
}

static void lower_tolerance(Scope *scope, const AstItem *item, Plan *plan) {
    const AstExpressions given = item->expressions;
    if (given.count > 2) {
        error_at(scope, item->span, "'tolerance' takes the relative one and, if you like, the absolute one");
        return;
    }
    plan->relative_tolerance = lower_positive(scope, given.items[0], "a tolerance");
    plan->absolute_tolerance = given.count > 1 ? lower_positive(scope, given.items[1], "a tolerance") : 0;
    if (plan->relative_tolerance > 0 && (plan->relative_tolerance < 1e-15 || plan->relative_tolerance >= 1)) {
        error_at(scope, given.items[0]->span,
                 "a relative tolerance lies between 1e-15, the precision of a double, and 1");
    }
}

static void lower_longest_step(Scope *scope, const AstItem *item, Plan *plan) {
    plan->longest_step = lower_positive(scope, item->expression, "a step");
    plan->longest_step_span = item->span;
}

static void check_longest_step(const Scope *scope, const Plan *plan) {
    if (plan->longest_step > 0 && has_fixed_step(plan->method)) {
        error_at(scope, plan->longest_step_span, "'step at most' is for a method that chooses its own steps")
            ->label = format("the method on %s has a fixed step",
                             span_mention(plan->method_span, plan->longest_step_span));
    }
}

static void lower_observe(Scope *outer, const AstItem *item, Plan *plan) {
    Scope *scope = child_scope(outer);
    scope->rights.may_be_absent = true;
    EACH (entry, item->observe.entries) {
        // The time is the first column in any case.
        if (entry->kind != AST_NAME || !same(entry->text, "time") || find_symbol(scope, "time") != NULL) {
            add_columns(scope, &plan->observed, entry);
        }
    }
    const AstTiming timing = item->observe.timing;
    if (timing.period != NULL || timing.times.count > 0) {
        PUSH(plan->observation_times, lower_timing(outer, timing, item->span));
    } else {
        plan->observes_steps = true;
    }
    plan->observes_events |= item->observe.with_events;
    plan->has_observe = true;
}

// With the condition go the two sides of a comparison, so that a failure can show their values.
static void lower_expect(Scope *scope, const AstItem *item, Plan *plan) {
    const size_t earlier_statistics = system_of(scope)->statistics.count;
    Expression *condition = lower_scalar(scope, item->expression, &boolean_type);
    note_summary(scope, item->expression, earlier_statistics);
    const bool has_sides = condition->kind == EXPR_OPERATION && is_comparison(condition->operation) &&
                           operand(condition, 0)->type != &handle_type;
    const Span span = item->expression->span;
    add_column(&plan->expected, span_excerpt(span), scalar(condition), span);
    for (size_t side = 0; side < 2; side++) {
        Expression *value = has_sides ? operand(condition, side) : partial(real_constant(0), truth(false));
        add_column(&plan->expected, span_excerpt(span), scalar(value), span);
    }
}

// Gives 1 after an error. Only a number written in digits is exact beyond 2^53.
static int64_t lower_whole(Scope *scope, const AstExpression *written, const char *purpose, double least) {
    const bool is_exact = written->kind == AST_NUMBER && written->number.is_integer;
    const double value = lower_constant(scope, written, purpose);
    if (isnan(value)) {
        return 1;
    }
    if (value < least || value != floor(value) || (!is_exact && value > 0x1p53)) {
        error_at(scope, written->span, "%s must be a whole number from %g up, but this is %s", purpose, least,
                 number_text(value));
        return 1;
    }
    return is_exact ? written->number.integer : (int64_t)value;
}

static void lower_warmup(Scope *scope, const AstItem *item, Plan *plan) {
    plan->warmup = lower_time(scope, item->expression);
}

static void lower_settle(GEST_UNUSED Scope *scope, const AstItem *item, Plan *plan) {
    plan->settles = true;
    plan->settle_span = item->span;
}

static void lower_replicate(Scope *scope, const AstItem *item, Plan *plan) {
    plan->replications = lower_whole(scope, item->expression, "the number of replications", 1);
}

static void lower_seed(Scope *scope, const AstItem *item, Plan *plan) {
    plan->seed = lower_whole(scope, item->expression, "a seed", 0);
}

// Measures and expectations come after all these.
static Planner *const planners[ITEM_KIND_COUNT] = {
    [ITEM_RUN] = lower_run,
    [ITEM_METHOD] = lower_method,
    [ITEM_TOLERANCE] = lower_tolerance,
    [ITEM_LONGEST_STEP] = lower_longest_step,
    [ITEM_OBSERVE] = lower_observe,
    [ITEM_WARMUP] = lower_warmup,
    [ITEM_SETTLE] = lower_settle,
    [ITEM_REPLICATE] = lower_replicate,
    [ITEM_SEED] = lower_seed,
    [ITEM_SWEEP] = lower_sweep,
    [ITEM_FIT] = lower_fit,
    [ITEM_COMPARE] = lower_compare,
    [ITEM_SENSITIVITY] = lower_sensitivity,
};

// A checkpoint is tied to these. The rest of an experiment may change when a run is resumed.
static void note_intervention(System *system, Member member) {
    const AstItem *item = member.item;
    const bool shapes_run = (!is_in_group(item->kind, GROUP_EXPERIMENT) && item->kind != ITEM_PARAMETER) ||
                            item->kind == ITEM_WARMUP || item->kind == ITEM_SETTLE ||
                            item->kind == ITEM_SEED || item->kind == ITEM_COMPARE;
    if (item->kind == ITEM_RUN && item->run.from != NULL) {
        PUSH(system->interventions, item->run.from->span);
    } else if (shapes_run) {
        for (const Repeat *repeat = member.repeat; repeat != NULL; repeat = repeat->outer) {
            item = repeat->item;
        }
        PUSH(system->interventions, item->extent.source != NULL ? item->extent : item->span);
    }
}

// Why a run would never end if it went on until no event is pending, or NULL.
static const char *why_endless(const System *system) {
    bool ticks_for_ever = false;
    bool has_planned_events = system->tasks.count > 0;
    bool has_derivatives = false;
    EACH (rule, system->rules) {
        has_planned_events |= rule->timing != NULL;
        ticks_for_ever |= rule->timing != NULL && rule->timing->period != NULL && rule->context.mode == NULL;
    }
    EACH (variable, system->variables) {
        const Equations transitions = variable->transitions;
        has_planned_events |= transitions.count > 0;
        ticks_for_ever |= transitions.count > 0 && transitions.items[0]->context.mode == NULL;
        has_derivatives |= is_continuous(variable);
    }
    return ticks_for_ever                           ? "a clock ticks for ever"
           : has_derivatives && !has_planned_events ? "none ever is"
                                                    : NULL;
}

static void check_ending(const Scope *scope, const Plan *plan) {
    const System *system = system_of(scope);
    if (!plan->has_run || plan->to != NULL || plan->until != NULL || system->has_stop) {
        return;
    }
    const char *reason = why_endless(system);
    if (reason != NULL) {
        error_at(scope, plan->run_span,
                 "this run needs an end: a bare 'run' ends when no event is pending, and here %s", reason)
            ->help = "write 'run to 10', or 'run until' and a condition";
    }
}

void lower_experiment(Scope *scope) {
    Plan *plan = &system_of(scope)->plan;
    EACH (member, scope->members) {
        if (planners[member.item->kind] != NULL) {
            planners[member.item->kind](scope, member.item, plan);
        }
        note_intervention(system_of(scope), member);
    }
    Scope *expecting = lower_measures(scope, plan);
    EACH (member, scope->members) {
        if (member.item->kind == ITEM_EXPECT) {
            lower_expect(expecting, member.item, plan);
        }
    }
    if (!plan->has_observe) {
        observe_by_default(scope);
    }
    // Differences between runs magnify the solver's error.
    if (plan->unknowns.count + plan->sensitivities.count > 0) {
        const double tightening = fmin(1, 1e-10 / plan->relative_tolerance);
        plan->relative_tolerance *= tightening;
        plan->absolute_tolerance *= tightening;
    }
    check_longest_step(scope, plan);
    check_ending(scope, plan);
    check_study(scope, plan);
}
