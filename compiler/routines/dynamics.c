// The routines of the continuous states: their derivatives, the Jacobian, and what explains a failure.
#include "routines/routines.h"

#include "gest/internal/ode/drive.h"
#include "passes/differentiate.h"
#include "system/nesting.h"

// A dense factorisation grows with the cube of the size. Beyond the first figure the sparse method is
// quicker; beyond the second the dense one is of no use.
enum { LARGEST_QUICK_DENSE = 64, LARGEST_DENSE = 2000 };

// From here on the longer steps of order 8 pay for its stages.
static const double tight_tolerance = 1e-9;

static Stepper stiff_stepper(const Code *code, bool has_sundials) {
    const Plan *plan = &code->system->plan;
    if (has_sundials && (plan->method == METHOD_BDF || code->state_count > LARGEST_QUICK_DENSE)) {
        return STEPPER_BDF;
    }
    if (plan->method != METHOD_BDF && code->state_count <= LARGEST_DENSE) {
        return STEPPER_RODAS5P;
    }
    if (plan->method != METHOD_AUTO) {
        report_error(code->diagnostics, plan->method_span,
                     "this needs SUNDIALS, and gest was built without it")
            ->help = "install SUNDIALS and SuiteSparse (on Debian: libsundials-dev and libsuitesparse-dev), "
                     "then build gest again";
    }
    return STEPPER_NONE;
}

void choose_steppers(Code *code, bool has_sundials) {
    const Plan *plan = &code->system->plan;
    if (code->state_count == 0) {
        return;
    }
    if (has_fixed_step(plan->method)) {
        code->nonstiff = plan->method == METHOD_RK4 ? STEPPER_RK4 : STEPPER_EULER;
    } else if (plan->method == METHOD_AUTO || plan->method == METHOD_NONSTIFF) {
        code->nonstiff = plan->relative_tolerance <= tight_tolerance ? STEPPER_DOP853 : STEPPER_DOPRI5;
    }
    if (plan->method == METHOD_AUTO || plan->method == METHOD_STIFF || plan->method == METHOD_BDF) {
        code->stiff = stiff_stepper(code, has_sundials);
    }
    // In a small system a zero derivative costs less than moving states about.
    EACH (state, code->states) {
        EACH (equation, state->derivatives) {
            code->packs |= equation->context.mode != NULL && code->state_count > GEST_SMALL_SYSTEM;
        }
    }
}

static Expression *place_of(const Equation *equation) {
    return binary(OP_ADD, element_offset(equation->target, equation->indices),
                  size_constant(equation->target->offset));
}

static void add_for_each_equation(const Code *code, Statements *statements,
                                  Statements (*make)(const Equation *equation)) {
    EACH (state, code->states) {
        EACH (equation, state->derivatives) {
            merge_into_context(statements, equation->context.loops,
                               mode_condition(equation->context.mode, NULL), make(equation));
        }
    }
}

static Statements set_rate(const Equation *equation) {
    Expression *state = read_element(equation->target, equation->indices);
    return STATEMENTS(
        at_span(simple_statement(STATEMENT_RATE, OPERANDS(state, equation->frozen)), equation->span));
}

static void add_zero_rates(Statements *statements, Variable *state) {
    bool may_hold_still = may_lack_derivative(state) && !has_one_equation(state);
    EACH (equation, state->derivatives) {
        may_hold_still |= equation->context.mode != NULL;
    }
    Expressions indices = {0};
    const Loops loops = loops_over(state->sizes, &indices);
    Statement *zero =
        simple_statement(STATEMENT_RATE, OPERANDS(read_element(state, indices), real_constant(0)));
    add_in_context(statements, loops, truth(may_hold_still), STATEMENTS(zero));
}

static Statements jacobian_row(const Equation *equation) {
    const Intrinsic finish = equation->target->role == ROLE_TERM ? CALL_FINISH_TERM : CALL_FINISH_STATE;
    Statements row = {0};
    add_partials(&row, equation->frozen, real_constant(1));
    PUSH(row, call_statement(finish, OPERANDS(place_of(equation))));
    return STATEMENTS(at_span(block_statement(STATEMENT_BLOCK, row), equation->span));
}

static Statements define_with_row(const Equation *equation, Statement *definition,
                                  GEST_UNUSED void *context) {
    Statements statements = STATEMENTS(definition);
    if (equation->target->varies) {
        add_statements(&statements, jacobian_row(equation));
    }
    return statements;
}

static Statements define_and_check(const Equation *equation, Statement *definition,
                                   GEST_UNUSED void *context) {
    const Variable *term = equation->target;
    Expression *reading = read_element(equation->target, equation->indices);
    if (term->type != &real_type) {
        return STATEMENTS(definition);
    }
    return STATEMENTS(definition,
                      call_statement(CALL_NUMBER, OPERANDS(reading, element_offset(term, equation->indices),
                                                           site(equation->span, term->shape))));
}

static Statements name_equation(const Equation *equation) {
    if (has_one_equation(equation->target)) {
        return (Statements){0};
    }
    return STATEMENTS(call_statement(
        CALL_USE_EQUATION, OPERANDS(place_of(equation), site(equation->span, equation->target->shape))));
}

static Demand demand_for_rates(const Code *code, Statements rates) {
    Demand demand = start_demand(&code->system->terms, AS_FROZEN);
    demand_statements(&demand, rates);
    return demand;
}

static void make_jacobian(Code *code, Statements rates) {
    Demand demand = demand_for_rates(code, rates);
    EACH (block, demand.blocks) {
        EACH (term, block->variables) {
            term->offset = code->term_count;
            code->term_count += term->varies ? (size_t)element_count(term) : 0;
        }
    }
    Statements body = supply(&demand, NULL, define_with_row, NULL);
    Statements rows = {0};
    add_for_each_equation(code, &rows, jacobian_row);
    add_statements(&body, rows);
    code->jacobian = add_required_routine(code, "jacobian", SIGNATURE_JACOBIAN,
                                          code->is_large ? HEAT_COLD : HEAT_WARM, body);
}

void make_dynamics(Code *code) {
    if (code->state_count == 0) {
        return;
    }
    Statements zeros = {0};
    Statements rates = {0};
    Statements names = {0};
    for (size_t index = 0; !code->packs && index < code->states.count; index++) {
        add_zero_rates(&zeros, code->states.items[index]);
    }
    add_for_each_equation(code, &rates, set_rate);
    add_statements(&zeros, supply_once(code->system, rates, AS_FROZEN));
    code->derivative = add_required_routine(code, "derivative", SIGNATURE_DERIVATIVE, HEAT_HOT, zeros);
    if (code->stiff != STEPPER_NONE) {
        make_jacobian(code, rates);
    }
    add_for_each_equation(code, &names, name_equation);
    code->list_equations = add_routine(code, "list_equations", SIGNATURE_ACTION, HEAT_COLD, names);
    Demand demand = demand_for_rates(code, rates);
    code->check_terms = add_routine(code, "check_terms", SIGNATURE_AT_POINT, HEAT_COLD,
                                    supply(&demand, NULL, define_and_check, NULL));
}
