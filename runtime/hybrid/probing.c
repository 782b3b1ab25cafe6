// Gives generated code a state as a series, with the noise that the question at hand allows it.
#include "gest/internal/hybrid/generated.h"
#include "hybrid/heading.h"
#include "ode/method.h"
#include "ode/packing.h"
#include "ode/scales.h"

static double doubt_of(const gest_solver *solver, size_t state, gest_doubt doubt) {
    switch (doubt) {
    case GEST_DOUBT_SUNK:
        return gest_sunk_size(solver, state);
    case GEST_DOUBT_FLOOR:
        return solver->dense_is_ready ? gest_vector_of(solver, GEST_FLOOR)[gest_position_of(solver, state)]
                                      : 0;
    case GEST_DOUBT_ERROR:
        return gest_dense_allowance(solver, state);
    case GEST_DOUBT_PAST:
        return gest_dense_allowance(solver, state) +
               gest_negligible * solver->problem->relative_tolerance * solver->scales->peaks[state];
    default:
        return 0;
    }
}

static gest_series at_rest(double value, double noise) {
    return (gest_series){.terms = {value}, .noise = noise, .range = {value, value}};
}

// At an instant a state is as uncertain as the instant's time makes it. A lane has worked that out already.
static double noise_from_step(const gest_run *run, size_t state) {
    return run->instant.crosser != NULL ? gest_vector_of(&run->solver, GEST_ERROR)[state]
                                        : gest_dense_noise(&run->solver, state, run->time);
}

gest_series gest_series_state(const gest_probes *probes, size_t state) {
    gest_run *run = probes->context->run;
    gest_solver *solver = &run->solver;
    const gest_window window = probes->window;
    if (probes->point != NULL) {
        return at_rest(probes->point[state], DBL_EPSILON * fabs(probes->point[state]));
    }
    if (run->instant.tangent != NULL) {
        return gest_tangent_series(run, state, window);
    }
    const double rounding = gest_state_rounding * fabs(run->state[state]);
    if (!gest_is_integrated(solver, state)) {
        return at_rest(run->state[state], rounding);
    }
    const double doubt = doubt_of(solver, state, probes->doubt);
    if (window.start != window.end) {
        return gest_dense_series(solver, state, window, doubt);
    }
    const double from_step = probes->doubt == GEST_DOUBT_FLOOR ? 0 : noise_from_step(run, state);
    return at_rest(run->state[state], rounding + from_step + doubt);
}
