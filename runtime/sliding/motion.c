#include "sliding/motion.h"

#include "ode/method.h"
#include "sliding/holding.h"
#include "sliding/mixing.h"
#include "sliding/passes.h"
#include "sliding/pivots.h"
#include "sliding/slopes.h"
#include "sliding/surfaces.h"
#include "sliding/watching.h"

#include <string.h>

static void note_margins(gest_slider *slider) {
    const uint64_t steps = slider->run->solver.effort.steps;
    for (size_t line = 0; line < slider->lines.count; line++) {
        gest_surface *surface = gest_surface_on_line(slider, line);
        for (int bound = 0; bound < GEST_MARGIN_COUNT; bound++) {
            const gest_interval margin = gest_interval_constant(surface->margins[bound]);
            gest_interval *seen = &surface->seen_margins[bound];
            *seen = steps == slider->seen_after ? gest_interval_hull(*seen, margin) : margin;
        }
    }
    slider->seen_after = steps;
}

static void find_rates(void *user, double time, const double *state, double *rate) {
    gest_slider *slider = gest_slider_of(user);
    gest_mix(slider, time, state, false);
    memcpy(rate, slider->mixed, slider->state_count * sizeof *rate);
    note_margins(slider);
}

static bool bound_bends(void *user, gest_interval time, const gest_interval *state) {
    gest_run *run = user;
    gest_slider *slider = gest_slider_of(run);
    bool is_gentle = true;
    run->sliding.holds_terms = false;
    for (size_t pass = 0; is_gentle && pass <= slider->pass_count; pass++) {
        gest_enter_pass(slider, pass);
        is_gentle = run->model->dynamics.bends(run, time, state);
        gest_leave_pass(slider);
    }
    run->sliding.holds_terms = true;
    return is_gentle;
}

// A pulse that friction holds leaves the mixed rate at 0. It must be resolved all the same, since it might
// not be held. So each rate is given the series of the side on which most may hide.
static void expand_rates(gest_run *run, gest_probes *probes) {
    gest_slider *slider = gest_slider_of(run);
    gest_probes spare = gest_spare_probes(slider, probes, slider->state_count);
    bool *is_missing = slider->is_missing;
    memcpy(is_missing, probes->wanted, slider->state_count * sizeof *is_missing);
    run->sliding.holds_terms = false;
    for (size_t pass = 0; pass <= slider->pass_count; pass++) {
        memcpy(spare.wanted, is_missing, slider->state_count * sizeof *is_missing);
        gest_enter_pass(slider, pass);
        run->model->dynamics.expand_rates(run, &spare);
        gest_leave_pass(slider);
        for (size_t state = 0; state < slider->state_count; state++) {
            const bool is_found = is_missing[state] && !spare.wanted[state];
            if (is_found &&
                (probes->wanted[state] || spare.series[state].remainder > probes->series[state].remainder)) {
                gest_series_follow(probes, state, spare.series[state]);
            }
            spare.wanted[state] = false;
        }
    }
    run->sliding.holds_terms = true;
}

// BDF would take the rounding of a gap such as 1 - cos(time) - y for its own error, if that were put into its
// past.
static void find_gap_noises(gest_slider *slider, double time, const double *state) {
    gest_run *run = slider->run;
    gest_probes spare = gest_spare_probes(slider, &run->guards.probes, run->guards.count);
    spare.point = state;
    spare.window = (gest_window){time, nextafter(time, INFINITY)};
    GEST_EACH (surface, slider->surfaces) {
        spare.wanted[surface->guard] = true;
    }
    run->sliding.holds_terms = false;
    run->model->guards.expand(run, &spare);
    run->sliding.holds_terms = true;
    GEST_EACH (surface, slider->surfaces) {
        surface->gap_noise = spare.wanted[surface->guard] ? 0 : spare.series[surface->guard].noise;
        spare.wanted[surface->guard] = false;
    }
}

// The normals of a curved surface turn, and so the pivots are chosen anew.
static void project(void *user, double time, const double *earlier, double *state) {
    gest_slider *slider = gest_slider_of(user);
    if (slider->run->model->dynamics.project != NULL) {
        slider->run->model->dynamics.project(user, time, earlier, state);
    }
    if (gest_method_of(&slider->run->solver)->is_multistep) {
        find_gap_noises(slider, time, state);
    }
    gest_choose_pivots(slider, false);
    gest_snap(slider, time, state);
}

static void sample_signals(gest_run *run) {
    if (run->model->sliding.held_count > 0) {
        gest_hold_at(gest_slider_of(run), run->time, run->state);
    }
    run->model->signals.sample(run);
}

static void expand_signals(gest_run *run, gest_probes *probes) {
    if (run->model->sliding.held_count > 0) {
        gest_expand_mix(gest_slider_of(run), probes);
        gest_expand_held(gest_slider_of(run), probes);
    }
    run->model->signals.expand(run, probes);
}

static gest_stepper general_stepper(gest_stepper own) {
    return own.method == NULL || own.method->is_multistep
               ? own
               : (gest_stepper){own.method, gest_advance_generally};
}

static gest_problem sliding_problem(const gest_slider *slider) {
    gest_problem problem = slider->run->model->dynamics;
    problem.derivative = find_rates;
    problem.bounds = gest_bound_on_sides;
    problem.bends = problem.bends != NULL ? bound_bends : NULL;
    problem.expand_rates = problem.expand_rates != NULL ? expand_rates : NULL;
    problem.jacobian = gest_sliding_jacobian;
    problem.project = slider->is_flat && problem.project == NULL ? NULL : project;
    problem.nonstiff = general_stepper(problem.nonstiff);
    problem.stiff = general_stepper(problem.stiff);
    return problem;
}

static void use_routines(gest_run *run, const gest_problem *problem, const gest_guard_survey *guards,
                         const gest_signal_survey *signals) {
    run->sliding.is_on = problem != &run->model->dynamics;
    run->sliding.holds_terms = run->sliding.is_on;
    gest_solver_pose(&run->solver, problem);
    run->guards.survey = guards;
    run->guards.probes.expand = guards->expand;
    gest_signals_use(&run->signals, signals, run->sliding.is_on);
}

void gest_start_sliding(gest_slider *slider) {
    const gest_model *model = slider->run->model;
    slider->problem = sliding_problem(slider);
    slider->guard_survey = model->guards;
    slider->guard_survey.sample = gest_sample_on_sides;
    slider->guard_survey.expand = gest_expand_on_sides;
    slider->signal_survey = model->signals;
    slider->signal_survey.sample = sample_signals;
    slider->signal_survey.expand = expand_signals;
    slider->seen_after = UINT64_MAX - 1;
    use_routines(slider->run, &slider->problem, &slider->guard_survey, &slider->signal_survey);
}

void gest_stop_sliding(gest_run *run) {
    use_routines(run, &run->model->dynamics, &run->model->guards, &run->model->signals);
}
