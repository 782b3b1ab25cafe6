#include "ode/supervisor.h"

#include "ode/blame.h"
#include "ode/jacobian.h"
#include "ode/method.h"
#include "ode/noise.h"
#include "ode/regrowth.h"
#include "ode/scales.h"

enum {
    REVIEW_STEPS = 16,
    CALM_REVIEW_STEPS = 64,
    FIRST_PATIENCE = 2,
    MOST_PATIENCE = 1 << 20,
    MILESTONE_STEPS = 1 << 22
};

enum { STEPS_FOR_AN_EXAMINATION = 32 }; // that cost as much

// A run that needs more steps than this would take hours, and is far more likely a fault than a wish.
static const double most_steps = 1e11;
// Steps that have shrunk a millionfold, and still often fail or get nowhere, are caught on a singularity such
// as a pole.
static const double most_collapsed_steps = 1e8;

static bool has_choice(const gest_solver *solver) {
    return solver->problem->nonstiff.method != NULL && solver->problem->stiff.method != NULL;
}

void gest_supervisor_reset(gest_solver *solver) {
    *solver->supervisor = (struct gest_supervisor){
        .next_review = REVIEW_STEPS,
        .reviewed_at = solver->start,
        .patience = FIRST_PATIENCE,
        .milestone_at = solver->start,
        .restarted_at = solver->start,
        .rescued_at = -INFINITY,
    };
}

void gest_supervisor_restart(gest_solver *solver) {
    solver->supervisor->restarted_at = solver->start;
    gest_forget_past(solver);
}

gest_effort gest_effort_of(const gest_solver *solver, bool is_stiff) {
    const struct gest_supervisor *supervisor = solver->supervisor;
    const gest_effort all = solver->effort;
    gest_effort stiff = supervisor->stiff_effort;
    if (gest_is_stiff(solver)) {
        stiff.steps += all.steps - supervisor->before_switch.steps;
        stiff.rejections += all.rejections - supervisor->before_switch.rejections;
    }
    if (is_stiff) {
        return stiff;
    }
    return (gest_effort){all.steps - stiff.steps, all.rejections - stiff.rejections};
}

static void hand_over(gest_solver *solver) {
    struct gest_supervisor *supervisor = solver->supervisor;
    supervisor->stiff_effort = gest_effort_of(solver, true);
    supervisor->before_switch = solver->effort;
    supervisor->switches++;
    supervisor->signs = 0;
    solver->stepper = supervisor->successor;
    supervisor->successor = NULL;
    supervisor->trial_ends =
        gest_is_stiff(solver) ? solver->effort.steps + (uint64_t)gest_method_of(solver)->warm_up : 0;
    gest_forget_past(solver);
    gest_evaluate_at_end(solver);
}

void gest_supervise_before(gest_solver *solver) {
    gest_review_noise(solver);
    if (solver->supervisor->successor != NULL) {
        hand_over(solver);
    }
    const uint64_t next_review = solver->supervisor->next_review;
    solver->budget = next_review > solver->effort.steps && !solver->scales->is_drowned
                         ? (int)(next_review - solver->effort.steps)
                         : 1;
}

// The last stage and the step's end are two points at one time, so their rates show the fastest mode
// (Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.2).
static double fastest_explicit_rate(const gest_solver *solver) {
    const double *point = gest_vector_of(solver, GEST_POINT);
    const double *point_rate =
        gest_vector_of(solver, GEST_STAGES + (size_t)gest_method_of(solver)->last_stage);
    double apart = DBL_MIN;
    double rates_apart = 0;
    for (size_t i = 0; i < solver->size; i++) {
        const double weight = 1 / gest_allowance_of(solver, i);
        apart += weight * fabs(gest_vector_of(solver, GEST_END_STATE)[i] - point[i]);
        rates_apart += weight * fabs(gest_vector_of(solver, GEST_END_RATE)[i] - point_rate[i]);
    }
    return rates_apart / apart;
}

static double step_cost(const gest_solver *solver, const gest_method *method) {
    const double size = (double)solver->size;
    return method->step_cost + (method->needs_matrix ? size : 0);
}

static void review_nonstiff(gest_solver *solver, double mean_step) {
    const gest_problem *problem = solver->problem;
    struct gest_supervisor *supervisor = solver->supervisor;
    const double stiffness = (solver->end - solver->start) * fastest_explicit_rate(solver);
    if (stiffness > problem->nonstiff.method->stiff_above) {
        supervisor->signs++;
    } else if (supervisor->signs > 0) {
        supervisor->signs--;
    }
    if (supervisor->signs >= supervisor->patience) {
        const double cost_ratio =
            step_cost(solver, problem->stiff.method) / step_cost(solver, problem->nonstiff.method);
        supervisor->step_to_beat = mean_step * cost_ratio;
        supervisor->successor = &problem->stiff;
    }
}

void gest_suspect_stiffness(gest_solver *solver) {
    solver->supervisor->signs += has_choice(solver) && !gest_is_stiff(solver);
}

static void review_trial(gest_solver *solver, double mean_step) {
    struct gest_supervisor *supervisor = solver->supervisor;
    if (mean_step > supervisor->step_to_beat) {
        supervisor->trial_ends = 0;
        supervisor->patience = FIRST_PATIENCE;
    } else if (solver->effort.steps >= supervisor->trial_ends) {
        supervisor->patience *= supervisor->patience < MOST_PATIENCE ? 2 : 1;
        supervisor->successor = &solver->problem->nonstiff;
    }
}

static void review_stiff(gest_solver *solver, double mean_step) {
    const gest_stepper *nonstiff = &solver->problem->nonstiff;
    struct gest_supervisor *supervisor = solver->supervisor;
    const bool is_mild = mean_step * gest_spectral_radius(solver) < nonstiff->method->stiff_above;
    supervisor->signs = is_mild ? supervisor->signs + 1 : 0;
    if (supervisor->signs >= FIRST_PATIENCE) {
        supervisor->successor = nonstiff;
    }
}

// Steps so short that no state moves by much more than its tolerance are trembling around a jump in the
// rates, such as that of x/hypot(x, y) at the origin. They need never fail.
static bool is_trembling(const gest_solver *solver, double step) {
    const double *rate = gest_vector_of(solver, GEST_END_RATE);
    for (size_t i = 0; i < solver->size; i++) {
        if (step * fabs(rate[i]) > 1000 * gest_allowance_of(solver, i)) {
            return false;
        }
    }
    return true;
}

// A run that may stop early, or whose step the modeller chose, is left alone.
static void review_progress(gest_solver *solver) {
    struct gest_supervisor *supervisor = solver->supervisor;
    const uint64_t steps = solver->effort.steps - supervisor->milestone_steps;
    const uint64_t work = steps + STEPS_FOR_AN_EXAMINATION * supervisor->examinations;
    if (work < MILESTONE_STEPS || gest_method_of(solver)->has_fixed_step) {
        return;
    }
    const gest_span *span = solver->context->span;
    const double mean_step = (solver->end - supervisor->milestone_at) / (double)steps;
    const double steps_to_go = (span->end - solver->end) / mean_step;
    const bool struggles = solver->effort.rejections - supervisor->milestone_rejections > steps / 5 ||
                           is_trembling(solver, mean_step);
    const bool has_collapsed =
        struggles && mean_step < 1e-6 * supervisor->widest_step && steps_to_go > most_collapsed_steps;
    if (has_collapsed || (!span->can_stop && isfinite(span->end) && steps_to_go > most_steps)) {
        gest_fail_crawling(solver, mean_step);
    }
    supervisor->milestone_steps = solver->effort.steps;
    supervisor->milestone_rejections = solver->effort.rejections;
    supervisor->milestone_at = solver->end;
    supervisor->examinations = 0;
}

// A review costs a small system as much as a step does.
static bool is_calm(const gest_solver *solver, bool may_have_sunk) {
    return !may_have_sunk && !gest_is_stiff(solver) && solver->supervisor->signs == 0 &&
           solver->supervisor->successor == NULL && solver->size <= GEST_SMALL_SYSTEM &&
           solver->effort.steps >= CALM_REVIEW_STEPS;
}

static bool must_watch_regrowth(const gest_solver *solver, bool is_review_due) {
    return !isnan(solver->regrowth->lost_since) && (is_review_due || gest_is_growth_test_due(solver));
}

bool gest_supervise_after(gest_solver *solver) {
    struct gest_supervisor *supervisor = solver->supervisor;
    const bool is_due = solver->effort.steps >= supervisor->next_review;
    const bool may_have_sunk = is_due && !gest_review_scales(solver);
    if ((may_have_sunk || must_watch_regrowth(solver, is_due)) && !gest_watch_regrowth(solver)) {
        return false;
    }
    if (!is_due) {
        return true;
    }
    const double mean_step =
        (solver->end - supervisor->reviewed_at) / (double)(solver->effort.steps - supervisor->reviewed_steps);
    if (has_choice(solver) && !gest_is_stiff(solver)) {
        review_nonstiff(solver, mean_step);
    } else if (has_choice(solver) && !supervisor->prefers_stiff) {
        (supervisor->trial_ends != 0 ? review_trial : review_stiff)(solver, mean_step);
    }
    supervisor->widest_step = gest_larger(supervisor->widest_step, mean_step);
    review_progress(solver);
    solver->thaws = false;
    supervisor->reviewed_at = solver->end;
    supervisor->reviewed_steps = solver->effort.steps;
    supervisor->next_review =
        solver->effort.steps + (is_calm(solver, may_have_sunk) ? CALM_REVIEW_STEPS : REVIEW_STEPS);
    return true;
}

void gest_prefer_stiff(gest_solver *solver) {
    struct gest_supervisor *supervisor = solver->supervisor;
    supervisor->prefers_stiff = true;
    if (has_choice(solver) && !gest_is_stiff(solver)) {
        supervisor->successor = &solver->problem->stiff;
    }
}

void gest_supervisor_rescue(gest_solver *solver) {
    struct gest_supervisor *supervisor = solver->supervisor;
    const double step = 1e3 * gest_slack(solver->end) + DBL_MIN;
    if (!has_choice(solver) || gest_is_stiff(solver) || solver->end - supervisor->rescued_at < 1e3 * step) {
        return;
    }
    supervisor->rescued_at = solver->end;
    supervisor->step_to_beat = 0;
    supervisor->successor = &solver->problem->stiff;
    solver->step = step;
}
