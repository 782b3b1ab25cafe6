// Rodas5P for `method auto`, ready made for each small size. Most models never turn stiff, and instantiating
// it with their own equations would double the time that they take to compile.
#include "gest/internal/ode/rodas5p.h"

#include "ode/method.h"

#define FOR_SIZE(size)                                                                                 \
    static gest_progress advance_##size(gest_solver *solver) {                                         \
        const gest_problem *problem = solver->problem;                                                 \
        const gest_equations equations = {size,           false, problem->derivative, problem->bounds, \
                                          problem->bends, false};                                      \
        return gest_rodas5p_advance(solver, &equations);                                               \
    }

FOR_SIZE(1)
FOR_SIZE(2)
FOR_SIZE(3)
FOR_SIZE(4)
FOR_SIZE(5)
FOR_SIZE(6)
FOR_SIZE(7)
FOR_SIZE(8)

static gest_progress advance_any(gest_solver *solver) {
    const gest_equations equations = gest_equations_of(solver);
    return gest_rodas5p_advance(solver, &equations);
}

gest_progress gest_rodas5p_ready_made(gest_solver *solver) {
    static gest_progress (*const by_size[])(gest_solver *) = {
        advance_any, advance_1, advance_2, advance_3, advance_4, advance_5, advance_6, advance_7, advance_8,
    };
    const gest_problem *problem = solver->problem;
    const bool is_small = problem->size < sizeof by_size / sizeof *by_size && !problem->packs;
    return by_size[is_small ? problem->size : 0](solver);
}
