#include "ode/supervisor.h"

#include "ode/blame.h"
#include "ode/jacobian.h"
#include "ode/method.h"

enum { REVIEW_STEPS = 16, FIRST_PATIENCE = 2, MOST_PATIENCE = 1 << 20, MILESTONE_STEPS = 1 << 22 };

// A run that needs more steps than this would take hours, and is far more likely a fault than a wish.
static const double most_steps = 1e11;
// Steps that have shrunk a millionfold, and still often fail or get nowhere, are caught on a singularity such
// as a pole.
static const double most_collapsed_steps = 1e8;

static bool has_choice(const gest_run *run) {
    return run->model->dynamics.nonstiff.method != NULL && run->model->dynamics.stiff.method != NULL;
}

static bool is_stiff(const gest_run *run) {
    return run->solver.stepper == &run->model->dynamics.stiff;
}

void gest_supervisor_reset(gest_run *run) {
    *run->solver.supervisor = (struct gest_supervisor){
        .next_review = REVIEW_STEPS,
        .reviewed_at = run->start,
        .patience = FIRST_PATIENCE,
        .milestone_at = run->start,
        .restarted_at = run->start,
        .rescued_at = -INFINITY,
    };
}

static void forget_past(gest_run *run) {
    if (gest_method_of(run)->forget != NULL) {
        gest_method_of(run)->forget(run);
    }
}

void gest_supervisor_restart(gest_run *run) {
    run->solver.supervisor->restarted_at = run->time;
    run->solver.supervisor->tiny_nan_steps = 0;
    forget_past(run);
}

gest_effort gest_effort_of(const gest_run *run, const gest_stepper *stepper) {
    const struct gest_supervisor *supervisor = run->solver.supervisor;
    const gest_effort all = run->solver.effort;
    gest_effort stiff = supervisor->stiff_effort;
    if (is_stiff(run)) {
        stiff.steps += all.steps - supervisor->before_switch.steps;
        stiff.rejections += all.rejections - supervisor->before_switch.rejections;
    }
    if (stepper == &run->model->dynamics.stiff) {
        return stiff;
    }
    return (gest_effort){all.steps - stiff.steps, all.rejections - stiff.rejections};
}

static void hand_over(gest_run *run) {
    gest_solver *solver = &run->solver;
    struct gest_supervisor *supervisor = solver->supervisor;
    supervisor->stiff_effort = gest_effort_of(run, &run->model->dynamics.stiff);
    supervisor->before_switch = solver->effort;
    supervisor->switches++;
    supervisor->signs = 0;
    solver->stepper = supervisor->successor;
    supervisor->successor = NULL;
    supervisor->trial_ends =
        is_stiff(run) ? solver->effort.steps + (uint64_t)gest_method_of(run)->warm_up : 0;
    forget_past(run);
    gest_solver_evaluate(run, solver->end, gest_vector_of(run, GEST_END_STATE),
                         gest_vector_of(run, GEST_END_RATE));
}

void gest_supervise_before(gest_run *run) {
    gest_solver *solver = &run->solver;
    if (solver->supervisor->successor != NULL) {
        hand_over(run);
    }
    const uint64_t next_review = solver->supervisor->next_review;
    solver->budget = next_review > solver->effort.steps ? (int)(next_review - solver->effort.steps) : 1;
}

// The last stage and the step's end are two points at one time, so their rates show the fastest mode
// (Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.2).
static double fastest_explicit_rate(const gest_run *run) {
    const double *point = gest_vector_of(run, GEST_POINT);
    const double *point_rate = gest_vector_of(run, GEST_STAGES + (size_t)gest_method_of(run)->last_stage);
    double apart = DBL_MIN;
    double rates_apart = 0;
    for (size_t i = 0; i < run->solver.size; i++) {
        const double weight = 1 / gest_allowance(run, run->model->dynamics.size, i);
        apart += weight * fabs(gest_vector_of(run, GEST_END_STATE)[i] - point[i]);
        rates_apart += weight * fabs(gest_vector_of(run, GEST_END_RATE)[i] - point_rate[i]);
    }
    return rates_apart / apart;
}

static double step_cost(const gest_run *run, const gest_method *method) {
    const double size = (double)run->solver.size;
    return method->step_cost + (method->needs_matrix ? size : 0);
}

static void review_nonstiff(gest_run *run, double mean_step) {
    const gest_dynamics *dynamics = &run->model->dynamics;
    struct gest_supervisor *supervisor = run->solver.supervisor;
    const double stiffness = (run->solver.end - run->solver.start) * fastest_explicit_rate(run);
    if (stiffness > dynamics->nonstiff.method->stiff_above) {
        supervisor->signs++;
    } else if (supervisor->signs > 0) {
        supervisor->signs--;
    }
    if (supervisor->signs >= supervisor->patience) {
        const double cost_ratio =
            step_cost(run, dynamics->stiff.method) / step_cost(run, dynamics->nonstiff.method);
        supervisor->step_to_beat = mean_step * cost_ratio;
        supervisor->successor = &dynamics->stiff;
    }
}

static void review_trial(gest_run *run, double mean_step) {
    struct gest_supervisor *supervisor = run->solver.supervisor;
    if (mean_step > supervisor->step_to_beat) {
        supervisor->trial_ends = 0;
        supervisor->patience = FIRST_PATIENCE;
    } else if (run->solver.effort.steps >= supervisor->trial_ends) {
        supervisor->patience *= supervisor->patience < MOST_PATIENCE ? 2 : 1;
        supervisor->successor = &run->model->dynamics.nonstiff;
    }
}

static void review_stiff(gest_run *run, double mean_step) {
    const gest_stepper *nonstiff = &run->model->dynamics.nonstiff;
    struct gest_supervisor *supervisor = run->solver.supervisor;
    const bool is_mild = mean_step * gest_spectral_radius(run) < nonstiff->method->stiff_above;
    supervisor->signs = is_mild ? supervisor->signs + 1 : 0;
    if (supervisor->signs >= FIRST_PATIENCE) {
        supervisor->successor = nonstiff;
    }
}

// Steps so short that no state moves by much more than its tolerance are trembling around a jump in the
// rates, such as that of x/hypot(x, y) at the origin. They need never fail.
static bool is_trembling(const gest_run *run, double step) {
    const double *rate = gest_vector_of(run, GEST_END_RATE);
    for (size_t i = 0; i < run->solver.size; i++) {
        if (step * fabs(rate[i]) > 1000 * gest_allowance(run, run->model->dynamics.size, i)) {
            return false;
        }
    }
    return true;
}

// A run that may stop early, or whose step the modeller chose, is left alone.
static void review_progress(gest_run *run) {
    const gest_solver *solver = &run->solver;
    struct gest_supervisor *supervisor = solver->supervisor;
    const uint64_t steps = solver->effort.steps - supervisor->milestone_steps;
    if (steps < MILESTONE_STEPS || gest_method_of(run)->has_fixed_step) {
        return;
    }
    const double mean_step = (solver->end - supervisor->milestone_at) / (double)steps;
    const double steps_to_go = (run->end - solver->end) / mean_step;
    const bool struggles = solver->effort.rejections - supervisor->milestone_rejections > steps / 5 ||
                           is_trembling(run, mean_step);
    const bool has_collapsed =
        struggles && mean_step < 1e-6 * supervisor->widest_step && steps_to_go > most_collapsed_steps;
    if (has_collapsed || (!run->model->can_stop && isfinite(run->end) && steps_to_go > most_steps)) {
        gest_fail_crawling(run, mean_step);
    }
    supervisor->milestone_steps = solver->effort.steps;
    supervisor->milestone_rejections = solver->effort.rejections;
    supervisor->milestone_at = solver->end;
}

void gest_supervise_after(gest_run *run) {
    const gest_solver *solver = &run->solver;
    struct gest_supervisor *supervisor = solver->supervisor;
    if (solver->effort.steps < supervisor->next_review) {
        return;
    }
    const double mean_step =
        (solver->end - supervisor->reviewed_at) / (double)(solver->effort.steps - supervisor->reviewed_steps);
    if (has_choice(run) && !is_stiff(run)) {
        review_nonstiff(run, mean_step);
    } else if (has_choice(run)) {
        (supervisor->trial_ends != 0 ? review_trial : review_stiff)(run, mean_step);
    }
    supervisor->widest_step = gest_greater(supervisor->widest_step, mean_step);
    review_progress(run);
    supervisor->reviewed_at = solver->end;
    supervisor->reviewed_steps = solver->effort.steps;
    supervisor->next_review = solver->effort.steps + REVIEW_STEPS;
}

bool gest_supervisor_rescue(gest_run *run) {
    gest_solver *solver = &run->solver;
    struct gest_supervisor *supervisor = solver->supervisor;
    const double step = 1e3 * gest_slack(solver->end) + DBL_MIN;
    if (!has_choice(run) || is_stiff(run) || solver->end - supervisor->rescued_at < 1e3 * step) {
        return false;
    }
    supervisor->rescued_at = solver->end;
    supervisor->step_to_beat = 0;
    supervisor->successor = &run->model->dynamics.stiff;
    solver->step = step;
    return true;
}
