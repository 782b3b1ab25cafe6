// Chooses the next step from the error of the last.

typedef struct {
    NUMBER proposal;  // what the error alone asks for
    MASK was_cut;     // the step was cut short, and says nothing against the longer one that was planned
    NUMBER step;      // to take next
    NUMBER error_log; // to remember
} WIDE(step_choice);

// A step that follows a rejected one does not grow.
GEST_INLINE WIDE(step_choice) WIDE(choose_step)(gest_controller controller, NUMBER step, NUMBER planned,
                                                NUMBER error, NUMBER last_error_log, MASK follows_rejection) {
    const NUMBER error_log = WIDE(rough_log2)(error);
    const NUMBER factor_log =
        GEST_SAFETY_LOG + controller.memory * last_error_log - controller.gain * error_log;
    const NUMBER growth_log =
        WIDE(select)(follows_rejection, WIDE(constant)(0), WIDE(constant)(GEST_GROWTH_LOG));
    const NUMBER bounded_log =
        WIDE(larger)(WIDE(lesser)(factor_log, growth_log), WIDE(constant)(-GEST_GROWTH_LOG));
    const NUMBER proposal = step * WIDE(rough_exp2)(bounded_log);
    const MASK was_cut = (step < 0.5 * planned) & (factor_log > 0);
    return (WIDE(step_choice)){
        .proposal = proposal,
        .was_cut = was_cut,
        .step = WIDE(larger)(proposal, WIDE(select)(was_cut, planned, WIDE(constant)(0))),
        .error_log = WIDE(larger)(error_log, WIDE(constant)(GEST_LEAST_ERROR_LOG)),
    };
}
