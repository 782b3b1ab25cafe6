// CVODE takes one step at a time. Its root finder is not used: events are located on its dense output.
#include "gest/internal/ode/bdf.h"

#include "ode/bdf_linear.h"
#include "ode/defect.h"
#include "ode/method.h"
#include "ode/packing.h"
#include "ode/recovery.h"
#include "ode/scales.h"

#include <cvode/cvode.h>
#include <cvode/cvode_proj.h>
#include <nvector/nvector_serial.h>
#include <string.h>

enum { HIGHEST_ORDER = 5 };
enum { TRY_SHORTER = 1 };

struct gest_bdf {
    SUNContext context;
    void *cvode;
    N_Vector state;
    N_Vector scratch;
    gest_bdf_linear *linear;
    size_t size;
    bool remembers;
    double origin;     // CVODE counts time from here, so that it can take the short steps of a late start
    double clock;      // where it stands, by that count
    double first_step; // as it was planned
    bool has_met_nan;
};

static int evaluate(sunrealtype time, N_Vector state, N_Vector rate, void *argument) {
    gest_solver *solver = argument;
    double *rates = N_VGetArrayPointer(rate);
    gest_solver_evaluate(solver, solver->bdf->origin + time, N_VGetArrayPointer(state), rates);
    solver->bdf->has_met_nan = !gest_are_finite(rates, solver->size);
    return solver->bdf->has_met_nan ? TRY_SHORTER : 0;
}

static int project(sunrealtype time, N_Vector state, N_Vector correction, GEST_UNUSED sunrealtype tolerance,
                   GEST_UNUSED N_Vector error, void *argument) {
    gest_solver *solver = argument;
    N_VScale(1, state, correction);
    if (solver->problem->project != NULL && !solver->holds_time) {
        gest_packed_project(solver, solver->bdf->origin + time, N_VGetArrayPointer(correction));
    }
    N_VLinearSum(1, correction, -1, state, correction);
    return 0;
}

// A Runge-Kutta method goes on from a result that is better than its estimate. BDF makes all the error that
// it estimates.
static const double usual_share = 0.5;

// CVODE weighs errors before it steps. A state that is near 0 counts at the size that the step will give it.
static int weigh(N_Vector state, N_Vector weights, void *argument) {
    const gest_solver *solver = argument;
    const double *values = N_VGetArrayPointer(state);
    const double *earlier = gest_vector_of(solver, GEST_POINT);
    const double *floors = gest_vector_of(solver, GEST_FLOOR);
    double *entries = N_VGetArrayPointer(weights);
    for (size_t i = 0; i < solver->size; i++) {
        const double size = gest_larger(fabs(values[i]), fabs(2 * values[i] - earlier[i]));
        const double noise = solver->scales->noises[gest_state_at(solver, i)];
        const double least =
            gest_lesser(gest_least_tolerance, solver->problem->relative_tolerance) * size + noise;
        const double allowance = solver->problem->relative_tolerance * size + floors[i];
        entries[i] = 1 / gest_larger(usual_share * solver->tolerance_share * allowance, least);
    }
    return 0;
}

// In the place of CVODE's root mean square, in which one state's error could hide among many quiet ones.
static sunrealtype largest_weighted(N_Vector vector, N_Vector weights) {
    const double *values = NV_DATA_S(vector);
    const double *factors = NV_DATA_S(weights);
    double largest = 0;
    double poison = 0;
    for (sunindextype i = 0; i < NV_LENGTH_S(vector); i++) {
        largest = gest_larger(fabs(values[i] * factors[i]), largest);
        poison += 0 * values[i];
    }
    return largest + poison;
}

static void release(gest_solver *solver) {
    struct gest_bdf *bdf = solver->bdf;
    if (bdf == NULL) {
        return;
    }
    CVodeFree(&bdf->cvode);
    gest_bdf_linear_release(bdf->linear);
    N_VDestroy(bdf->scratch);
    N_VDestroy(bdf->state);
    SUNContext_Free(&bdf->context);
    gest_free(bdf);
    solver->bdf = NULL;
}

// Failures are reported in the model's terms, so CVODE's own messages are turned off.
static bool create_context(struct gest_bdf *bdf) {
#if SUNDIALS_VERSION_MAJOR >= 7
    return SUNContext_Create(SUN_COMM_NULL, &bdf->context) == 0 &&
           SUNContext_ClearErrHandlers(bdf->context) == 0 &&
           (bdf->cvode = CVodeCreate(CV_BDF, bdf->context)) != NULL;
#else
    return SUNContext_Create(NULL, &bdf->context) == 0 &&
           (bdf->cvode = CVodeCreate(CV_BDF, bdf->context)) != NULL && CVodeSetErrFile(bdf->cvode, NULL) == 0;
#endif
}

static bool create_parts(gest_solver *solver, struct gest_bdf *bdf) {
    const sunindextype size = (sunindextype)bdf->size;
    bdf->state = N_VMake_Serial(size, gest_vector_of(solver, GEST_END_STATE), bdf->context);
    bdf->scratch = N_VMake_Serial(size, gest_vector_of(solver, GEST_ERROR), bdf->context);
    bdf->linear = gest_bdf_linear_create(solver, &bdf->origin);
    if (bdf->state == NULL || bdf->scratch == NULL) {
        return false;
    }
    bdf->state->ops->nvwrmsnorm = largest_weighted;
    return CVodeInit(bdf->cvode, evaluate, 0, bdf->state) == 0 && CVodeSetUserData(bdf->cvode, solver) == 0 &&
           CVodeWFtolerances(bdf->cvode, weigh) == 0 &&
           gest_bdf_linear_attach(bdf->linear, bdf->cvode, bdf->context);
}

// The vector GEST_POINT holds the states of a step ago. At first that is a step of the same length backwards.
static void start_afresh(gest_solver *solver, struct gest_bdf *bdf, double time, double step) {
    for (size_t i = 0; i < solver->size; i++) {
        gest_vector_of(solver, GEST_POINT)[i] =
            gest_vector_of(solver, GEST_END_STATE)[i] - step * gest_vector_of(solver, GEST_END_RATE)[i];
    }
    CVodeReInit(bdf->cvode, 0, bdf->state);
    CVodeSetInitStep(bdf->cvode, step);
    if (solver->problem->project != NULL) {
        CVodeSetProjFn(bdf->cvode, project);
        CVodeSetProjErrEst(bdf->cvode, false);
    }
    bdf->origin = time;
    bdf->clock = 0;
    bdf->first_step = step;
    bdf->remembers = true;
}

static struct gest_bdf *prepare(gest_solver *solver, double time, double longest) {
    if (solver->bdf == NULL || solver->bdf->size != solver->size) {
        release(solver);
        solver->bdf = gest_allocate(solver->context, 1, sizeof *solver->bdf);
        solver->bdf->size = solver->size;
        if (!create_context(solver->bdf) || !create_parts(solver, solver->bdf)) {
            gest_fail_memory(solver->context);
        }
    }
    struct gest_bdf *bdf = solver->bdf;
    // CVODE does not step to a stop within 100 roundings of its clock, but extrapolates. So that is set back
    // in good time.
    if (bdf->remembers && gest_lesser(solver->step, longest) > gest_other_scale * DBL_EPSILON * bdf->clock) {
        memcpy(gest_vector_of(solver, GEST_POINT), gest_vector_of(solver, GEST_START_STATE),
               solver->size * sizeof(double));
    } else {
        start_afresh(solver, bdf, time,
                     gest_lesser(gest_lesser(solver->step, longest), solver->limit - time));
    }
    CVodeSetMaxStep(bdf->cvode, isfinite(longest) ? longest : 0);
    return bdf;
}

static void forget(gest_solver *solver) {
    if (solver->bdf != NULL) {
        solver->bdf->remembers = false;
    }
}

static long failed_steps(const struct gest_bdf *bdf) {
    long by_error = 0;
    long by_iteration = 0;
    CVodeGetNumErrTestFails(bdf->cvode, &by_error);
    CVodeGetNumStepSolveFails(bdf->cvode, &by_iteration);
    return by_error + by_iteration;
}

static void note_failure(gest_solver *solver, const struct gest_bdf *bdf) {
    CVodeGetEstLocalErrors(bdf->cvode, bdf->scratch);
    solver->error = bdf->has_met_nan ? NAN : DBL_MAX;
    for (size_t i = 0; i < solver->size; i++) {
        gest_vector_of(solver, GEST_ERROR)[i] /= gest_allowance_of(solver, i);
    }
}

// Takes one step, no further than `stop` by CVODE's clock. Returns its length, or 0 if CVODE has given up.
static double take_step(gest_solver *solver, struct gest_bdf *bdf, double stop) {
    const long failed_before = failed_steps(bdf);
    memcpy(gest_vector_of(solver, GEST_START_STATE), gest_vector_of(solver, GEST_END_STATE),
           solver->size * sizeof(double));
    CVodeSetStopTime(bdf->cvode, stop);
    const int outcome = CVode(bdf->cvode, stop, bdf->state, &bdf->clock, CV_ONE_STEP);
    solver->effort.rejections += (uint64_t)(failed_steps(bdf) - failed_before);
    if (outcome == CV_MEM_FAIL) {
        gest_fail_memory(solver->context);
    }
    double step = 0;
    CVodeGetCurrentStep(bdf->cvode, &step);
    solver->step = outcome >= 0 || (step > 0 && step < solver->step) ? step : solver->step;
    if (outcome < 0) {
        note_failure(solver, bdf);
        return 0;
    }
    CVodeGetLastStep(bdf->cvode, &step);
    return step;
}

// The weights of a first step allow for the change over all of its planned length.
static bool was_weighed_too_lightly(const struct gest_bdf *bdf, double length) {
    return bdf->clock == length && gest_most_excess * length < bdf->first_step;
}

static double stride(gest_solver *solver, double time, double room) {
    struct gest_bdf *bdf = prepare(solver, time, room);
    const double length = take_step(solver, bdf, bdf->clock + room);
    if (length == 0 || was_weighed_too_lightly(bdf, length)) {
        gest_take_back(solver);
        solver->step = length > 0 ? length : solver->step / 10;
        return 0;
    }
    return length;
}

// A step has no stages. One that is far longer than all before it would pass a pulse that is 0 at both its
// ends, so the equations are asked within it.
static bool has_passed_blindly(gest_solver *solver, const struct gest_bdf *bdf, double length) {
    if (length <= gest_most_excess * (bdf->clock - length)) {
        return false;
    }
    solver->error = gest_error_by_defect(solver);
    return solver->error > gest_most_excess;
}

gest_progress gest_bdf_advance(gest_solver *solver) {
    struct gest_bdf *bdf = prepare(solver, solver->end, solver->longest);
    solver->start = solver->end;
    if (bdf->origin + bdf->clock != solver->end) {
        bdf->origin = solver->end - bdf->clock; // after a sprint, or an end that was moved to the limit
    }
    const double length = take_step(solver, bdf, gest_lesser(solver->limit - bdf->origin, DBL_MAX));
    if (length == 0) {
        return GEST_REJECTED;
    }
    const double end = bdf->origin + bdf->clock;
    solver->end = end + gest_slack(end) >= solver->limit ? solver->limit : end;
    if (solver->end == solver->start || was_weighed_too_lightly(bdf, length)) {
        solver->error = 1;
        solver->step = length;
        return GEST_REJECTED;
    }
    if (has_passed_blindly(solver, bdf, length)) {
        return GEST_REJECTED;
    }
    solver->effort.steps++;
    return gest_screen_step(solver);
}

// The first step is a straight line, which would hide that a ball leaves the floor before it returns. The
// parabola that starts at the true rate differs from it by no more than the step's error.
static void curve_first_step(gest_solver *solver) {
    const double *start_rate = gest_vector_of(solver, GEST_END_RATE); // CVODE does not move it on
    const double step = solver->end - solver->start;
    solver->degree = 2;
    for (size_t i = 0; i < solver->size; i++) {
        const double change =
            gest_vector_of(solver, GEST_END_STATE)[i] - gest_vector_of(solver, GEST_START_STATE)[i];
        solver->dense[2 * solver->problem->size + i] = change - step * start_rate[i];
    }
}

// CVODE's polynomial is a Taylor series about the step's end; this moves it to the start.
static void write_dense(gest_solver *solver) {
    const struct gest_bdf *bdf = solver->bdf;
    const size_t capacity = solver->problem->size;
    const double *derivatives = N_VGetArrayPointer(bdf->scratch);
    long steps = 0;
    CVodeGetNumSteps(bdf->cvode, &steps);
    if (steps == 1) {
        curve_first_step(solver);
        return;
    }
    CVodeGetLastOrder(bdf->cvode, &solver->degree);
    double scale = solver->end - solver->start;
    for (int k = 2; k <= solver->degree; k++) {
        scale *= (solver->end - solver->start) / k;
        CVodeGetDky(bdf->cvode, bdf->clock, k, bdf->scratch);
        memset(&solver->dense[(size_t)k * capacity], 0, solver->size * sizeof(double));
        double weight = scale; // times the coefficient of s^j in (s - 1)^k
        for (int j = k; j >= 2; j--) {
            for (size_t i = 0; i < solver->size; i++) {
                solver->dense[(size_t)j * capacity + i] += weight * derivatives[i];
            }
            weight *= -(double)j / (k - j + 1);
        }
    }
}

const gest_method gest_bdf = {
    .name = "BDF (CVODE with KLU)",
    .order = 1, // as it starts
    .degree = HIGHEST_ORDER,
    .vector_count = GEST_STAGES + 1,
    .is_multistep = true,
    .write_dense = write_dense,
    .step_cost = 16,
    .warm_up = 96,
    .stride = stride,
    .forget = forget,
    .release = release,
};
