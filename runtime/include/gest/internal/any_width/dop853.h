// A step of Dormand and Prince's method of order 8.

// As the step nears the limit of stability, the dense output magnifies the error of a fast mode some
// fortyfold. The last stage and the step's end are two points at one time, so their rates show how near it
// is.
GEST_INLINE NUMBER WIDE(dop853_magnification)(NUMBER apart, NUMBER rates_apart) {
    const NUMBER nearness = WIDE(lesser)(rates_apart / (3 * apart + DBL_MIN), WIDE(constant)(2));
    const NUMBER cube = nearness * nearness * nearness;
    return 1 + cube * cube;
}

// The estimates of orders 5 and 3 are combined into one that behaves like order 8.
GEST_INLINE NUMBER WIDE(dop853_error)(SOLVER *solver, const EQUATIONS *equations, NUMBER step) {
    NUMBER *errors = WIDE(workspace)(solver, equations, GEST_ERROR);
    const NUMBER *last_point = WIDE(workspace)(solver, equations, GEST_POINT);
    const NUMBER *last_rate = WIDE(workspace)(solver, equations, GEST_STAGES + GEST_DOP853_STAGES - 1);
    NUMBER third = {0};
    NUMBER apart = {0};
    NUMBER rates_apart = {0};
    for (size_t i = 0; i < WIDE(size)(solver, equations); i++) {
        const NUMBER weight = step / WIDE(allowance)(solver, equations, i);
        errors[i] = weight * WIDE(weigh_stages)(solver, equations, gest_dop853_e5, GEST_DOP853_STAGES, i);
        const NUMBER rough =
            weight * WIDE(weigh_stages)(solver, equations, gest_dop853_e3, GEST_DOP853_STAGES, i);
        third = WIDE(larger)(third, WIDE(abs)(rough));
        apart += weight * WIDE(abs)(WIDE(workspace)(solver, equations, GEST_END_STATE)[i] - last_point[i]);
        rates_apart +=
            weight * WIDE(abs)(WIDE(workspace)(solver, equations, GEST_END_RATE)[i] - last_rate[i]);
    }
    const NUMBER fifth = WIDE(error_norm)(solver, equations);
    return WIDE(dop853_magnification)(apart, step * rates_apart) * fifth * fifth /
           WIDE(sqrt)(fifth * fifth + 0.01 * third * third + DBL_MIN);
}

GEST_INLINE NUMBER WIDE(dop853_attempt)(SOLVER *solver, const EQUATIONS *equations, NUMBER time,
                                        NUMBER step) {
    for (int stage = 1; stage < GEST_DOP853_STAGES; stage++) {
        WIDE(stage)(solver, equations, time + step * gest_dop853_c[stage], step, gest_dop853_a[stage], stage);
    }
    WIDE(finish_step)(solver, equations, time, step, gest_dop853_a[GEST_DOP853_STAGES], GEST_DOP853_STAGES);
    return WIDE(dop853_error)(solver, equations, step);
}

// The dense output costs three more stages, so guards are first tried on this bound. A curve strays from
// its secant by at most half the step times the spread of its slope; the stages' spread is taken, doubled.
GEST_INLINE NUMBER WIDE(dop853_deviation)(const SOLVER *solver, const EQUATIONS *equations, size_t state,
                                          NUMBER step) {
    const NUMBER change = WIDE(change)(solver, equations, state);
    NUMBER spread = WIDE(abs)(step * WIDE(workspace)(solver, equations, GEST_END_RATE)[state] - change);
    for (size_t stage = 0; stage < GEST_DOP853_STAGES; stage++) {
        const NUMBER rate = WIDE(workspace)(solver, equations, GEST_STAGES + stage)[state];
        spread = WIDE(larger)(spread, WIDE(abs)(step * rate - change));
    }
    return spread;
}

// The last ordinary stage's point is still wanted for the estimate of stiffness, so these have their own.
GEST_INLINE void WIDE(dop853_extra_stages)(SOLVER *solver, const EQUATIONS *equations, NUMBER time,
                                           NUMBER step) {
    const NUMBER *start = WIDE(workspace)(solver, equations, GEST_START_STATE);
    NUMBER *point = WIDE(workspace)(solver, equations, GEST_DOP853_EXTRA_POINT);
    NUMBER *end_stage = WIDE(workspace)(solver, equations, GEST_STAGES + GEST_DOP853_STAGES);
    for (size_t i = 0; i < WIDE(size)(solver, equations); i++) {
        end_stage[i] = WIDE(workspace)(solver, equations, GEST_END_RATE)[i];
    }
#pragma GCC unroll 1
    for (int stage = GEST_DOP853_STAGES + 1; stage < GEST_DOP853_ALL_STAGES; stage++) {
        for (size_t i = 0; i < WIDE(size)(solver, equations); i++) {
            point[i] =
                start[i] + step * WIDE(weigh_stages)(solver, equations, gest_dop853_a[stage], stage, i);
        }
        const NUMBER stage_time = time + step * gest_dop853_c[stage];
        WIDE(evaluate)(solver, equations, stage_time, GEST_DOP853_EXTRA_POINT, GEST_STAGES + (size_t)stage);
    }
}

// The dense output is the secant plus s r (c0 + s (c1 + r (c2 + s (c3 + r (c4 + s c5))))), where r is 1 - s.
GEST_INLINE void WIDE(dop853_corrections)(const SOLVER *solver, const EQUATIONS *equations, size_t state,
                                          NUMBER step, NUMBER corrections[GEST_DOP853_CORRECTIONS]) {
    WIDE(hermite_corrections)(solver, equations, state, step, corrections);
    for (int j = 2; j < GEST_DOP853_CORRECTIONS; j++) {
        const NUMBER term =
            step * WIDE(weigh_stages)(solver, equations, gest_dop853_d[j - 2], GEST_DOP853_ALL_STAGES, state);
        // An extra stage outside the equations' domain leaves Hermite's cubic.
        corrections[j] = WIDE(select)(WIDE(abs)(term) < INFINITY, term, WIDE(constant)(0));
    }
}
