// Gest's own stepper of order 5 with nothing but error control: no test of bends, no scales and no watch for
// stiffness. Usage: bare_stepper lorenz|neuron END
#include "peer.h"

#include "gest/internal/arithmetic/arithmetic.h"
#include "gest/internal/ode/dopri5.h"

#include <limits.h>
#include <string.h>

enum { MOST_STATES = 4, VECTOR_COUNT = GEST_STAGES + 6 };

// They are read as the program runs, as a model's are.
typedef struct {
    double sigma;
    double r;
    double b;
    double current;
} parameters;

static inline void lorenz(void *user, GEST_UNUSED double time, const double *restrict state,
                          double *restrict rate) {
    const parameters *given = user;
    rate[0] = given->sigma * (state[1] - state[0]);
    rate[1] = given->r * state[0] - state[1] - state[0] * state[2];
    rate[2] = state[0] * state[1] - given->b * state[2];
}

static inline void neuron(void *user, GEST_UNUSED double time, const double *restrict state,
                          double *restrict rate) {
    const parameters *given = user;
    const double v = state[0];
    const double m = state[1];
    const double h = state[2];
    const double n = state[3];
    rate[0] = given->current - 120 * gest_whole_power(m, 3) * h * (v - 50) -
              36 * gest_whole_power(n, 4) * (v + 77) - 0.3 * (v + 54.387);
    rate[1] = 0.1 * (v + 40) / (1 - exp(-(v + 40) / 10)) * (1 - m) - 4 * exp(-(v + 65) / 18) * m;
    rate[2] = 0.07 * exp(-(v + 65) / 20) * (1 - h) - h / (1 + exp(-(v + 35) / 10));
    rate[3] = 0.01 * (v + 55) / (1 - exp(-(v + 55) / 10)) * (1 - n) - 0.125 * exp(-(v + 65) / 80) * n;
}

static const gest_equations lorenz_equations = {3, .derivative = lorenz};
static const gest_equations neuron_equations = {4, .derivative = neuron};

GEST_APART static gest_progress advance_lorenz(gest_solver *solver) {
    return gest_dopri5_advance(solver, &lorenz_equations);
}

GEST_APART static gest_progress advance_neuron(gest_solver *solver) {
    return gest_dopri5_advance(solver, &neuron_equations);
}

static void take_back(gest_solver *solver, const gest_equations *equations) {
    const size_t bytes = equations->size * sizeof(double);
    const double factor = 0.9 * gest_rough_exp2(-gest_rough_log2(solver->error) / 5.1);
    memcpy(gest_workspace(solver, equations, GEST_END_STATE),
           gest_workspace(solver, equations, GEST_START_STATE), bytes);
    memcpy(gest_workspace(solver, equations, GEST_END_RATE), gest_workspace(solver, equations, GEST_STAGES),
           bytes);
    solver->step = (solver->end - solver->start) * gest_lesser(0.9, gest_larger(0.1, factor));
    solver->end = solver->start;
    solver->was_rejected = true;
}

int main(int argument_count, char **arguments) {
    require(argument_count == 3, "usage: bare_stepper lorenz|neuron END");
    static const double starts[2][MOST_STATES] = {{-65, 0.053, 0.596, 0.317}, {-8, 8, 27}};
    const bool is_lorenz = strcmp(arguments[1], "lorenz") == 0;
    const gest_equations *equations = is_lorenz ? &lorenz_equations : &neuron_equations;
    const double end = strtod(arguments[2], NULL);
    const gest_problem problem = {.relative_tolerance = 1e-6};
    parameters given = {10, 28, 8.0 / 3, 10};
    double vectors[VECTOR_COUNT * MOST_STATES] = {0};
    gest_solver solver = {&problem,     .user = &given, .step = 1e-3,      .longest = INFINITY,
                          .limit = end, .pause = end,   .budget = INT_MAX, .vectors = vectors};
    double *state = gest_workspace(&solver, equations, GEST_END_STATE);
    const double started = clock_seconds();
    memcpy(state, starts[is_lorenz], equations->size * sizeof *state);
    equations->derivative(&given, 0, state, gest_workspace(&solver, equations, GEST_END_RATE));
    while ((is_lorenz ? advance_lorenz : advance_neuron)(&solver) == GEST_REJECTED) {
        take_back(&solver, equations);
    }
    report(started, state, equations->size);
    return 0;
}
