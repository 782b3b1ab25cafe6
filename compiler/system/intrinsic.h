// The functions of the runtime that generated code calls: one table that says how each is written and what it
// does. Nothing else in the compiler knows their names.
#ifndef INTRINSIC_H
#define INTRINSIC_H

#include "system/type.h"

typedef enum {
    NO_INTRINSIC,
    // Checks and integer arithmetic, which may fail the run
    CALL_FINITE,
    CALL_NUMBER,
    CALL_INDEX,
    CALL_TO_INTEGER,
    CALL_INTEGER_ADD,
    CALL_INTEGER_SUBTRACT,
    CALL_INTEGER_MULTIPLY,
    CALL_INTEGER_NEGATE,
    CALL_INTEGER_POW,
    CALL_INTEGER_QUOTIENT,
    CALL_INTEGER_ABS,
    CALL_INTEGER_MOD,
    CALL_FAIL_OVERFLOW,
    CALL_COUNT_TURN,
    // The start and the end of a run
    CALL_INITIAL_REAL,
    CALL_INITIAL_WHOLE,
    CALL_SET_START,
    CALL_SET_END,
    CALL_SET_WARMUP,
    CALL_START_TIME,
    CALL_STOP,
    CALL_PUT_REAL,
    CALL_PUT_WHOLE,
    // Clocks and conditions
    CALL_SET_PERIOD,
    CALL_SET_PERIOD_FROM,
    CALL_SET_TIME,
    CALL_IS_DUE,
    CALL_HAS_BECOME,
    CALL_HAS_FIRED,
    CALL_TOUCH,
    CALL_TOUCH_ROOM,
    CALL_TOUCH_RULE,
    CALL_TOUCH_ELEMENT,
    CALL_NEXT_TOUCHED,
    CALL_SETTLE_ELEMENT,
    // Guards
    CALL_WATCH,
    CALL_INTERVAL_WATCH,
    CALL_SERIES_WATCH,
    CALL_WANTS,
    CALL_HOLDS,
    CALL_BRANCH,
    CALL_IS_LEVEL,
    CALL_PIECE,
    CALL_SERIES_TIME,
    CALL_SERIES_STATE,
    // Signals: delays, and statistics over time
    CALL_FOLLOW,
    CALL_SERIES_FOLLOW,
    CALL_STATISTIC,
    CALL_HAS_HISTORY,
    CALL_IS_BEFORE_HISTORY,
    CALL_PAST,
    CALL_PAST_SLOPE,
    CALL_INTERVAL_PAST,
    CALL_SERIES_PAST,
    // Tables
    CALL_TABLE_OF,
    CALL_TABLE_VALUE,
    CALL_TABLE_PIECE,
    CALL_TABLE_BASE,
    CALL_TABLE_ORIGIN,
    CALL_TABLE_SLOPE,
    // The solver's equations
    CALL_USE_EQUATION,
    CALL_PARTIAL,
    CALL_PARTIAL_BY_TERM,
    CALL_PARTIAL_BY_TIME,
    CALL_FINISH_STATE,
    CALL_FINISH_TERM,
    // Events and processes
    CALL_NOW,
    CALL_AT,
    CALL_AFTER,
    CALL_AFTER_DRAW,
    CALL_SCHEDULE,
    CALL_CANCEL,
    CALL_INTERRUPT,
    CALL_HOLD,
    CALL_SLEEP,
    CALL_WAIT,
    CALL_AWAIT_TURN,
    CALL_END_WAIT,
    CALL_SET_TIMEOUT,
    CALL_FIRST_WAITER,
    CALL_ACTIVITY_OR_NULL,
    CALL_ELEMENT_OF,
    CALL_FIRST_GUARD,
    CALL_REMAINING,
    CALL_WAS_CUT_SHORT,
    CALL_WAS_CANCELLED,
    // Queues, resources and tallies
    CALL_QUEUE_AT,
    CALL_PUT,
    CALL_PUT_BY,
    CALL_TAKE,
    CALL_TAKE_OR_WAIT,
    CALL_LENGTH,
    CALL_RESOURCE_AT,
    CALL_SET_CAPACITY,
    CALL_ACQUIRE,
    CALL_RELEASE,
    CALL_BUSY,
    CALL_WAITING,
    CALL_TALLY_AT,
    CALL_RECORD,
    CALL_TALLY_COUNT,
    CALL_TALLY_SUM,
    CALL_TALLY_MEAN,
    CALL_TALLY_STDDEV,
    CALL_TALLY_MINIMUM,
    CALL_TALLY_MAXIMUM,
    CALL_TALLY_QUANTILE,
    // Draws
    CALL_DRAW_UNIFORM,
    CALL_DRAW_EXPONENTIAL,
    CALL_DRAW_NORMAL,
    CALL_DRAW_LOGNORMAL,
    CALL_DRAW_TRIANGULAR,
    CALL_DRAW_GAMMA,
    CALL_DRAW_ERLANG,
    CALL_DRAW_WEIBULL,
    CALL_DRAW_BETA,
    CALL_DRAW_BERNOULLI,
    CALL_DRAW_BINOMIAL,
    CALL_DRAW_POISSON,
    CALL_DRAW_UNIFORM_INTEGER,
    CALL_DRAW_CHOICE,
    // Lanes
    CALL_HOLD_IN_LANE,
    CALL_HOLD_INTEGER,
    CALL_HELD_IN_LANE,
    CALL_LOAD_WATCH,
    CALL_LANES_WATCH,
    CALL_LANES_LEAVE_BAND,
    CALL_LANE_INTERVAL_WATCH,
    CALL_LANE_HELD,
    CALL_LANE_KEEP,
    CALL_LANE_CHOOSE,
    CALL_LANE_RATE,
    INTRINSIC_COUNT,
} Intrinsic;

// What makes a call more than its value, so that an expression with it may be neither repeated nor dropped.
typedef enum {
    EFFECT_DRAWS = 1,
    EFFECT_CHANGES = 2,   // the queue, resource or tally among its arguments
    EFFECT_SCHEDULES = 4, // it changes the calendar, or what a process waits for
    EFFECT_FREES = 8,     // any resource, as when a process ends
} Effect;

typedef struct {
    const char *name; // in C; NULL if it exists only in lanes
    const char
        *receiver;      // its first argument, if any: C that starts from a parameter, as "&run->random" does
    const Type *result; // NULL if it is only ever a statement
    unsigned effects;
    const char *word;     // what a model calls it, if anything
    const char *in_lanes; // its vector form, after "gest_lanes_" or its like; NULL if it has none
} IntrinsicInfo;

extern const IntrinsicInfo intrinsics[INTRINSIC_COUNT];

// The draw, gauge or statistic of a tally that has this word, or NO_INTRINSIC.
Intrinsic find_intrinsic(const char *word);

#endif
