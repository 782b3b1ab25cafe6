#include "ode/blame.h"

#include "ode/method.h"
#include "ode/packing.h"

typedef struct {
    char name[GEST_NAME_SIZE];
    gest_site_id site;
} culprit;

void gest_name_state(char name[GEST_NAME_SIZE], const gest_problem *problem, size_t state) {
    const gest_state *array = problem->states;
    for (; state >= array->count; array++) {
        state -= array->count;
    }
    gest_element_name(name, array->name, state);
}

static culprit identify(gest_solver *solver, size_t position) {
    const size_t state = gest_state_at(solver, position);
    gest_list_equations(solver);
    culprit found = {.site = solver->equations[state]};
    gest_name_state(found.name, solver->problem, state);
    return found;
}

static _Noreturn void fail_unbounded(gest_solver *solver, const culprit *state) {
    gest_advise(solver->context,
                "the solution does not exist beyond this time; check the signs in the equation");
    gest_fail(solver->context, state->site, "'%s' grows without bound at time " GEST_TIME_FORMAT, state->name,
              gest_now(solver->context));
}

static _Noreturn void fail_not_finite(gest_solver *solver, size_t position, const double *state,
                                      double rate) {
    const culprit found = identify(solver, position);
    if (!(fabs(state[position]) < 1e150)) {
        fail_unbounded(solver, &found);
    }
    // A named expression may be where the trouble starts.
    if (solver->problem->check_terms != NULL) {
        gest_advise(solver->context, "it spoils the derivative of '%s'; '%s' itself is %.6g there",
                    found.name, found.name, state[position]);
        solver->problem->check_terms(solver->user, gest_now(solver->context), gest_unpacked(solver, state));
    }
    gest_advise(solver->context, "'%s' itself is %.6g there; look for %s", found.name, state[position],
                isnan(rate) ? "a root, power or logarithm of a negative number, or 0/0"
                            : "a division by zero");
    gest_fail(solver->context, found.site, "the derivative of '%s' is %s at time " GEST_TIME_FORMAT,
              found.name, isnan(rate) ? "not a number" : "infinite", gest_now(solver->context));
}

void gest_require_finite(gest_solver *solver, double time, const double *state, const double *rate) {
    for (size_t i = 0; i < solver->size; i++) {
        if (!isfinite(state[i]) || !isfinite(rate[i])) {
            *solver->context->time = time;
            fail_not_finite(solver, i, state, rate[i]);
        }
    }
}

static size_t least_accurate(const gest_solver *solver) {
    const double *errors = gest_vector_of(solver, GEST_ERROR);
    size_t worst = 0;
    for (size_t i = 1; i < solver->size && !isnan(errors[worst]); i++) {
        worst = fabs(errors[i]) <= fabs(errors[worst]) ? worst : i;
    }
    return worst;
}

static const char *stiffness_advice(const gest_solver *solver) {
    return solver->problem->stiff.method == NULL ? "if the model is stiff, use 'method auto'; otherwise "
                                                 : "";
}

// No state is at fault if the steps are about as long as they may be.
static void rule_out_longest_step(gest_solver *solver, double step) {
    const double longest = solver->problem->longest_step;
    if (longest > 0 && longest < 2 * step) {
        *solver->context->time = solver->end;
        gest_fail(solver->context, GEST_NO_SITE,
                  "'step at most %g' is so short that the run would hardly ever end", longest);
    }
}

void gest_fail_vanishing(gest_solver *solver) {
    rule_out_longest_step(solver, gest_slack(solver->end));
    const size_t position = least_accurate(solver);
    const culprit found = identify(solver, position);
    const double value = gest_vector_of(solver, GEST_END_STATE)[position];
    const double rate = gest_vector_of(solver, GEST_END_RATE)[position];
    *solver->context->time = solver->end;
    if (value * rate > 0 && fabs(value) > 1e9) {
        fail_unbounded(solver, &found);
    }
    gest_advise(solver->context, "%slook for a singularity: '%s' is %.6g and its derivative is %.6g",
                stiffness_advice(solver), found.name, value, rate);
    gest_fail(solver->context, found.site,
              "'%s' changes too fast to follow at time " GEST_TIME_FORMAT ": the step vanishes", found.name,
              gest_now(solver->context));
}

void gest_warn_of_regrowth(gest_solver *solver, size_t position, double size, double time) {
    const culprit found = identify(solver, position);
    const double example = fmax(1e-70 * size, 1e-280);
    gest_warn(solver->context, found.site,
              "'%s' has sunk below %.2g, where the tolerance does not control it, "
              "and is growing back from there at time %.6g; what follows may be wrong\n"
              "  help: give an absolute tolerance below the least value that it reaches, "
              "as in 'tolerance %g, %.0e', or model its logarithm",
              found.name, size, time, solver->problem->relative_tolerance, example);
}

void gest_fail_pole(gest_solver *solver, size_t position) {
    const culprit found = identify(solver, position);
    *solver->context->time = solver->end;
    gest_advise(solver->context,
                "look for a singularity, such as a division by a value that passes through 0");
    gest_fail(solver->context, found.site, "the derivative of '%s' has no bound at time " GEST_TIME_FORMAT,
              found.name, gest_now(solver->context));
}

void gest_fail_crawling(gest_solver *solver, double mean_step) {
    rule_out_longest_step(solver, mean_step);
    const culprit found = identify(solver, least_accurate(solver));
    *solver->context->time = solver->end;
    gest_advise(solver->context, "%slook for a singularity, or shorten the run", stiffness_advice(solver));
    gest_fail(solver->context, found.site,
              "'%s' holds the step at %.2g at time " GEST_TIME_FORMAT ", so the run would hardly ever end",
              found.name, mean_step, gest_now(solver->context));
}
