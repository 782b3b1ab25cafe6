#include "verify/versions.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_FIXED_TIMES = 500, // each is a clock
    LARGEST_BEARABLE_DENSE = 300,
};

static const double tightening = 1e-3;
// Beyond this, rounding gives a run more error than the tolerance takes away.
static const double tightest_tolerance = 1e-13;

static Code *with_plan(const Code *code, Plan plan, bool may_use_sundials) {
    System *system = duplicate(code->system, sizeof *system);
    system->plan = plan;
    return make_code(system, may_use_sundials, code->diagnostics);
}

// Those of many runs would fill the disk, and keep the runs out of the lanes in which they were made.
Code *first_version(const Code *code, const gest_options *options) {
    Plan plan = code->system->plan;
    const bool is_lone = plan.sweeps.count == 0 && plan.replications <= 1 && options->replications <= 1;
    plan.has_observe &= is_lone || options->out != NULL;
    return with_plan(code, plan, has_sundials());
}

static int compare_times(const void *first, const void *second) {
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

// They lie between the rows, since a value may jump at a row. They are dense where the steps are.
static Expressions times_between_rows(Sheet trajectory, const Plan *plan) {
    const size_t column = find_column(trajectory, plan->sweeps.count, "time");
    VECTOR(double) middles = {0};
    double earlier = INFINITY;
    EACH (row, trajectory.rows) {
        const double time = number_in(cell_at(row, column));
        if (time > earlier) {
            PUSH(middles, earlier + (time - earlier) / 2);
        }
        earlier = time;
    }
    if (middles.count > 1) {
        qsort(middles.items, middles.count, sizeof(double), compare_times);
    }
    const size_t count = middles.count < MOST_FIXED_TIMES ? middles.count : MOST_FIXED_TIMES;
    Expressions times = {0};
    for (size_t number = 1; number <= count; number++) {
        PUSH(times, real_constant(middles.items[number * middles.count / count - 1]));
    }
    return times;
}

Code *version_with_fixed_times(Code *code, const Trial *trial) {
    Plan plan = code->system->plan;
    const Sheet trajectory = trial->sheets[GEST_TRAJECTORY];
    if (!(plan.observes_steps || plan.observes_events) || trajectory.rows.count == 0) {
        return code;
    }
    const Expressions times = times_between_rows(trajectory, &plan);
    if (times.count == 0) {
        return code;
    }
    plan.observes_steps = false;
    plan.observes_events = false;
    plan.observation_times.capacity = plan.observation_times.count;
    PUSH(plan.observation_times, NEW(Timing, .times = times, .span = code->system->span));
    return with_plan(code, plan, has_sundials());
}

static void tighten(Plan *plan) {
    const double tolerance = fmax(plan->relative_tolerance * tightening, tightest_tolerance);
    plan->absolute_tolerance *= fmin(1, tolerance / plan->relative_tolerance);
    plan->relative_tolerance = tolerance;
}

// Without SUNDIALS, `stiff` means Rodas5P at any size, and `auto` does without a stiff method if it must.
static Code *by_method(const Code *code, Method method, bool may_use_sundials) {
    Plan plan = code->system->plan;
    tighten(&plan);
    plan.method = method;
    plan.fixed_step = 0;
    return with_plan(code, plan, may_use_sundials);
}

Code *second_version(const Code *code, const Trial *trial) {
    const bool suits_rodas = code->state_count <= LARGEST_BEARABLE_DENSE;
    if (!has_sundials()) {
        return by_method(code, trial->was_stiff || suits_rodas ? METHOD_STIFF : METHOD_AUTO, false);
    }
    if (!trial->was_stiff) {
        return by_method(code, METHOD_STIFF, true);
    }
    return code->stiff == STEPPER_BDF && suits_rodas ? by_method(code, METHOD_STIFF, false)
                                                     : by_method(code, METHOD_BDF, true);
}
