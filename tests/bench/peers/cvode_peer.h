// Setting CVODE up, in SUNDIALS 6 or 7. The peers are short-lived, and leave its memory to the system.
#ifndef BENCH_CVODE_PEER_H
#define BENCH_CVODE_PEER_H

#include "peer.h"

#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>

#define UNUSED __attribute__((unused))

static inline void check(int status) {
    require(status >= 0, "a call to SUNDIALS failed");
}

static inline SUNContext create_context(void) {
    SUNContext context = NULL;
    check(SUNContext_Create(0, &context));
    return context;
}

static inline void *create_solver(int family, CVRhsFn rates, N_Vector state, double relative_tolerance,
                                  double absolute_tolerance) {
    const long no_limit = -1;
    void *solver = CVodeCreate(family, state->sunctx);
    check(CVodeInit(solver, rates, 0, state));
    check(CVodeSStolerances(solver, relative_tolerance, absolute_tolerance));
    check(CVodeSetMaxNumSteps(solver, no_limit));
    return solver;
}

#endif
