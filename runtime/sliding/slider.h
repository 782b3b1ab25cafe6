// Sliding after Filippov (Differential Equations with Discontinuous Righthand Sides, 1988). The model is
// evaluated on each side of a switching *surface*, with its guards on the branches of that side, and the
// rates are mixed so that the solution stays on it:
//
//     rates = rates on the base sides + the sum over the surfaces of share * effect
//
// A surface's *effect* is what flipping it to its other side changes, and its *share* is from 0 to 1.
// Surfaces whose effects do not overlap are flipped together, in one *pass*. The *outputs* are the rates, and
// then the terms that can be held.
//
// A model may also say what happens on the level itself, as static friction does. If that keeps the solution
// there, the surface is *locked*: it slides with the side 0, and has no effect and no share.
//
// This header holds what the files of sliding/ share.
#ifndef GEST_SLIDER_H
#define GEST_SLIDER_H

#include "arithmetic/envelope.h"
#include "gest/internal/hybrid/run.h"
#include "ode/jacobian.h"

#define GEST_NONE SIZE_MAX

// The point itself, and one nearby at which nothing is 0 by chance.
enum { GEST_HERE, GEST_NEARBY, GEST_PLACE_COUNT };

enum { GEST_MARGIN_COUNT = 2 };

typedef struct {
    size_t guard; // the first that was found on it. That one's value, less `level`, is the `gap`
    double level;
    double gap;
    gest_row normal;     // the gap's partial derivatives, in the order of the states
    int orientation;     // -1 if the gap is the negative of that on the base sides, as an `abs` may make it
    size_t next_alike;   // the next surface whose normal begins with the same state
    size_t first_effect; // GEST_NONE until they are known
    size_t effect_count;

    int side; // the base: 1 where the gap is positive, -1 where negative, 0 on the level
    int arrival_side;
    bool is_flipped;    // for the survey at hand
    bool parts_from[2]; // whether some guard's branch on the level is not that below it, and not that above
    bool is_spelt_out;  // one of those is more than a `sign`, which has a value on the level whether it is
                        // meant or not
    bool may_lock;
    double jump; // of the gap's rate from one side to the other, if it may lock
    bool slid;   // before this review
    bool was_locked;
    bool slides;
    size_t pass; // from 1
    size_t line; // in the coupling, while it slides

    double heading; // how fast the gap moves into the base side, with no shares
    double noise;   // of that
    double share;
    double gap_noise;
    double
        margins[GEST_MARGIN_COUNT]; // the changes of its heading that would leave it a share of 0, and of 1
    gest_interval seen_margins[GEST_MARGIN_COUNT]; // at the stages of a step
} gest_surface;

typedef struct {
    size_t output;
    size_t surface;
    size_t next_on_output;
    double values[GEST_PLACE_COUNT];
} gest_effect;

// What is kept for each guard. While one is within `width` of its level, it is on a surface that slides.
typedef struct {
    double level;
    double width;    // NaN if it is on none
    double reported; // the value that is given for it meanwhile; NaN if its own is
    double offset;   // its own at the last review
    size_t surface;  // of which it is the first guard
    bool is_placed;  // by the review at hand
    bool was_wanted;
    bool is_passing; // its phase, which is set aside during a review
    double branch;   // while another stands in its place
    gest_interval band;
} gest_placing;

// The state whose rate a surface gives exactly, from those of the others.
typedef struct {
    size_t surface;
    size_t state;
} gest_pivot;

typedef GEST_LIST(gest_surface) gest_surfaces;
typedef GEST_LIST(gest_effect) gest_effects;
typedef GEST_LIST(size_t) gest_indices;

typedef struct gest_slider {
    gest_run *run;
    gest_context *context;
    const gest_sliding_code *code;
    size_t state_count;
    size_t output_count;

    // surfaces.c
    gest_surfaces surfaces;
    GEST_LIST(gest_entry) normals;
    size_t found_normal_count; // those after them are worked out again and again
    size_t *first_alike;       // by a state
    gest_jacobian *normal_rows;
    bool is_flat; // no normal changes
    GEST_LIST(gest_placing) placings;
    double *arrival_rates; // with which the instant was reached
    bool has_flowed;       // since the last review
    double reviewed_at;

    // effects.c
    gest_effects effects;
    size_t *first_on_output;
    gest_surfaces earlier_surfaces; // of the last review, whose effects are likely to be the same
    gest_effects earlier_effects;
    size_t pass_count; // besides the base
    double nearby_time;
    double *nearby_state;
    double *base[GEST_PLACE_COUNT]; // outputs
    double *flipped[GEST_PLACE_COUNT];

    // decision.c
    double *rates_above; // with all the surfaces on that side
    double *rates_below;

    // coupling.c
    gest_indices lines; // the surfaces that slide
    gest_envelope coupling;
    GEST_LIST(double) vector;
    GEST_LIST(double) numerators;

    // pivots.c
    GEST_LIST(gest_pivot) pivots;
    double *reaches; // how strongly the effects move each state
    double *shifts;
    bool *is_fixed;

    // passes.c
    gest_indices sided;         // the guards that have a twin in each pass
    gest_indices first_twins;   // of each pass after the base
    gest_indices margin_guards; // for each line
    gest_guard_family margin_family;
    GEST_LIST(bool) wanted;
    GEST_LIST(gest_series) series;

    // motion.c, mixing.c and slopes.c
    gest_problem problem; // these three stand in for the model's own
    gest_guard_survey guard_survey;
    gest_signal_survey signal_survey;
    uint64_t seen_after;   // the count of steps at which the margins began to be seen
    double *mixed;         // outputs
    bool has_stray_effect; // in the last mix, on an output for which none is listed
    bool *is_missing;      // of each rate, while they are expanded
    double *point;
    gest_series *state_series;
    GEST_LIST(double) samples;
    GEST_LIST(gest_series) margin_series;
    GEST_LIST(gest_series) share_series; // for each line
    GEST_LIST(gest_series) base_series;  // of the terms
    gest_jacobian *rate_rows;
    GEST_LIST(gest_row) rows;
} gest_slider;

static inline gest_slider *gest_slider_of(void *run) {
    return ((gest_run *)run)->sliding.slider;
}

static inline gest_surface *gest_surface_on_line(const gest_slider *slider, size_t line) {
    return &slider->surfaces.items[slider->lines.items[line]];
}

static inline const gest_guard *gest_guard_of(const gest_slider *slider, const gest_surface *surface) {
    return &slider->run->guards.items[surface->guard];
}

// The nearby point may be one at which unknowns have no solution, which is no fault, as it is none at a stage
// of a step. Returns the earlier setting.
static inline bool gest_tolerate_no_solution(gest_run *run, bool tolerates) {
    const bool earlier = run->instant.flows_on;
    run->instant.flows_on = tolerates;
    return earlier;
}

static inline bool gest_is_locked(const gest_surface *surface) {
    return surface->slides && surface->side == 0;
}

// Whether it takes a branch of its own on each side.
static inline bool gest_is_sided(const gest_guard *guard) {
    return guard->family->steers && guard->family->kind != GEST_GUARD_DELAY;
}

#define GEST_EACH_ENTRY(entry, slider, surface)                                         \
    for (const gest_entry *(entry) = (slider)->normals.items + (surface)->normal.first; \
         (entry) < (slider)->normals.items + (surface)->normal.end; (entry)++)

#define GEST_EACH_EFFECT(effect, slider, surface)                                    \
    for (gest_effect * (effect) = (slider)->effects.items + (surface)->first_effect; \
         (effect) < (slider)->effects.items + (surface)->first_effect + (surface)->effect_count; (effect)++)

#define GEST_EACH_EFFECT_ON(effect, slider, output)                                               \
    for (const gest_effect *(effect) = gest_effect_at(slider, (slider)->first_on_output[output]); \
         (effect) != NULL; (effect) = gest_effect_at(slider, (effect)->next_on_output))

static inline const gest_effect *gest_effect_at(const gest_slider *slider, size_t index) {
    return index != GEST_NONE ? &slider->effects.items[index] : NULL;
}

#endif
