#include "hybrid/integrals.h"

#include "ode/defect.h"
#include "ode/method.h"

// The estimate is rough, so it takes an error that would show in a plot, and far more than the tolerance.
static const double least_visible_share = 1e-3;
static const double least_tolerances = 100;

// Adds to each integral's error what the states' errors do to its subject at a time. Returns whether that is
// a fair part of a visible share for any.
static bool add_node(gest_run *run, double time, double weight) {
    gest_signals *signals = &run->signals;
    run->time = time;
    gest_interpolate(&run->solver, time, run->state);
    gest_sample_signals(signals);
    for (gest_signal *signal = signals->items; signal < signals->items + signals->count; signal++) {
        signal->uncorrected = signal->value;
    }
    gest_interpolate_without_error(&run->solver, time, run->state);
    gest_sample_signals(signals);
    bool tells = false;
    for (gest_signal *signal = signals->items; signal < signals->items + signals->count; signal++) {
        const double error = signal->uncorrected - signal->value;
        if (gest_is_varying_integral(signal->family) && signal->is_present && isfinite(error)) {
            signal->error += weight * error;
            tells |= gest_most_excess * fabs(error) > least_visible_share * fabs(signal->value);
        }
    }
    return tells;
}

// By Gauss's rule of three points, since much of the error cancels within a step. The first shows whether the
// others are worth their cost.
void gest_estimate_integral_errors(gest_run *run, gest_window window) {
    const double width = window.end - window.start;
    const double middle = window.start + width / 2;
    const double reach = sqrt(0.15) * width;
    if (run->solver.size > 0 && !gest_method_of(&run->solver)->has_fixed_step && width > 0 &&
        add_node(run, middle - reach, width * 5 / 18)) {
        add_node(run, middle, width * 8 / 18);
        add_node(run, middle + reach, width * 5 / 18);
    }
}

void gest_warn_of_swamped_integral(gest_run *run) {
    const gest_signals *signals = &run->signals;
    const double share =
        gest_larger(least_visible_share, least_tolerances * run->model->dynamics.relative_tolerance);
    for (const gest_signal *signal = signals->items; signal < signals->items + signals->count; signal++) {
        if (gest_is_varying_integral(signal->family) && fabs(signal->error) > share * signal->scale &&
            signal->scale > 0) {
            gest_warn(&run->context, signal->family->site,
                      "what '%s' adds up to may be off by %.2g%%: it is a small difference, "
                      "which magnifies the errors of the states\n"
                      "  help: tighten the tolerance, or add it up in a state, as in \"total' = flow\"",
                      gest_subject(&run->context, signal->family->site),
                      100 * fabs(signal->error) / signal->scale);
            return;
        }
    }
}
