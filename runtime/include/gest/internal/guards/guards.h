// A guard stands for one decision in a model: a comparison, a `floor`, the piece of a table, the side
// of a rule's level. While the solver steps the decision is frozen, and stays right for as long as the
// guard's value keeps within its band. Leaving the band ends the step.
#ifndef GEST_GUARDS_H
#define GEST_GUARDS_H

#include "gest/internal/arithmetic/table.h"
#include "gest/internal/guards/zeno.h"
#include "gest/internal/signals/signals.h"

typedef enum {
    GEST_GUARD_LESS,     // value < level
    GEST_GUARD_KINK,     // the same, where the two branches meet: of `abs`, `min` or `max`
    GEST_GUARD_SIGN,     // the sign of value - level
    GEST_GUARD_FLOOR,    // the whole number below the value
    GEST_GUARD_CEIL,     // the whole number above it
    GEST_GUARD_ROUND,    // the whole number nearest to it
    GEST_GUARD_KNOTS,    // the piece of a table that holds the value
    GEST_GUARD_DELAY,    // the smooth stretch of a history that holds value - level
    GEST_GUARD_EDGE,     // the side of the end of a function's domain: 1 inside, 0 on it, -1 outside
    GEST_GUARD_RISING,   // the trigger of a `rises to` rule
    GEST_GUARD_FALLING,  // of a `falls to` rule
    GEST_GUARD_CROSSING, // of a `crosses` rule
} gest_guard_kind;

// The guards that one expression gives rise to: one for each turn of the loops around it.
typedef struct {
    gest_guard_kind kind;
    gest_site_id site;
    size_t count;
    bool varies;      // between instants
    bool steers;      // a change of branch changes a derivative
    bool fires;       // it is the level of a rule, or a comparison in the condition of a `when`
    size_t owner;     // that rule, the table, or the first history
    bool may_slide;   // a change of branch makes the rate of its own value jump
    bool is_equality; // it is an `==` or a `!=`
} gest_guard_family;

// How a guard stands to the edge of its band. guards/phases.h has the transitions.
typedef enum {
    GEST_NEAR = 1, // it may be within rounding of the edge
    GEST_CLEAR,    // it has been inside by more than rounding
    GEST_AT_ROOT,  // the search saw a trigger reach its level, though it may be back in its band
    GEST_LANDING,  // it has jumped to near its level, and may be on it
    GEST_ARRIVED,  // a trigger has reached its level, and its rule has not had its turn
    GEST_PASSING,  // a sign is passing through zero at this instant
    GEST_PHASE_END,
} gest_phase;

// A straight line that stands for a function near its edge; see guards/edges.h.
typedef struct {
    double width; // 0 if there is none
    double last_width;
    uint64_t left_at; // the count of steps when the value left the last one
    bool is_offered;  // while the guard is being frozen
} gest_edge_chord;

// Of a value that its rule has sent back; see hybrid/flight.h.
typedef struct {
    double rise;       // its furthest value since then; 0 if it is not in flight
    double least_rise; // that the least tolerance can resolve
    bool is_bounce;    // and not a graze: it was sent back, or its events have been piling up
} gest_flight;

typedef struct gest_guard {
    const gest_guard_family *family;
    size_t element;
    gest_phase phase;
    gest_interval band;
    double branch;         // the frozen decision; for a rule's trigger -1 below, 1 above, 0 on the level
    double earlier_branch; // before it last changed
    uint64_t freezing;     // the last that reached it; a guard in a branch not taken is passed over
    double value;          // at the last point sampled, less the level
    double root;           // where it leaves its band in the current step
    double leaves_at;      // the same, if the search for another guard has shown it; else NaN
    double end_value;      // at the end of that step, once the search has asked
    gest_flight flight;
    gest_edge_chord chord;
    gest_interval kept_band; // the true one, while it is excused
    double excused_depth;    // how far it was outside that at the end of the last step
    int direction;   // in which it set its rule off, until it next leaves its band: 1 rising, -1 falling
    bool is_excused; // its band has been widened for an excursion that is only the dense output's error
    bool rebounds;   // a trigger that was seen heading back, and is still on its level
    gest_gaps gaps;
} gest_guard;

// What freezing has found, for the instant to answer.
typedef struct {
    bool has_arrivals;
    bool has_passings;
    int kink_order;        // of the solution, if an equation has changed its branch
    gest_guard *chatterer; // one that switches without end, perhaps only along with another
} gest_findings;

// What is done with each guard's value, as generated code comes to it.
typedef struct gest_watcher {
    void (*watch)(struct gest_watcher *watcher, gest_guard *guard, double value, double level);
    struct gest_guards *guards;
} gest_watcher;

typedef struct {
    const gest_guard_family *families;
    size_t family_count;
    void (*sample)(gest_run *run, double time, const double *state, gest_watcher *watcher);
    gest_expansion *expand;
} gest_guard_survey;

typedef struct gest_guards {
    gest_context *context;
    const gest_guard_survey *survey;
    gest_signals *signals;
    const gest_table *tables;
    gest_guard *items; // the survey's own, then blocks for the processes that wait
    size_t count;
    size_t capacity;
    gest_probes probes;
    double *frozen_branches; // while they are thawed
    uint64_t freezing;       // the number of the latest
    bool *has_arrivals;      // for each of the survey's families
    bool has_edges;
    bool has_equalities;
    bool has_excuses;
    bool overrules; // a comparison keeps a branch that its value belies, by rounding or by error
} gest_guards;

size_t gest_guards_in(const gest_guard_family *families, size_t family_count);
void gest_guards_create(gest_guards *guards, const gest_guard_survey *survey, gest_signals *signals);
void gest_guards_reset(gest_guards *guards, const gest_table *tables);

// Gives a waiting process a block of fresh guards, and returns the first. Blocks that are given back go on
// the chain `spare`, which starts as 0 and is for blocks of one shape.
uint32_t gest_take_guards(gest_guards *guards, uint32_t *spare, const gest_guard_family *families,
                          size_t family_count);
void gest_give_back_guards(gest_guards *guards, uint32_t *spare, uint32_t first);

// Evaluates the guards at a point, leaving them frozen as they are.
void gest_sample_guards(gest_guards *guards, double time, const double *state);
size_t gest_count_guards_out(gest_guards *guards, double time, const double *state);

// Lets the guards take their branches at a point, for one evaluation of the equations, and then puts them
// back.
void gest_thaw_guards(gest_guards *guards, double time, const double *state);
void gest_refreeze_guards(gest_guards *guards);

GEST_INLINE bool gest_is_in_force(const gest_guards *guards, const gest_guard *guard) {
    return guard->freezing == guards->freezing;
}

// A NaN is out of every band.
GEST_INLINE bool gest_is_out(const gest_guard *guard) {
    return !(guard->value >= guard->band.low && guard->value <= guard->band.high);
}

GEST_INLINE bool gest_is_trigger_kind(gest_guard_kind kind) {
    return kind == GEST_GUARD_RISING || kind == GEST_GUARD_FALLING || kind == GEST_GUARD_CROSSING;
}

GEST_INLINE bool gest_is_trigger(const gest_guard *guard) {
    return gest_is_trigger_kind(guard->family->kind);
}

// Whether a trigger fires on reaching its level in a direction.
GEST_INLINE bool gest_fires_on(const gest_guard *guard, int direction) {
    return guard->family->kind != (direction > 0 ? GEST_GUARD_FALLING : GEST_GUARD_RISING);
}

// What generated code calls. A delay's value is the time, and its level the lag. At a point:
GEST_INLINE void gest_watch(gest_watcher *watcher, size_t guard, double value, double level) {
    watcher->watch(watcher, &watcher->guards->items[guard], value == level ? 0 : value - level, level);
}

// Over a step. Returns whether the guard is sure to keep within its band; if not, it is wanted.
GEST_INLINE bool gest_interval_watch(gest_guards *guards, size_t guard, gest_interval value,
                                     gest_interval level) {
    const gest_interval range = gest_interval_subtract(value, level);
    const gest_interval band = guards->items[guard].band;
    if (GEST_UNLIKELY(!(range.low >= band.low && range.high <= band.high))) {
        guards->probes.wanted[guard] = true;
        return false;
    }
    return true;
}

// To read the frozen decisions:
GEST_INLINE double gest_branch(const gest_guards *guards, size_t guard) {
    return guards->items[guard].branch;
}

GEST_INLINE double gest_chord(const gest_guards *guards, size_t guard) {
    return guards->items[guard].chord.width;
}

GEST_INLINE bool gest_holds(const gest_guards *guards, size_t guard) {
    return guards->items[guard].branch != 0;
}

GEST_INLINE bool gest_is_level(const gest_guards *guards, size_t guard) {
    return guards->items[guard].branch == 0 || guards->items[guard].phase == GEST_PASSING;
}

GEST_INLINE bool gest_guards_overrule(const gest_guards *guards) {
    return guards->overrules;
}

GEST_INLINE size_t gest_piece(const gest_guards *guards, size_t guard) {
    return (size_t)guards->items[guard].branch;
}

#endif
