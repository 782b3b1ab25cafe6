#include "hybrid/swamping.h"

#include "ode/defect.h"
#include "ode/jacobian.h"
#include "ode/method.h"

// The estimate is rough, so it takes an error that would show in a plot, and far more than the tolerance.
static const double least_visible_share = 1e-3;
static const double least_tolerances = 100;

static bool is_integral(const gest_signal *signal) {
    return signal->family->kind == GEST_SIGNAL_INTEGRAL;
}

// An error counts if it could reach the extreme. Unless it is that of a fast state, in a step far longer than
// its memory, it is no noise on the solution but part of its course, and perhaps just what is being measured.
static void note_error_of_extreme(gest_run *run, gest_signal *signal, double error) {
    const gest_solver *solver = &run->solver;
    signal->scale = gest_larger(signal->scale, gest_larger(fabs(signal->uncorrected), fabs(signal->total)));
    if (fabs(error) > gest_larger(signal->error, least_visible_share * signal->scale) &&
        fabs(signal->total - signal->uncorrected) <= gest_most_excess * fabs(error) &&
        gest_spectral_radius(solver) * (solver->end - solver->start) > gest_most_excess) {
        signal->error = fabs(error);
    }
}

// Adds to each statistic's error what the states' errors do to its subject at a time. Returns whether that is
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
        if (gest_is_varying_statistic(signal->family) && signal->is_present && isfinite(error)) {
            if (is_integral(signal)) {
                signal->error += weight * error;
            } else if (gest_is_stiff(&run->solver)) {
                note_error_of_extreme(run, signal, error);
            }
            tells |= gest_most_excess * fabs(error) > least_visible_share * fabs(signal->value);
        }
    }
    return tells;
}

// By Gauss's rule of three points, since much of the error cancels within a step. The first shows whether the
// others are worth their cost.
void gest_estimate_statistic_errors(gest_run *run, gest_window window) {
    const double width = window.end - window.start;
    const double middle = window.start + width / 2;
    const double reach = sqrt(0.15) * width;
    if (run->solver.size > 0 && (run->signals.has_varying_integrals || gest_is_stiff(&run->solver)) &&
        !gest_method_of(&run->solver)->has_fixed_step && width > 0 &&
        add_node(run, middle - reach, width * 5 / 18)) {
        add_node(run, middle, width * 8 / 18);
        add_node(run, middle + reach, width * 5 / 18);
    }
}

// An extreme that is far below the estimate has evidently not suffered from it.
static bool is_swamped(const gest_signal *signal, double share) {
    return gest_is_varying_statistic(signal->family) && signal->scale > 0 &&
           fabs(signal->error) > share * signal->scale &&
           (is_integral(signal) || signal->error < gest_most_excess * signal->scale);
}

void gest_warn_of_swamped_statistic(gest_run *run) {
    const gest_signals *signals = &run->signals;
    const double share =
        gest_larger(least_visible_share, least_tolerances * run->model->dynamics.relative_tolerance);
    for (const gest_signal *signal = signals->items; signal < signals->items + signals->count; signal++) {
        if (is_swamped(signal, share)) {
            gest_warn(&run->context, signal->family->site,
                      "%s '%s' %smay be off by %.2g%%: it is a small difference, "
                      "which magnifies the errors of the states\n"
                      "  help: tighten the tolerance%s",
                      is_integral(signal) ? "what" : "the extreme of",
                      gest_subject(&run->context, signal->family->site),
                      is_integral(signal) ? "adds up to " : "", 100 * fabs(signal->error) / signal->scale,
                      is_integral(signal) ? ", or add it up in a state, as in \"total' = flow\"" : "");
            return;
        }
    }
}
