// Freezes everything that must be right between instants, and gathers the guards and signals that this
// gives into surveys: one list of statements each, which is written out for points, intervals and series.
#include "routines/routines.h"

#include "passes/added.h"
#include "passes/blend.h"
#include "passes/edges.h"
#include "system/nesting.h"

typedef struct {
    Code *code;
    Freezer freezer;
    bool *steers; // by a variable's number: it feeds a derivative or a delay
    Statements signals;
    Statements accumulations;
    size_t signal_count;
} Surveyor;

static void note_read(const Expression *expression, void *is_read) {
    if (expression->kind == EXPR_VARIABLE && !is_local(expression->variable)) {
        ((bool *)is_read)[expression->variable->number] = true;
    }
}

// By a variable's number.
static bool *find_read(const System *system, Expressions roots) {
    bool *is_read = allocate(system->variables.count * sizeof *is_read);
    visit_through_terms(system, roots, note_read, is_read);
    return is_read;
}

// Everything whose changes between instants must be noticed. What a rule or the plan lacks is NULL here.
static Expressions gather_roots(Surveyor *surveyor) {
    Code *code = surveyor->code;
    const System *system = code->system;
    Expressions roots = {0};
    EACH (state, code->states) {
        EACH (equation, state->derivatives) {
            PUSH(roots, equation->value);
            PUSH(roots, mode_condition(equation->context.mode, NULL));
        }
    }
    PUSH_ALL(roots, read_for_constraints(system));
    EACH (term, surveyor->freezer.sliders.terms) {
        PUSH(roots, read_scalar(term));
    }
    code->feeds_derivative = find_read(system, roots);
    EACH (delay, system->delays) {
        PUSH(roots, delay->signal);
        PUSH(roots, delay->lag);
    }
    surveyor->steers = find_read(system, roots);
    EACH (rule, system->rules) {
        PUSH(roots, rule->subject);
        PUSH(roots, rule->level);
    }
    EACH (wait, system->waits) {
        PUSH(roots, wait->condition);
    }
    EACH (statistic, system->statistics) {
        PUSH(roots, statistic->subject);
        PUSH(roots, statistic->presence);
    }
    PUSH(roots, system->plan.until);
    return roots;
}

static Freezer *aim(Surveyor *surveyor, Loops loops, bool steers, Statements *watches) {
    surveyor->freezer.loops = loops;
    surveyor->freezer.steers = steers;
    surveyor->freezer.is_sided = false;
    surveyor->freezer.watches = watches;
    surveyor->freezer.has_equality = false;
    return &surveyor->freezer;
}

static Equation *freeze_equation(Surveyor *surveyor, const Equation *equation, bool steers,
                                 Statements *watches) {
    Equation *frozen = duplicate(equation, sizeof *equation);
    Freezer *freezer = aim(surveyor, equation->context.loops, steers, watches);
    freezer->is_sided =
        is_continuous(equation->target) || surveyor->code->feeds_derivative[equation->target->number];
    freezer->is_always_reached = equation->context.mode == NULL;
    frozen->value = freeze(freezer, equation->value);
    freezer->is_always_reached = false;
    return frozen;
}

static Block *freeze_block(Surveyor *surveyor, const Block *block) {
    Code *code = surveyor->code;
    Block *frozen = NEW(Block, block->variables, .is_cyclic = block->is_cyclic, .number = block->number);
    EACH (term, block->variables) {
        if (block->is_cyclic && code->system->flows->of_variable[term->number] != FLOWS_NOT &&
            term->type == &real_type) {
            set_add(&code->varying, term);
        }
    }
    EACH (provision, block->provisions) {
        const Variable *term = provision.equation->target;
        Statements *watches = allocate(sizeof *watches);
        Equation *equation =
            freeze_equation(surveyor, provision.equation, surveyor->steers[term->number], watches);
        address_put(&surveyor->code->term_watches, equation, watches);
        PUSH(frozen->provisions, (Provision){equation, provision.condition});
        if (equation->value->varies) {
            set_add(&code->varying, term);
        }
    }
    return frozen;
}

// Puts frozen blocks in the place of those demanded, there and in a schedule of their own.
static void freeze_terms(Surveyor *surveyor, Demand *demand) {
    Schedule *schedule = surveyor->freezer.terms;
    for (size_t index = 0; index < demand->blocks.count; index++) {
        surveyor->freezer.block = demand->blocks.items[index];
        Block *block = freeze_block(surveyor, demand->blocks.items[index]);
        demand->blocks.items[index] = block;
        replace_block(schedule, block);
    }
    surveyor->freezer.block = NULL;
}

static void add_watches(Surveyor *surveyor, Context context, Statements watches) {
    merge_into_context(&surveyor->code->watches, context.loops, mode_condition(context.mode, NULL), watches);
}

// A condition is tested as written, on the values of the instant. Only a guard can tell that a continuous
// value is passing through a level, so one with such an `==` reads its guards. So does any other, while a
// guard knows better than the values, as when a jump has stopped a rounding error short of equality.
static Expression *watch_condition(Surveyor *surveyor, Expression *condition, Context context) {
    Statements watches = {0};
    Expression *frozen = freeze(aim(surveyor, context.loops, false, &watches), condition);
    add_watches(surveyor, context, watches);
    if (surveyor->freezer.has_equality) {
        return frozen;
    }
    return watches.count > 0 ? choose(call(CALL_GUARDS_OVERRULE, NO_OPERANDS), frozen, condition) : condition;
}

static void watch_conditional_rule(Surveyor *surveyor, RuleCode *made) {
    const Rule *rule = made->rule;
    const GuardFamilies *families = &surveyor->freezer.families;
    const size_t first_family = families->count;
    made->condition = watch_condition(surveyor, rule->subject, rule->context);
    for (size_t index = first_family; rule->trigger == TRIGGER_WHEN && index < families->count; index++) {
        GuardFamily *family = &families->items[index];
        if ((family->kind == GEST_GUARD_LESS || family->kind == GEST_GUARD_KINK ||
             family->kind == GEST_GUARD_SIGN) &&
            family->count == turn_count(rule->context.loops)) {
            family->fires = true;
            family->owner = made->number;
        }
    }
}

static void watch_crossing_rule(Surveyor *surveyor, RuleCode *made) {
    const Rule *rule = made->rule;
    const gest_guard_kind kind = rule->trigger == TRIGGER_RISING    ? GEST_GUARD_RISING
                                 : rule->trigger == TRIGGER_FALLING ? GEST_GUARD_FALLING
                                                                    : GEST_GUARD_CROSSING;
    Statements watches = {0};
    Freezer *freezer = aim(surveyor, rule->context.loops, false, &watches);
    Expression *value = freeze(freezer, rule->subject);
    Expression *level = freeze(freezer, rule->level);
    made->first = freezer->guard_count;
    add_guard(freezer, (GuardFamily){.kind = kind, .span = rule->span, .fires = true, .owner = made->number},
              value, level);
    add_watches(surveyor, rule->context, watches);
}

static Expression *add_signal(Surveyor *surveyor, SignalFamily signal, Loops loops, Expression *condition,
                              Expression *value) {
    Expression *number = turn_from(surveyor->signal_count, loops);
    Statement *follow =
        at_span(simple_statement(STATEMENT_FOLLOW, OPERANDS(number, cast(&real_type, value))), signal.span);
    follow->is_sampled_only = !signal.family.varies;
    signal.family.count = (size_t)turn_count(loops);
    surveyor->signal_count += signal.family.count;
    PUSH(surveyor->code->signals, signal);
    merge_into_context(&surveyor->signals, loops, condition, STATEMENTS(follow));
    return number;
}

// A history is kept whether or not its delay is being read, so that it is there when it is.
static void watch_delay(Surveyor *surveyor, const Delay *delay) {
    Statements watches = {0};
    Freezer *freezer = aim(surveyor, delay->loops, true, &watches);
    Expression *signal = freeze(freezer, delay->signal);
    Expression *lag = freeze(freezer, delay->lag);
    Expression *now = as_varying(time_expression());
    add_guard(freezer,
              (GuardFamily){.kind = GEST_GUARD_DELAY, .span = delay->span, .owner = delay->first_signal}, now,
              lag);
    if (!lag->varies && !is_error(lag) && watches.count > 0) {
        // Its jumps come back at times that are known beforehand.
        LAST(watches)->is_sampled_only = true;
        LAST(freezer->families).varies = false;
    }
    merge_into_context(&surveyor->code->watches, delay->loops, delay->condition, watches);
    Equation *present = freezer->presents.items[delay->number];
    if (present != NULL) {
        define_present(present, delay, signal);
    }
    const gest_signal_family family = {
        .kind = GEST_SIGNAL_HISTORY,
        .varies = has_flowing_past(surveyor->code->system, delay),
        .lag_varies = lag->varies,
        .lag_may_grow = may_change(surveyor->code->system, delay->lag),
        .is_blended = present != NULL,
    };
    add_signal(surveyor, (SignalFamily){family, delay->span}, delay->loops, delay->condition, signal);
}

// A truth has no value between the two sides of a surface, but a real that is worked out from it has.
static Expression *freeze_sided_subject(Surveyor *surveyor, const Statistic *statistic,
                                        Expression *presence) {
    Statements *watches = allocate(sizeof *watches);
    Freezer *freezer = aim(surveyor, statistic->loops, true, watches);
    freezer->is_sided = true;
    Expression *frozen = cast(&real_type, freeze_under(freezer, presence, statistic->subject));
    const Equation *equation =
        add_term(freezer->terms, "subject", statistic->loops, choose(presence, frozen, real_constant(0)));
    address_put(freezer->term_watches, equation, watches);
    add_held(&surveyor->code->held, equation->target);
    return read_held(freezer->held, read_added(equation->target, turn_number(statistic->loops)));
}

static void accumulate(Surveyor *surveyor, const Statistic *statistic, Expression *condition,
                       Expression *share) {
    Statement *update = assignment(statistic->result, binary(statistic->operation, statistic->result, share));
    merge_into_context(&surveyor->accumulations, statistic->loops, condition,
                       STATEMENTS(at_span(update, statistic->span)));
}

static SignalFamily signal_for(const Statistic *statistic) {
    const gest_signal_kind kind = statistic->operation == OP_ADD   ? GEST_SIGNAL_INTEGRAL
                                  : statistic->operation == OP_MAX ? GEST_SIGNAL_MAXIMUM
                                                                   : GEST_SIGNAL_MINIMUM;
    return (SignalFamily){{.kind = kind, .varies = true}, statistic->span};
}

// What only jumps is added up by the model's own code. A held value is followed too, but only while it is so.
static void watch_jumping_statistic(Surveyor *surveyor, const Statistic *statistic, Expression *presence,
                                    Expression *subject) {
    if (subject->varies) {
        Expression *is_sliding = call(CALL_IS_SLIDING, NO_OPERANDS);
        SignalFamily signal = signal_for(statistic);
        signal.family.is_for_sliding = true;
        Expression *number =
            add_signal(surveyor, signal, statistic->loops, binary(OP_AND, presence, is_sliding), subject);
        accumulate(surveyor, statistic, truth(true), call(CALL_TAKE_STATISTIC, OPERANDS(number)));
        presence = binary(OP_AND, presence, unary(OP_NOT, is_sliding));
    }
    accumulate(surveyor, statistic, presence,
               statistic->operation == OP_ADD ? binary(OP_MULTIPLY, subject, argument("span")) : subject);
}

static void watch_statistic(Surveyor *surveyor, const Statistic *statistic) {
    Statements watches = {0};
    Freezer *freezer = aim(surveyor, statistic->loops, false, &watches);
    Expression *presence = freeze(freezer, statistic->presence);
    const bool is_sided =
        statistic->result->type == &real_type && reads_sided_truth(&freezer->sliders, statistic->subject);
    Expression *subject = is_sided ? freeze_sided_subject(surveyor, statistic, presence)
                                   : freeze_under(freezer, presence, statistic->subject);
    add_in_loops(&surveyor->code->watches, statistic->loops, watches);
    if (!varies_without_sliding(freezer->terms, subject)) {
        watch_jumping_statistic(surveyor, statistic, presence, subject);
        return;
    }
    Expression *number = add_signal(surveyor, signal_for(statistic), statistic->loops, presence, subject);
    Statement *fetch = assignment(statistic->result, call(CALL_STATISTIC, OPERANDS(number)));
    merge_into_context(&surveyor->code->statistic_results, statistic->loops, truth(true), STATEMENTS(fetch));
}

// The condition may read the process's locals, so each waiting process brings guards of its own.
static void watch_wait(Surveyor *surveyor, WaitCode *made) {
    const Wait *wait = made->wait;
    Statements watches = {0};
    Freezer *freezer = aim(surveyor, (Loops){0}, false, &watches);
    declare_turn(&watches, wait->task->context.loops, call(CALL_ELEMENT_OF, NO_OPERANDS));
    freezer->base = call(CALL_FIRST_GUARD, NO_OPERANDS);
    freezer->guard_count = 0;
    made->first_guard_family = freezer->families.count;
    made->flows = flow_of(freezer->system, wait->condition) != FLOWS_NOT;
    freeze(freezer, wait->condition);
    made->guard_family_count = freezer->families.count - made->first_guard_family;
    PUSH(surveyor->code->watches, NEW(Statement, .kind = STATEMENT_EACH_WAITER, .task = wait->task,
                                      .operands = OPERANDS(size_constant(wait->number)), .body = watches));
}

static void watch_everything(Surveyor *surveyor) {
    Code *code = surveyor->code;
    const System *system = code->system;
    EACH (state, code->states) {
        EACH (equation, state->derivatives) {
            Statements watches = {0};
            PUSH(code->rates, freeze_equation(surveyor, equation, true, &watches));
            add_watches(surveyor, equation->context, watches);
        }
    }
    EACH (made, code->rules) {
        if (made->rule->subject != NULL) {
            (made->rule->level != NULL ? watch_crossing_rule : watch_conditional_rule)(surveyor, made);
        }
    }
    if (system->plan.until != NULL) {
        code->until = watch_condition(surveyor, system->plan.until, (Context){0});
    }
    EACH (delay, system->delays) {
        watch_delay(surveyor, delay);
    }
    EACH (statistic, system->statistics) {
        watch_statistic(surveyor, statistic);
    }
    code->fixed_guard_families = surveyor->freezer.families.count;
    EACH (wait, code->waits) {
        watch_wait(surveyor, wait);
    }
}

typedef struct {
    const Code *code;
    Expansion *expansion;
    void *context;
} Definer;

static Statements watch_then_define(const Equation *equation, Statement *definition, void *context) {
    const Definer *definer = context;
    Statements statements = {0};
    const Statements *watches = address_get(&definer->code->term_watches, equation);
    add_statements(&statements, watches != NULL ? *watches : (Statements){0});
    add_statements(&statements, definer->expansion != NULL
                                    ? definer->expansion(equation, definition, definer->context)
                                    : STATEMENTS(definition));
    return statements;
}

Statements survey_guards(const Code *code, Expansion *expansion, void *context) {
    Demand demand = {.terms = code->frozen_terms};
    EACH (block, demand.terms.schedule->blocks) {
        EACH (provision, block->provisions) {
            const Statements *watches = address_get(&code->term_watches, provision.equation);
            if (watches != NULL && watches->count > 0) {
                demand_expression(&demand, read_scalar(provision.equation->target));
                demand_statements(&demand, *watches);
            }
        }
    }
    demand_statements(&demand, code->watches);
    Statements guards = supply(&demand, NULL, watch_then_define, &(Definer){code, expansion, context});
    add_statements(&guards, code->watches);
    return guards;
}

static bool anything_flows(const Code *code) {
    bool flows = code->state_count > 0;
    EACH (guard, code->guards) {
        flows |= guard.varies;
    }
    EACH (group, code->system->groups) {
        flows |= must_follow(code, group);
    }
    EACH (signal, code->signals) {
        flows |= signal.family.varies;
    }
    EACH (column, code->system->plan.observed) {
        flows |= code->system->plan.observes_steps && flow_of(code->system, column->value) != FLOWS_NOT;
    }
    return flows;
}

static void find_held(Code *code, const Sliders *sliders) {
    EACH (term, sliders->terms) {
        if (term->type == &real_type && !term->is_hidden) {
            add_held(&code->held, term);
        }
    }
}

void make_surveys(Code *code) {
    const System *system = code->system;
    Surveyor surveyor = {.code = code,
                         .freezer = {.diagnostics = code->diagnostics,
                                     .system = system,
                                     .varying = &code->varying,
                                     .terms = copy_schedule(system->terms),
                                     .holds_time = system->plan.settles,
                                     .sliders = find_sliders(system),
                                     .held = &code->held,
                                     .base = integer_constant(0)}};
    find_held(code, &surveyor.freezer.sliders);
    surveyor.freezer.term_watches = &code->term_watches;
    surveyor.freezer.presents = add_presents(system, surveyor.freezer.terms);
    const Expressions roots = gather_roots(&surveyor);
    surveyor.freezer.dividing_roots = find_dividing_roots(system, roots);
    Demand terms = {.terms = code->terms};
    EACH (root, roots) {
        demand_expression(&terms, root);
    }
    sort_demand(&terms);
    freeze_terms(&surveyor, &terms);
    watch_everything(&surveyor);
    code->frozen_terms =
        (Terms){reorder(surveyor.freezer.terms, &code->term_watches), code->terms.stores_all};
    code->terms.schedule = schedule_with_held(&code->held, system->terms);
    code->guards = surveyor.freezer.families;
    code->flows = anything_flows(code);

    const Statements guards = survey_guards(code, NULL, NULL);
    code->sample_guards = add_routine(code, "sample_guards", SIGNATURE_SAMPLE, HEAT_WARM, guards);
    code->bound_guards = add_routine(code, "bound_guards", SIGNATURE_BOUNDS, HEAT_HOT, guards);
    code->expand_guards = add_routine(code, "expand_guards", SIGNATURE_EXPAND, HEAT_COLD, guards);

    const Statements signals = supply_once(code->frozen_terms, surveyor.signals);
    code->sample_signals = add_routine(code, "sample_signals", SIGNATURE_ACTION, HEAT_WARM, signals);
    code->expand_signals = add_routine(code, "expand_signals", SIGNATURE_EXPAND, HEAT_COLD, signals);
    code->accumulate = add_routine(code, "accumulate", SIGNATURE_SPAN, HEAT_HOT,
                                   supply_once(code->frozen_terms, surveyor.accumulations));
}
