// A small stiff problem by CVODE's BDF, with a dense analytic Jacobian. Repeats reuse the solver's memory.
#include "cvode_peer.h"
#include "stiff_problems.h"

#include <string.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

static int rates(UNUSED double time, N_Vector state, N_Vector rate, void *context) {
    const Problem *problem = context;
    problem->rates(NV_DATA_S(state), NV_DATA_S(rate));
    return 0;
}

static int jacobian(UNUSED double time, N_Vector state, UNUSED N_Vector rate, SUNMatrix matrix, void *context,
                    UNUSED N_Vector first, UNUSED N_Vector second, UNUSED N_Vector third) {
    const Problem *problem = context;
    problem->jacobian(NV_DATA_S(state), SM_COLS_D(matrix));
    return 0;
}

static Problem find_problem(const char *name) {
    size_t index = 0;
    while (strcmp(problems[index].name, name) != 0) {
        index++;
        require(index < sizeof problems / sizeof *problems, "there is no such problem");
    }
    return problems[index];
}

static void *prepare(Problem *problem, N_Vector state, double tolerance) {
    void *solver = create_solver(CV_BDF, rates, state, tolerance, tolerance * problem->absolute_share);
    SUNMatrix matrix = SUNDenseMatrix(problem->size, problem->size, state->sunctx);
    check(CVodeSetUserData(solver, problem));
    check(CVodeSetLinearSolver(solver, SUNLinSol_Dense(state, matrix, state->sunctx), matrix));
    check(CVodeSetJacFn(solver, jacobian));
    return solver;
}

static void solve(void *solver, const Problem *problem, N_Vector state) {
    double time = 0;
    memcpy(NV_DATA_S(state), problem->start, (size_t)problem->size * sizeof(double));
    check(CVodeReInit(solver, time, state));
    check(CVode(solver, problem->end, state, &time, CV_NORMAL));
}

int main(int count, char **arguments) {
    require(count == 4, "usage: cvode_stiff PROBLEM TOLERANCE REPEATS");
    Problem problem = find_problem(arguments[1]);
    const long repeats = strtol(arguments[3], NULL, 10);
    double values[MOST_STATES] = {0};
    N_Vector state = N_VMake_Serial(problem.size, values, create_context());
    void *solver = prepare(&problem, state, strtod(arguments[2], NULL));
    const double started = clock_seconds();
    for (long repeat = 0; repeat < repeats; repeat++) {
        solve(solver, &problem, state);
    }
    report(started, values, (size_t)problem.size);
    return 0;
}
