#include "routines/routines.h"

#include "passes/hoist.h"
#include "passes/prune.h"

// A C compiler's time grows faster than a function's length.
enum { MOST_EQUATIONS_IN_ONE_FUNCTION = 150 };

const SignatureInfo signatures[] = {
#define SIGNATURE(constant, ...) [constant] = {__VA_ARGS__},
#include "routines/signatures.def"
#undef SIGNATURE
};

Routine *add_required_routine(Code *code, const char *name, Signature signature, Heat heat, Statements body) {
    const Algebra algebra = signatures[signature].algebra;
    const bool is_in_lanes = algebra == ALGEBRA_LANES || algebra == ALGEBRA_LANE_INTERVAL;
    const bool looks_between_instants = algebra == ALGEBRA_INTERVAL || algebra == ALGEBRA_SERIES;
    body = is_in_lanes ? body : hoist(body); // lanes are split from a hoisted body
    body = looks_between_instants ? prune_to_varying(body) : prune(body);
    PUSH(code->routines, NEW(Routine, name, signature, heat, .body = body, .varying = &code->varying));
    return LAST(code->routines);
}

Routine *add_routine(Code *code, const char *name, Signature signature, Heat heat, Statements body) {
    Routine *routine = add_required_routine(code, name, signature, heat, body);
    if (routine->body.count == 0) {
        code->routines.count--;
        return NULL;
    }
    return routine;
}

bool is_stored(const Code *code, const Variable *variable) {
    return variable->role == ROLE_LOCAL ? variable->sizes.count > 0 || set_has(&code->stored, variable)
                                        : is_stored_term(code->terms, variable);
}

Expression *place_of(const Code *code, const Variable *variable, Expressions indices) {
    return binary(OP_ADD, element_offset(variable, indices), size_constant(code->offsets[variable->number]));
}

static void place(Code *code, const Variable *variable, size_t *count) {
    code->offsets[variable->number] = *count;
    *count += (size_t)element_count(variable);
}

static void lay_out(Code *code) {
    size_t equation_count = 0;
    EACH (variable, code->system->variables) {
        equation_count +=
            variable->definitions.count + variable->derivatives.count + variable->transitions.count;
    }
    code->is_large = equation_count > MOST_EQUATIONS_IN_ONE_FUNCTION;
    code->terms = (Terms){code->system->terms, code->is_large};
    code->offsets = allocate(code->system->variables.count * sizeof *code->offsets);
    size_t facility_counts[] = {[ROLE_QUEUE] = 0, [ROLE_RESOURCE] = 0, [ROLE_TALLY] = 0};
    EACH (variable, code->system->variables) {
        if (is_continuous(variable)) {
            place(code, variable, &code->state_count);
            PUSH(code->states, variable);
        } else if (is_facility(variable)) {
            place(code, variable, &facility_counts[variable->role]);
        }
    }
}

static void note_change(const Expression *expression, void *context) {
    const Variable *variable = expression->kind == EXPR_VARIABLE ? expression->variable : NULL;
    *(bool *)context |= expression->kind == EXPR_TIME || expression->kind == EXPR_PAST ||
                        (variable != NULL && (variable->is_assigned || variable->transitions.count > 0 ||
                                              is_continuous(variable) || is_facility(variable)));
}

bool may_change(const System *system, Expression *expression) {
    bool changes = false;
    if (expression != NULL) {
        visit_through_terms(system, OPERANDS(expression), note_change, &changes);
    }
    return changes;
}

// The model's own loops serve where nothing but discrete values changes, and no clock needs watching.
static void choose_loops(Code *code) {
    const System *system = code->system;
    const bool is_plain =
        code->state_count == 0 && code->signals.count == 0 && !code->clocks_vary && system->groups.count == 0;
    bool switches = false;
    EACH (rule, code->rules) {
        switches |= rule->writes.modes;
    }
    EACH (task, code->tasks) {
        switches |= task->writes.modes;
    }
    code->repeats_ticks = is_plain && code->transition != NULL && system->tasks.count == 0;
    code->repeats_events =
        is_plain && system->tasks.count > 0 && code->guards.count == 0 && !code->flows && !switches;
}

Code *make_code(const System *system, bool has_sundials, Diagnostics *diagnostics) {
    Code *code = NEW(Code, .system = system, .diagnostics = diagnostics, .has_sundials = has_sundials);
    const size_t errors_before = diagnostics->error_count;
    EACH (rule, system->rules) {
        PUSH(code->rules, NEW(RuleCode, .rule = rule, .number = code->rules.count));
    }
    EACH (wait, system->waits) {
        PUSH(code->waits, NEW(WaitCode, .wait = wait));
    }
    lay_out(code);
    choose_steppers(code);
    make_surveys(code);
    if (diagnostics->error_count > errors_before) {
        return code;
    }
    make_dynamics(code);
    make_groups(code);
    trace_listeners(code);
    make_rules(code);
    make_transitions(code);
    make_tasks(code);
    make_start(code);
    make_readouts(code);
    make_sliding(code);
    choose_loops(code);
    make_lanes(code);
    return code;
}
