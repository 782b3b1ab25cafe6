// A bouncing ball with air drag, by CVODE's root finder. It is not stiff, so it takes Adams's methods with
// fixed-point iteration, as CVODE's manual advises.
#include "cvode_peer.h"

#include <math.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

enum { HEIGHT, SPEED, STATES };

static int rates(UNUSED double time, N_Vector state, N_Vector rate, UNUSED void *context) {
    const double speed = NV_Ith_S(state, SPEED);
    NV_Ith_S(rate, HEIGHT) = speed;
    NV_Ith_S(rate, SPEED) = -9.81 - 0.002 * speed * fabs(speed);
    return 0;
}

static int height(UNUSED double time, N_Vector state, double *guards, UNUSED void *context) {
    guards[0] = NV_Ith_S(state, HEIGHT);
    return 0;
}

static void *prepare(N_Vector state, double tolerance) {
    int falling = -1;
    void *solver = create_solver(CV_ADAMS, rates, state, tolerance, tolerance);
    check(CVodeSetNonlinearSolver(solver, SUNNonlinSol_FixedPoint(state, 0, state->sunctx)));
    check(CVodeRootInit(solver, 1, height));
    check(CVodeSetRootDirection(solver, &falling));
    return solver;
}

static void solve(void *solver, N_Vector state) {
    const double end = 1000;
    double time = 0;
    NV_Ith_S(state, HEIGHT) = 10;
    NV_Ith_S(state, SPEED) = 0;
    for (;;) {
        check(CVodeReInit(solver, time, state));
        const int status = CVode(solver, end, state, &time, CV_NORMAL);
        check(status);
        if (status != CV_ROOT_RETURN) {
            return;
        }
        NV_Ith_S(state, SPEED) *= -1;
    }
}

int main(int count, char **arguments) {
    require(count == 3, "usage: cvode_ball TOLERANCE REPEATS");
    const long repeats = strtol(arguments[2], NULL, 10);
    double values[STATES] = {0};
    N_Vector state = N_VMake_Serial(STATES, values, create_context());
    void *solver = prepare(state, strtod(arguments[1], NULL));
    const double started = clock_seconds();
    for (long repeat = 0; repeat < repeats; repeat++) {
        solve(solver, state);
    }
    report(started, values, STATES);
    return 0;
}
