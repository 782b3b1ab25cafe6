// Rodas5P for `method auto`, ready made for each small size. Most models never turn stiff, and instantiating
// it with their own equations would double the time that they take to compile.
#include "gest/internal/ode/rodas5p.h"

#include "ode/method.h"

static bool bound_guards(gest_run *run, gest_interval time, const gest_interval *state) {
    return run->model->guard_bounds == NULL || run->model->guard_bounds(run, time, state);
}

static void derivative(gest_run *run, double time, const double *state, double *rate) {
    run->model->dynamics.derivative(run, time, state, rate);
}

#define FOR_SIZE(size)                                                                   \
    static gest_progress advance_##size(gest_run *run) {                                 \
        static const gest_equations equations = {size, false, derivative, bound_guards}; \
        return gest_rodas5p_advance(run, &equations);                                    \
    }

FOR_SIZE(1)
FOR_SIZE(2)
FOR_SIZE(3)
FOR_SIZE(4)
FOR_SIZE(5)
FOR_SIZE(6)
FOR_SIZE(7)
FOR_SIZE(8)

static gest_progress advance_any(gest_run *run) {
    const gest_model *model = run->model;
    const gest_equations equations = {model->dynamics.size, true, gest_solver_evaluate, model->guard_bounds};
    return gest_rodas5p_advance(run, &equations);
}

gest_progress gest_rodas5p_ready_made(gest_run *run) {
    static gest_progress (*const by_size[])(gest_run *) = {
        advance_any, advance_1, advance_2, advance_3, advance_4, advance_5, advance_6, advance_7, advance_8,
    };
    const gest_dynamics *dynamics = &run->model->dynamics;
    return by_size[dynamics->size < sizeof by_size / sizeof *by_size && !dynamics->packs ? dynamics->size
                                                                                         : 0](run);
}
