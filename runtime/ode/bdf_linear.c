#include "ode/bdf_linear.h"

#include "ode/jacobian.h"

#include <klu.h>
#include <string.h>

struct gest_bdf_linear {
    gest_solver *solver;
    const double *origin; // of CVODE's time
    SUNMatrix handle;     // CVODE wants a matrix, but only passes it on
    SUNLinearSolver method;
    double jacobian_gamma; // in proportion to the step when the Jacobian was evaluated

    // The matrix, by rows. KLU reads it by columns, and so factors its transpose.
    int64_t *starts;
    int64_t *columns;
    double *values;
    size_t capacity;
    uint64_t pattern; // a hash of where it has entries
    double *unknowns;

    klu_l_common options;
    klu_l_symbolic *ordering;
    klu_l_numeric *factors;
};

static void make_room(gest_bdf_linear *linear) {
    gest_context *context = linear->solver->context;
    const size_t room = linear->solver->jacobian->count + gest_unknown_count(linear->solver);
    if (room > linear->capacity) {
        linear->columns = gest_resize(context, linear->columns, room, sizeof *linear->columns);
        linear->values = gest_resize(context, linear->values, room, sizeof *linear->values);
        linear->capacity = room;
    }
}

// A state's row is that of I - gamma J, and a term's says that it changes as what it reads does. Each has its
// diagonal first, which is the entry that KLU then takes for the diagonal. Returns a hash of the pattern.
static uint64_t fill_matrix(gest_bdf_linear *linear, double gamma) {
    const gest_solver *solver = linear->solver;
    const size_t size = gest_unknown_count(solver);
    uint64_t pattern = size;
    int64_t count = 0;
    for (size_t i = 0; i < size; i++) {
        const gest_row row = gest_row_of(solver, i);
        const double factor = i < solver->size ? -gamma : -1;
        const int64_t diagonal = count++;
        linear->starts[i] = diagonal;
        linear->columns[diagonal] = (int64_t)i;
        linear->values[diagonal] = 1;
        for (size_t index = row.first; index < row.end; index++) {
            const gest_entry entry = solver->jacobian->entries[index];
            if (entry.column == i) {
                linear->values[diagonal] += factor * entry.value;
                continue;
            }
            linear->columns[count] = (int64_t)entry.column;
            linear->values[count++] = factor * entry.value;
            pattern = (pattern ^ (pattern >> 29) ^ (i << 32 | entry.column)) * 0x9E3779B97F4A7C15U;
        }
    }
    linear->starts[size] = count;
    return pattern;
}

static void forget_pattern(gest_bdf_linear *linear) {
    klu_l_free_numeric(&linear->factors, &linear->options);
    klu_l_free_symbolic(&linear->ordering, &linear->options);
}

static int set_up_system(sunrealtype time, N_Vector state, GEST_UNUSED N_Vector rate, SUNMatrix handle,
                         sunbooleantype may_reuse, sunbooleantype *is_fresh, sunrealtype gamma,
                         GEST_UNUSED void *argument, GEST_UNUSED N_Vector first_scratch,
                         GEST_UNUSED N_Vector second_scratch, GEST_UNUSED N_Vector third_scratch) {
    gest_bdf_linear *linear = handle->content;
    // A Jacobian from a far stiffer moment damps every correction, and so makes any guess seem converged.
    *is_fresh = !may_reuse || gamma > 30 * linear->jacobian_gamma;
    if (*is_fresh) {
        linear->jacobian_gamma = gamma;
        gest_evaluate_jacobian(linear->solver, *linear->origin + time, N_VGetArrayPointer(state));
    }
    make_room(linear);
    const uint64_t pattern = fill_matrix(linear, gamma);
    if (pattern != linear->pattern) {
        forget_pattern(linear);
        linear->pattern = pattern;
    }
    return 0;
}

// A pivot of 0 makes CVODE try a shorter step, which moves every pivot towards 1.
static int factor(SUNLinearSolver method, GEST_UNUSED SUNMatrix handle) {
    enum { RECOVERABLE = 1 };
    gest_bdf_linear *linear = method->content;
    klu_l_common *options = &linear->options;
    if (linear->ordering == NULL) {
        linear->ordering = klu_l_analyze((int64_t)gest_unknown_count(linear->solver), linear->starts,
                                         linear->columns, options);
    }
    if (linear->factors != NULL) {
        klu_l_refactor(linear->starts, linear->columns, linear->values, linear->ordering, linear->factors,
                       options);
    } else if (linear->ordering != NULL) {
        linear->factors =
            klu_l_factor(linear->starts, linear->columns, linear->values, linear->ordering, options);
    }
    if (options->status < KLU_OK) {
        gest_fail_memory(linear->solver->context);
    }
    return options->status == KLU_OK ? 0 : RECOVERABLE;
}

static int solve(SUNLinearSolver method, GEST_UNUSED SUNMatrix handle, N_Vector solution, N_Vector right_side,
                 GEST_UNUSED sunrealtype tolerance) {
    gest_bdf_linear *linear = method->content;
    const size_t states = linear->solver->size;
    const int64_t size = linear->ordering->n;
    memcpy(linear->unknowns, N_VGetArrayPointer(right_side), states * sizeof(double));
    memset(linear->unknowns + states, 0, ((size_t)size - states) * sizeof(double));
    const bool is_solved =
        klu_l_tsolve(linear->ordering, linear->factors, size, 1, linear->unknowns, &linear->options);
    memcpy(N_VGetArrayPointer(solution), linear->unknowns, states * sizeof(double));
    return is_solved ? 0 : -1;
}

static SUNLinearSolver_Type type_of(GEST_UNUSED SUNLinearSolver method) {
    return SUNLINEARSOLVER_DIRECT;
}

gest_bdf_linear *gest_bdf_linear_create(gest_solver *solver, const double *origin) {
    enum { NO_SCALING = -1 };
    const size_t most_unknowns = solver->size + solver->problem->term_count;
    gest_bdf_linear *linear = gest_allocate(solver->context, 1, sizeof *linear);
    linear->solver = solver;
    linear->origin = origin;
    linear->starts = gest_allocate(solver->context, most_unknowns + 1, sizeof *linear->starts);
    linear->unknowns = gest_allocate(solver->context, most_unknowns, sizeof *linear->unknowns);
    klu_l_defaults(&linear->options);
    // Every pivot is on the diagonal, for the reasons in lu.h. KLU's test for leaving it would depend on the
    // units, and what rounding that costs, the Newton iteration makes good.
    linear->options.tol = 0;
    linear->options.scale = NO_SCALING;
    return linear;
}

bool gest_bdf_linear_attach(gest_bdf_linear *linear, void *cvode, SUNContext context) {
    linear->handle = SUNMatNewEmpty(context);
    linear->method = SUNLinSolNewEmpty(context);
    if (linear->handle == NULL || linear->method == NULL) {
        return false;
    }
    linear->handle->content = linear;
    linear->method->content = linear;
    linear->method->ops->gettype = type_of;
    linear->method->ops->setup = factor;
    linear->method->ops->solve = solve;
    return CVodeSetLinearSolver(cvode, linear->method, linear->handle) == 0 &&
           CVodeSetLinSysFn(cvode, set_up_system) == 0;
}

void gest_bdf_linear_release(gest_bdf_linear *linear) {
    if (linear == NULL) {
        return;
    }
    forget_pattern(linear);
    SUNLinSolFreeEmpty(linear->method);
    SUNMatFreeEmpty(linear->handle);
    gest_free(linear->starts);
    gest_free(linear->columns);
    gest_free(linear->values);
    gest_free(linear->unknowns);
    gest_free(linear);
}
