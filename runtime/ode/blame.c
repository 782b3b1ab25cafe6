#include "ode/blame.h"

#include "hybrid/failure.h"
#include "io/names.h"
#include "ode/method.h"
#include "ode/packing.h"

typedef struct {
    char name[GEST_NAME_SIZE];
    gest_site_id site;
} culprit;

static culprit identify(gest_run *run, size_t position) {
    size_t element = gest_state_at(run, position);
    gest_list_equations(run);
    culprit found = {.site = run->equations[element]};
    const gest_state *state = run->model->dynamics.states;
    for (; element >= state->count; state++) {
        element -= state->count;
    }
    gest_element_name(found.name, state->name, element);
    return found;
}

static _Noreturn void fail_unbounded(gest_run *run, const culprit *state) {
    gest_advise(run, "the solution does not exist beyond this time; check the signs in the equation");
    gest_fail(run, state->site, "'%s' grows without bound at time " GEST_TIME_FORMAT, state->name, run->time);
}

static _Noreturn void fail_not_finite(gest_run *run, size_t position, const double *state, double rate) {
    const culprit found = identify(run, position);
    if (!(fabs(state[position]) < 1e150)) {
        fail_unbounded(run, &found);
    }
    // A named expression may be where the trouble starts.
    if (run->model->dynamics.check_terms != NULL) {
        gest_advise(run, "it spoils the derivative of '%s', which is %.6g there", found.name,
                    state[position]);
        run->model->dynamics.check_terms(run, run->time, gest_unpacked(run, state));
    }
    gest_advise(run, "'%s' is %.6g there; look for %s", found.name, state[position],
                isnan(rate) ? "a root, power or logarithm of a negative number, or 0/0"
                            : "a division by zero");
    gest_fail(run, found.site, "the derivative of '%s' is %s at time " GEST_TIME_FORMAT, found.name,
              isnan(rate) ? "not a number" : "infinite", run->time);
}

void gest_require_finite(gest_run *run, double time, const double *state, const double *rate) {
    for (size_t i = 0; i < run->solver.size; i++) {
        if (!isfinite(state[i]) || !isfinite(rate[i])) {
            run->time = time;
            fail_not_finite(run, i, state, rate[i]);
        }
    }
}

static size_t least_accurate(const gest_run *run) {
    const double *errors = gest_vector_of(run, GEST_ERROR);
    size_t worst = 0;
    for (size_t i = 1; i < run->solver.size && !isnan(errors[worst]); i++) {
        worst = fabs(errors[i]) <= fabs(errors[worst]) ? worst : i;
    }
    return worst;
}

static const char *stiffness_advice(const gest_run *run) {
    return run->model->dynamics.stiff.method == NULL ? "if the model is stiff, use 'method auto'; otherwise "
                                                     : "";
}

void gest_fail_vanishing(gest_run *run) {
    const size_t position = least_accurate(run);
    const culprit found = identify(run, position);
    const double value = gest_vector_of(run, GEST_END_STATE)[position];
    const double rate = gest_vector_of(run, GEST_END_RATE)[position];
    run->time = run->solver.end;
    if (value * rate > 0 && fabs(value) > 1e9) {
        fail_unbounded(run, &found);
    }
    gest_advise(run, "%slook for a singularity: '%s' is %.6g and its derivative %.6g", stiffness_advice(run),
                found.name, value, rate);
    gest_fail(run, found.site,
              "'%s' changes too fast to follow at time " GEST_TIME_FORMAT ": the step vanishes", found.name,
              run->time);
}

void gest_fail_crawling(gest_run *run, double mean_step) {
    const culprit found = identify(run, least_accurate(run));
    run->time = run->solver.end;
    gest_advise(run, "%slook for a singularity, or shorten the run", stiffness_advice(run));
    gest_fail(run, found.site,
              "'%s' holds the step at %.2g at time " GEST_TIME_FORMAT ", so the run would hardly ever end",
              found.name, mean_step, run->time);
}
