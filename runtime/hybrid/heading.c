#include "hybrid/heading.h"

#include <string.h>

void gest_find_rates(gest_run *run, double *rates) {
    const gest_problem *dynamics = run->solver.problem;
    if (dynamics->size > 0) {
        memset(rates, 0, dynamics->size * sizeof *rates);
        dynamics->derivative(run, run->time, run->state, rates);
    }
}

void gest_find_headings(gest_run *run, size_t count, const double *rates) {
    gest_probes *probes = &run->guards.probes;
    const double width = gest_slack(fabs(run->time) + (run->time - run->span.start)) + sqrt(DBL_MIN);
    for (size_t i = 0; i < count; i++) {
        probes->series[probes->list[i]] = gest_series_constant(0);
    }
    run->instant.tangent = rates;
    gest_expand_listed(probes, count, (gest_window){run->time, run->time + width}, GEST_DOUBT_NOTHING);
    run->instant.tangent = NULL;
    for (size_t i = 0; i < count; i++) {
        probes->wanted[probes->list[i]] = false;
    }
}

int gest_heading_of(const gest_run *run, size_t guard) {
    const gest_series *series = &run->guards.probes.series[guard];
    return series->degree > 0 ? (series->terms[1] > 0) - (series->terms[1] < 0) : 0;
}

int gest_heading_at(gest_run *run, size_t guard, double time) {
    const double now = run->time;
    size_t *list = run->guards.probes.list;
    const size_t first = list[0];
    run->time = time;
    gest_interpolate(&run->solver, time, run->state);
    gest_find_rates(run, run->rules.rates);
    list[0] = guard;
    gest_find_headings(run, 1, run->rules.rates);
    list[0] = first;
    run->time = now;
    return gest_heading_of(run, guard);
}

gest_series gest_tangent_series(const gest_run *run, size_t state, gest_window window) {
    const double value = run->state[state];
    const double change = run->instant.tangent[state] * (window.end - window.start) / 2;
    return (gest_series){.terms = {value, change},
                         .degree = 1,
                         .range = gest_interval_widen(gest_interval_constant(value), fabs(change))};
}
