// The stages and the error norm of a Runge-Kutta step.

// The sum of weights[j] * entries[j * stride].
GEST_INLINE NUMBER WIDE(weigh)(const NUMBER *entries, size_t stride, const double *weights, int count) {
    NUMBER sum = weights[0] * entries[0];
    for (int j = 1; j < count; j++) {
        sum = WIDE(add_multiple)(sum, weights[j], entries[(size_t)j * stride]);
    }
    return sum;
}

GEST_INLINE NUMBER WIDE(weigh_stages)(const SOLVER *solver, const EQUATIONS *equations, const double *weights,
                                      int count, size_t state) {
    const NUMBER *stages = WIDE(workspace)(solver, equations, GEST_STAGES);
    return WIDE(weigh)(&stages[state], equations->size, weights, count);
}

// target = start state + step * weighted stages
GEST_INLINE void WIDE(combine)(SOLVER *solver, const EQUATIONS *equations, size_t target, NUMBER step,
                               const double *weights, int count) {
    NUMBER *points = WIDE(workspace)(solver, equations, target);
    for (size_t i = 0; i < WIDE(size)(solver, equations); i++) {
        // A small system waits for each stage in turn, so the newest enters by the very last operation.
        NUMBER older = WIDE(workspace)(solver, equations, GEST_START_STATE)[i];
        if (count > 1) {
            older =
                WIDE(multiply_add)(step, WIDE(weigh_stages)(solver, equations, weights, count - 1, i), older);
        }
        const NUMBER newest = WIDE(workspace)(solver, equations, GEST_STAGES + (size_t)count - 1)[i];
        points[i] = WIDE(multiply_add)(step * weights[count - 1], newest, older);
    }
}

// Works a stage out from those before it.
GEST_INLINE void WIDE(stage)(SOLVER *solver, const EQUATIONS *equations, NUMBER time, NUMBER step,
                             const double *weights, int stage) {
    WIDE(combine)(solver, equations, GEST_POINT, step, weights, stage);
    WIDE(evaluate)(solver, equations, time, GEST_POINT, GEST_STAGES + (size_t)stage);
}

// Works the step's end out from all its stages.
GEST_INLINE void WIDE(finish_step)(SOLVER *solver, const EQUATIONS *equations, NUMBER time, NUMBER step,
                                   const double *weights, int count) {
    WIDE(combine)(solver, equations, GEST_END_STATE, step, weights, count);
    WIDE(evaluate)(solver, equations, time + step, GEST_END_STATE, GEST_END_RATE);
}

GEST_INLINE NUMBER WIDE(change)(const SOLVER *solver, const EQUATIONS *equations, size_t state) {
    return WIDE(workspace)(solver, equations, GEST_END_STATE)[state] -
           WIDE(workspace)(solver, equations, GEST_START_STATE)[state];
}

// Hermite's cubic through a step's ends is the secant plus s(1 - s)(corrections[0] + s corrections[1]).
GEST_INLINE void WIDE(hermite_corrections)(const SOLVER *solver, const EQUATIONS *equations, size_t state,
                                           NUMBER step, NUMBER corrections[2]) {
    const NUMBER change = WIDE(change)(solver, equations, state);
    corrections[0] = step * WIDE(workspace)(solver, equations, GEST_STAGES)[state] - change;
    corrections[1] =
        change - step * WIDE(workspace)(solver, equations, GEST_END_RATE)[state] - corrections[0];
}

// The error that one state may have in this step.
GEST_INLINE NUMBER WIDE(allowance)(const SOLVER *solver, const EQUATIONS *equations, size_t state) {
    const NUMBER first = WIDE(workspace)(solver, equations, GEST_START_STATE)[state];
    const NUMBER last = WIDE(workspace)(solver, equations, GEST_END_STATE)[state];
    return WIDE(add_multiple)(WIDE(workspace)(solver, equations, GEST_FLOOR)[state],
                              WIDE(relative_tolerance)(solver, equations),
                              WIDE(larger)(WIDE(abs)(first), WIDE(abs)(last)));
}

// Beyond a guard a frozen branch may carry a state far past any size that it really has, and its allowance
// with it. This says whether the step's error, and its rounding, would also do for a step that ended at
// `value`.
GEST_INLINE MASK WIDE(is_accurate_at)(const SOLVER *solver, const EQUATIONS *equations, size_t state,
                                      NUMBER value, NUMBER error, NUMBER reach) {
    const NUMBER first = WIDE(abs)(WIDE(workspace)(solver, equations, GEST_START_STATE)[state]);
    const NUMBER last = WIDE(abs)(WIDE(workspace)(solver, equations, GEST_END_STATE)[state]);
    const NUMBER allowance = WIDE(add_multiple)(WIDE(workspace)(solver, equations, GEST_FLOOR)[state],
                                                WIDE(relative_tolerance)(solver, equations),
                                                WIDE(larger)(first, WIDE(abs)(value)));
    const NUMBER share = WIDE(lesser)(WIDE(abs)(error), WIDE(constant)(1));
    return reach * (share * WIDE(allowance)(solver, equations, state) + gest_instant_width * last) <=
           gest_most_excess * allowance;
}

// The largest entry of the error vector, or NaN if anything at the step's end is not finite. The largest
// and not the mean: no state's error hides among many quiet ones.
GEST_INLINE NUMBER WIDE(error_norm)(const SOLVER *solver, const EQUATIONS *equations) {
    NUMBER largest = {0};
    NUMBER poison = {0};
    for (size_t i = 0; i < WIDE(size)(solver, equations); i++) {
        const NUMBER error = WIDE(abs)(WIDE(workspace)(solver, equations, GEST_ERROR)[i]);
        const NUMBER last = WIDE(workspace)(solver, equations, GEST_END_STATE)[i];
        largest = WIDE(larger)(largest, error);
        poison += 0 * (error + last + WIDE(workspace)(solver, equations, GEST_END_RATE)[i]);
    }
    // A branch, so that the choice of the next step need not wait for the poison.
    return GEST_UNLIKELY(WIDE(any)(poison != 0)) ? largest + poison : largest;
}

// The dense output is the secant plus s(1 - s) times at most four deviations, so a secant that is steep
// enough keeps it between its ends. The start is exact, which spares a search for a guard that has just
// switched.
GEST_INLINE INTERVAL WIDE(range_of_step)(const SOLVER *solver, const EQUATIONS *equations, size_t state,
                                         NUMBER deviation) {
    const NUMBER first = WIDE(workspace)(solver, equations, GEST_START_STATE)[state];
    const NUMBER last = WIDE(workspace)(solver, equations, GEST_END_STATE)[state];
    const NUMBER rounding = gest_worst_rounding * (WIDE(abs)(first) + WIDE(abs)(last) + deviation);
    const NUMBER margin = deviation + rounding;
    const MASK is_steep = WIDE(abs)(last - first) > 5 * margin;
    const NUMBER at_first = WIDE(select)(is_steep, WIDE(constant)(0), margin);
    const NUMBER at_last = WIDE(select)(is_steep, rounding, margin);
    return (INTERVAL){WIDE(lesser)(first - at_first, last - at_last),
                      WIDE(larger)(first + at_first, last + at_last)};
}
