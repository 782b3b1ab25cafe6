// The Brusselator by CVODE's BDF and KLU, with an analytic sparse Jacobian and AMD ordering.
#include "brusselator.h"
#include "cvode_peer.h"

#include <sunlinsol/sunlinsol_klu.h>
#include <sunmatrix/sunmatrix_sparse.h>

enum { ENTRIES_IN_ROW = 6, AMD_ORDERING = 0 };

typedef struct {
    sunindextype *starts;
    sunindextype *columns;
    double *values;
    sunindextype count;
} Rows;

static int rates(UNUSED double time, N_Vector state, N_Vector rate, UNUSED void *context) {
    fill_rates(NV_DATA_S(state), NV_DATA_S(rate));
    return 0;
}

static void add_entry(Rows *rows, int column, double value) {
    rows->columns[rows->count] = column;
    rows->values[rows->count] = value;
    rows->count++;
}

// The row of one species in one cell, given the derivatives of its reaction by itself and by the other.
// The diagonal comes first: KLU matches rows to columns greedily, and any other match gives far more fill.
static void add_row(Rows *rows, int row, int column, int species, double by_own, double by_other) {
    const int cell = cell_at(row, column);
    const int neighbours[] = {cell_at(row - 1, column), cell_at(row, column - 1), cell_at(row, column + 1),
                              cell_at(row + 1, column)};
    const sunindextype diagonal = rows->count;
    rows->starts[cell + species] = diagonal;
    add_entry(rows, cell + species, by_own);
    add_entry(rows, cell + 1 - species, by_other);
    for (size_t index = 0; index < sizeof neighbours / sizeof *neighbours; index++) {
        if (neighbours[index] != cell) {
            add_entry(rows, neighbours[index] + species, diffusion);
            rows->values[diagonal] -= diffusion;
        }
    }
}

static int jacobian(UNUSED double time, N_Vector state, UNUSED N_Vector rate, SUNMatrix matrix,
                    UNUSED void *context, UNUSED N_Vector first, UNUSED N_Vector second,
                    UNUSED N_Vector third) {
    Rows rows = {SM_INDEXPTRS_S(matrix), SM_INDEXVALS_S(matrix), SM_DATA_S(matrix), 0};
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            const double u = NV_Ith_S(state, cell_at(row, column));
            const double v = NV_Ith_S(state, cell_at(row, column) + 1);
            add_row(&rows, row, column, 0, 2 * u * v - 4.4, u * u);
            add_row(&rows, row, column, 1, -u * u, 3.4 - 2 * u * v);
        }
    }
    rows.starts[STATES] = rows.count;
    return 0;
}

static void *prepare(N_Vector state, double tolerance) {
    void *solver = create_solver(CV_BDF, rates, state, tolerance, tolerance);
    SUNMatrix matrix =
        SUNSparseMatrix(STATES, STATES, (sunindextype)ENTRIES_IN_ROW * STATES, CSR_MAT, state->sunctx);
    SUNLinearSolver klu = SUNLinSol_KLU(state, matrix, state->sunctx);
    check(SUNLinSol_KLUSetOrdering(klu, AMD_ORDERING));
    check(CVodeSetLinearSolver(solver, klu, matrix));
    check(CVodeSetJacFn(solver, jacobian));
    return solver;
}

int main(int count, char **arguments) {
    require(count == 2, "usage: cvode_brusselator TOLERANCE");
    const double started = clock_seconds();
    N_Vector state = N_VNew_Serial(STATES, create_context());
    fill_start(NV_DATA_S(state));
    void *solver = prepare(state, strtod(arguments[1], NULL));
    double time = 0;
    check(CVode(solver, end_time, state, &time, CV_NORMAL));
    report_corners(started, NV_DATA_S(state));
    return 0;
}
