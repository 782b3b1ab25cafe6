// A step of Dormand and Prince's pair of order 5(4).

// The seventh weight belongs to the rate at the step's end.
GEST_INLINE NUMBER WIDE(dopri5_weigh)(const SOLVER *solver, const EQUATIONS *equations, const double *weights,
                                      size_t state) {
    return WIDE(add_multiple)(WIDE(weigh_stages)(solver, equations, weights, 6, state), weights[6],
                              WIDE(workspace)(solver, equations, GEST_END_RATE)[state]);
}

// The dense output is the secant plus s(1 - s)(corrections[0] + s(corrections[1] + (1 - s) corrections[2])).
GEST_INLINE void WIDE(dopri5_corrections)(const SOLVER *solver, const EQUATIONS *equations, size_t state,
                                          NUMBER step, NUMBER corrections[3]) {
    WIDE(hermite_corrections)(solver, equations, state, step, corrections);
    corrections[2] = step * WIDE(dopri5_weigh)(solver, equations, gest_dopri5_dense, state);
}

// The pair's estimate has zeros, and a step that is far too long for a pulse may fall on one. This second
// estimate carries on the decline of the dense output's terms, from degrees 2 and 4 to degree 6, of which the
// method's quadrature misses a share of 1/900.
typedef struct {
    NUMBER dividend;
    NUMBER divisor; // it is in tolerances, and seldom worth the division
} WIDE(dopri5_estimate);

GEST_INLINE WIDE(dopri5_estimate)
    WIDE(dopri5_second_estimate)(const SOLVER *solver, const EQUATIONS *equations, size_t state,
                                 NUMBER step) {
    NUMBER corrections[3];
    WIDE(dopri5_corrections)(solver, equations, state, step, corrections);
    const NUMBER all = WIDE(abs)(corrections[0]) + WIDE(abs)(corrections[1]) + WIDE(abs)(corrections[2]);
    return (WIDE(dopri5_estimate)){corrections[2] * corrections[2],
                                   900 * all * WIDE(allowance)(solver, equations, state)};
}

// It only ever rejects a step, so the choice of the next one need not wait for it.
GEST_INLINE void WIDE(dopri5_doubt_errors)(SOLVER *solver, const EQUATIONS *equations, NUMBER step) {
    MASK is_doubtful = {0};
    for (size_t i = 0; i < WIDE(size)(solver, equations); i++) {
        const WIDE(dopri5_estimate) second = WIDE(dopri5_second_estimate)(solver, equations, i, step);
        is_doubtful |= second.dividend > second.divisor;
    }
    if (GEST_UNLIKELY(WIDE(any)(is_doubtful))) {
        NUMBER *errors = WIDE(workspace)(solver, equations, GEST_ERROR);
#pragma GCC unroll 1
        for (size_t i = 0; i < WIDE(size)(solver, equations); i++) {
            const WIDE(dopri5_estimate) second = WIDE(dopri5_second_estimate)(solver, equations, i, step);
            errors[i] =
                WIDE(select)(second.dividend > second.divisor,
                             WIDE(abs)(errors[i]) + second.dividend / (second.divisor + DBL_MIN), errors[i]);
        }
    }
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
    if (equations->bends != NULL) {
        WIDE(dopri5_doubt_errors)(solver, equations, step);
    }
    return WIDE(error_norm)(solver, equations);
}

GEST_INLINE NUMBER WIDE(dopri5_deviation)(const SOLVER *solver, const EQUATIONS *equations, size_t state,
                                          NUMBER step) {
    NUMBER corrections[3];
    WIDE(dopri5_corrections)(solver, equations, state, step, corrections);
    return (WIDE(abs)(corrections[0]) + WIDE(abs)(corrections[1]) + WIDE(abs)(corrections[2]) / 4) / 4;
}
