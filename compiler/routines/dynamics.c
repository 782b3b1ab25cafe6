// The routines of the continuous states: their derivatives, and what explains a failure.
#include "routines/routines.h"

#include "gest/internal/ode/drive.h"
#include "passes/magnifiers.h"
#include "routines/rows.h"
#include "system/nesting.h"

// A dense factorisation grows with the cube of the size. Beyond the first figure the sparse method is
// quicker; beyond the second the dense one is of no use.
enum { LARGEST_QUICK_DENSE = 64, LARGEST_DENSE = 2000 };

// From here on the longer steps of order 8 pay for its stages.
static const double tight_tolerance = 1e-9;

static Stepper stiff_stepper(const Code *code) {
    const Plan *plan = &code->system->plan;
    if (code->has_sundials && (plan->method == METHOD_BDF || code->state_count > LARGEST_QUICK_DENSE)) {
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

void choose_steppers(Code *code) {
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
        code->stiff = stiff_stepper(code);
    }
    // In a small system a zero derivative costs less than moving states about.
    EACH (state, code->states) {
        EACH (equation, state->derivatives) {
            code->packs |= equation->context.mode != NULL && code->state_count > GEST_SMALL_SYSTEM;
        }
    }
}

void add_for_equation(Statements *statements, const Equation *equation, Statement *statement) {
    merge_into_context(statements, equation->context.loops, mode_condition(equation->context.mode, NULL),
                       STATEMENTS(statement));
}

static Statement *set_rate(Variable *state, Expressions indices, Expression *value) {
    return simple_statement(STATEMENT_RATE, OPERANDS(read_element(state, indices), value));
}

static void add_zero_rates(Statements *statements, Variable *state) {
    if (may_hold_still(state)) {
        Expressions indices = {0};
        const Loops loops = loops_over(state->sizes, &indices);
        add_in_loops(statements, loops, STATEMENTS(set_rate(state, indices, real_constant(0))));
    }
}

static Statements define_and_check(const Equation *equation, Statement *definition,
                                   GEST_UNUSED void *nothing) {
    const Variable *term = equation->target;
    Expression *reading = read_element(equation->target, equation->indices);
    // A term that a pass has added may have no value where nothing reads it.
    if (term->type != &real_type || term->is_hidden) {
        return STATEMENTS(definition);
    }
    return STATEMENTS(definition,
                      call_statement(CALL_NUMBER, OPERANDS(reading, element_offset(term, equation->indices),
                                                           site(equation->span, term->shape))));
}

static void make_list_equations(Code *code) {
    Statements body = {0};
    EACH (equation, code->rates) {
        const Variable *state = equation->target;
        if (!has_one_equation(state)) {
            Expression *place = place_of(code, state, equation->indices);
            add_for_equation(
                &body, equation,
                call_statement(CALL_USE_EQUATION, OPERANDS(place, site(equation->span, state->shape))));
        }
    }
    code->list_equations = add_routine(code, "list_equations", SIGNATURE_LIST_EQUATIONS, HEAT_COLD, body);
}

static void make_jacobian(Code *code, Statements rates) {
    Demand demand = {.terms = code->frozen_terms};
    demand_statements(&demand, rates);
    Rows rows = rows_through(code, &code->varying, demand.blocks);
    Statements body = supply(&demand, NULL, define_with_row, &rows);
    Statements state_rows = {0};
    EACH (equation, code->rates) {
        add_for_equation(&state_rows, equation, row_for(&rows, equation));
    }
    add_statements(&body, state_rows);
    code->term_count = rows.term_count;
    code->jacobian = add_required_routine(code, "jacobian", SIGNATURE_JACOBIAN,
                                          code->is_large ? HEAT_COLD : HEAT_WARM, body);
}

void make_dynamics(Code *code) {
    if (code->state_count == 0) {
        return;
    }
    Statements zeros = {0};
    Statements rates = {0};
    for (size_t index = 0; !code->packs && index < code->states.count; index++) {
        add_zero_rates(&zeros, code->states.items[index]);
    }
    EACH (equation, code->rates) {
        add_for_equation(
            &rates, equation,
            at_span(set_rate(equation->target, equation->indices, equation->value), equation->span));
    }
    add_statements(&zeros, supply_once(code->frozen_terms, rates));
    code->derivative = add_required_routine(code, "derivative", SIGNATURE_DERIVATIVE, HEAT_HOT, zeros);
    if (code->stiff != STEPPER_NONE) {
        make_jacobian(code, rates);
    }
    if (!has_fixed_step(code->system->plan.method)) {
        make_resolution(code, rates);
    }
    code->has_magnifier = has_magnifier(code->system);
    make_list_equations(code);
    Demand demand = {.terms = code->frozen_terms};
    demand_statements(&demand, rates);
    code->check_terms = add_routine(code, "check_terms", SIGNATURE_AT_POINT, HEAT_COLD,
                                    supply(&demand, NULL, define_and_check, NULL));
}
