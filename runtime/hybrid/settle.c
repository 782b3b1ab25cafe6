// `settle`. The states flow through a time of their own, in spans that double, until they are seen to rest.
// So they come to the rest that they would reach, and keep what they conserve.
#include "gest/internal/hybrid/generated.h"
#include "hybrid/flow.h"
#include "hybrid/heading.h"
#include "hybrid/instant.h"
#include "ode/blame.h"
#include "ode/method.h"
#include "ode/scales.h"
#include "ode/supervisor.h"
#include "signals/history.h"

#include <stdio.h>
#include <string.h>

enum {
    // A method that is held back by stability hovers about a rest, and never brings the rates to nothing.
    QUIET_STEPS = 20000,
    MOST_STEPS = 3000000,
};

static const double longest_time = 1e100;
// A quiet state may move by this many tolerances of its peak.
static const double quiet_tolerances = 10;

typedef struct {
    gest_run *run;
    double *earlier; // the states at the start of the last span
    double *moves;   // over the span before it
    double *rates;
    double *other_rates;
    double *noises;
    size_t liveliest; // the state that moved most in it
    bool is_at_rest;
} settler;

static uint64_t effort_of(const gest_run *run) {
    return run->solver.effort.steps + run->solver.effort.rejections;
}

static bool is_given_up(const gest_run *run) {
    return effort_of(run) > MOST_STEPS || *run->setup.interrupt != 0;
}

static void flow_until(gest_run *run, double time) {
    while (run->time < time && !is_given_up(run)) {
        if (gest_flow(run, gest_lesser(run->signals.next_return, run->span.start + 2 * longest_time), time)) {
            gest_work_through_instant(run);
        }
    }
}

static double scale_of(const gest_run *run, size_t state) {
    return gest_larger(fabs(run->state[state]), run->solver.scales->peaks[state]);
}

static bool has_kept_quiet(settler *self) {
    const gest_run *run = self->run;
    const gest_problem *dynamics = &run->model->dynamics;
    double most = 0;
    for (size_t state = 0; state < dynamics->size; state++) {
        const double allowed = dynamics->relative_tolerance * scale_of(run, state) +
                               dynamics->absolute_tolerance + run->solver.scales->noises[state] + DBL_MIN;
        const double move = fabs(run->state[state] - self->earlier[state]) / allowed;
        self->liveliest = move > most ? state : self->liveliest;
        most = gest_larger(move, most);
    }
    return most <= quiet_tolerances;
}

// Whether each rate is no more than errors of the states would make of it: a share of each, and one of its
// peak. It overwrites the earlier states.
static bool are_rates_errors(settler *self, double share, double share_of_peak) {
    enum { PATTERNS = 3 };
    gest_run *run = self->run;
    const size_t size = run->model->dynamics.size;
    gest_find_rates(run, self->rates);
    memset(self->noises, 0, size * sizeof *self->noises);
    for (size_t pattern = 0; pattern < PATTERNS; pattern++) {
        for (size_t state = 0; state < size; state++) {
            const double error =
                share * fabs(run->state[state]) + share_of_peak * run->solver.scales->peaks[state];
            self->earlier[state] = run->state[state] + error * gest_irregular(pattern * size + state);
        }
        memset(self->other_rates, 0, size * sizeof *self->other_rates);
        run->solver.problem->derivative(run, run->time, self->earlier, self->other_rates);
        for (size_t state = 0; state < size; state++) {
            self->noises[state] =
                fmax(self->noises[state], fabs(self->other_rates[state] - self->rates[state]));
        }
    }
    for (size_t state = 0; state < size; state++) {
        if (!(fabs(self->rates[state]) <= self->noises[state])) {
            self->liveliest = state;
            return false;
        }
    }
    return true;
}

// A state that goes twice as far in twice the time is on its way, however slowly.
static bool is_any_creeping(settler *self) {
    const gest_run *run = self->run;
    bool creeps = false;
    for (size_t state = 0; state < run->model->dynamics.size; state++) {
        const double move = run->state[state] - self->earlier[state];
        const bool keeps_pace = fabs(move - 2 * self->moves[state]) < fabs(move) / 8;
        self->liveliest = keeps_pace ? state : self->liveliest;
        creeps |= keeps_pace;
        self->moves[state] = move;
    }
    return creeps;
}

static bool has_come_to_rest(settler *self, bool has_hovered) {
    const double tolerance = quiet_tolerances * self->run->model->dynamics.relative_tolerance;
    return are_rates_errors(self, gest_least_tolerance, gest_least_tolerance * gest_negligible) ||
           (has_hovered && are_rates_errors(self, 0, tolerance));
}

// Anything that is still on its way through a delay has then come out.
static bool outlasts_lags(const gest_run *run, double duration) {
    bool outlasts = true;
    for (const gest_signal *signal = run->signals.items; signal < run->signals.items + run->signals.count;
         signal++) {
        outlasts &= signal->history == NULL || !signal->is_present || duration > signal->history->lag;
    }
    return outlasts;
}

static void come_to_rest(void *argument) {
    settler *self = argument;
    gest_run *run = self->run;
    const double start = run->span.start;
    uint64_t quiet_since = 0;
    gest_open_instant(run, GEST_AT_START);
    gest_work_through_instant(run);
    double span = gest_larger(gest_other_scale * gest_slack(start), gest_negligible * gest_negligible);
    while (!self->is_at_rest && span < longest_time && !is_given_up(run)) {
        span *= 2;
        const double earlier_time = run->time;
        memcpy(self->earlier, run->state, run->model->dynamics.size * sizeof *run->state);
        flow_until(run, start + span);
        const bool creeps = is_any_creeping(self);
        if (has_kept_quiet(self)) {
            if (effort_of(run) - quiet_since > QUIET_STEPS) {
                gest_prefer_stiff(&run->solver); // it damps what the other's error keeps ringing
            }
            const bool has_hovered =
                (effort_of(run) - quiet_since > QUIET_STEPS && !creeps) || span >= longest_time;
            self->is_at_rest =
                outlasts_lags(run, run->time - earlier_time) && has_come_to_rest(self, has_hovered);
        } else {
            quiet_since = effort_of(run);
        }
    }
}

static const char *advice_on_steps(const gest_run *run) {
    if (effort_of(run) <= MOST_STEPS) {
        return "";
    }
    return run->model->dynamics.longest_step + run->model->dynamics.fixed_step > 0
               ? "it has taken all the steps that it may, so allow longer ones; otherwise "
               : "if it has fast and slow parts, use 'method stiff'; otherwise ";
}

static _Noreturn void fail_restless(const settler *self) {
    gest_run *run = self->run;
    char name[GEST_NAME_SIZE];
    gest_name_state(name, &run->model->dynamics, self->liveliest);
    gest_advise(&run->context,
                "%sit may oscillate or grow for ever; to start from such a motion, use 'warmup'",
                advice_on_steps(run));
    gest_fail(&run->context, run->model->settle_site,
              "the model does not settle: '%s' is still moving after a time of %.3g", name,
              run->time - run->span.start);
}

static _Noreturn void fail_on_the_way(gest_run *run) {
    if (run->model->implicit.hooks != NULL) {
        run->model->implicit.hooks->explain_failure(run);
    }
    const gest_failure cause = run->context.failure;
    gest_fail(&run->context, cause.site, "the model does not settle: on the way, %s", cause.message);
}

void gest_settle_states(gest_run *run) {
    const size_t size = run->model->dynamics.size;
    double *vectors = gest_allocate(&run->context, 5 * size, sizeof *vectors);
    settler self = {
        run, vectors, vectors + size, vectors + 2 * size, vectors + 3 * size, .noises = vectors + 4 * size};
    const gest_recorder recorder = run->setup.recorder;
    const bool wants_lanes = run->handover.is_wanted;
    run->setup.recorder = (gest_recorder){0};
    run->handover.is_wanted = false;
    run->observer.next = INFINITY;
    run->span.end = INFINITY;
    run->course.warmup = INFINITY;
    run->course.is_settling = true;
    run->signals.skips_statistics = true;
    const bool has_flowed = gest_protect(&run->context, come_to_rest, &self);
    run->setup.recorder = recorder;
    run->handover.is_wanted = wants_lanes;
    gest_free(vectors);
    if (!has_flowed) {
        fail_on_the_way(run);
    }
    if (!self.is_at_rest && *run->setup.interrupt != 0) {
        gest_fail(&run->context, run->model->settle_site, "the run was interrupted before it had settled");
    }
    if (!self.is_at_rest) {
        fail_restless(&self);
    }
}
