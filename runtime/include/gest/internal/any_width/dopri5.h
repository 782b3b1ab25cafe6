// A step of Dormand and Prince's pair of order 5(4).

// The seventh weight belongs to the rate at the step's end.
GEST_INLINE NUMBER WIDE(dopri5_weigh)(const SOLVER *solver, const EQUATIONS *equations, const double *weights,
                                      size_t state) {
    return WIDE(add_multiple)(WIDE(weigh_stages)(solver, equations, weights, 6, state), weights[6],
                              WIDE(workspace)(solver, equations, GEST_END_RATE)[state]);
}

GEST_INLINE NUMBER WIDE(dopri5_attempt)(SOLVER *solver, const EQUATIONS *equations, NUMBER time,
                                        NUMBER step) {
#pragma GCC unroll 5
    for (int stage = 1; stage < 6; stage++) {
        WIDE(stage)(solver, equations, time + step * gest_dopri5_c[stage], step, gest_dopri5_a[stage], stage);
    }
    WIDE(finish_step)(solver, equations, time, step, gest_dopri5_a[6], 6);
    NUMBER *errors = WIDE(workspace)(solver, equations, GEST_ERROR);
    for (size_t i = 0; i < WIDE(size)(solver, equations); i++) {
        const NUMBER weight = step / WIDE(allowance)(solver, equations, i);
        errors[i] = weight * WIDE(dopri5_weigh)(solver, equations, gest_dopri5_error, i);
    }
    return WIDE(error_norm)(solver, equations);
}

// The dense output is the chord plus s(1 - s)(corrections[0] + s(corrections[1] + (1 - s) corrections[2])).
GEST_INLINE void WIDE(dopri5_corrections)(const SOLVER *solver, const EQUATIONS *equations, size_t state,
                                          NUMBER step, NUMBER corrections[3]) {
    WIDE(hermite_corrections)(solver, equations, state, step, corrections);
    corrections[2] = step * WIDE(dopri5_weigh)(solver, equations, gest_dopri5_dense, state);
}

GEST_INLINE NUMBER WIDE(dopri5_deviation)(const SOLVER *solver, const EQUATIONS *equations, size_t state,
                                          NUMBER step) {
    NUMBER corrections[3];
    WIDE(dopri5_corrections)(solver, equations, state, step, corrections);
    return (WIDE(abs)(corrections[0]) + WIDE(abs)(corrections[1]) + WIDE(abs)(corrections[2]) / 4) / 4;
}
