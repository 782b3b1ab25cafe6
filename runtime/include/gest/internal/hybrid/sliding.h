// What a run and its generated code know of sliding. The work is done in sliding/, which only a model that
// may slide links.
#ifndef GEST_HYBRID_SLIDING_H
#define GEST_HYBRID_SLIDING_H

#include "gest/internal/guards/guards.h"

// In the descriptor. It is all zeros for a model that cannot slide.
typedef struct {
    void (*review)(gest_run *run); // before the guards are frozen: decides what slides from here on
    void (*reset)(gest_run *run);
    // Samples the guards, and hands over the partial derivatives of each just before it is watched.
    void (*find_normals)(gest_run *run, double time, const double *state, gest_watcher *watcher,
                         gest_jacobian *jacobian);
    size_t term_count; // that those pass through
    // The terms that can be held, on the frozen branches.
    void (*find_sided_terms)(gest_run *run, double time, const double *state, double *sides);
    gest_expansion *expand_sided_terms;
    size_t held_count;
} gest_sliding_code;

enum { GEST_LISTED_SLIDES = 16 };

// What has slid at one place in the source.
typedef struct {
    gest_site_id site;
    uint64_t spells;
    double duration; // of them all
} gest_slide;

typedef struct {
    gest_slide items[GEST_LISTED_SLIDES];
    size_t count;
    uint64_t unlisted_spells;
} gest_slides;

static inline void gest_add_slide(gest_slides *slides, gest_slide slide) {
    for (gest_slide *known = slides->items; known < slides->items + slides->count; known++) {
        if (known->site == slide.site) {
            known->spells += slide.spells;
            known->duration += slide.duration;
            return;
        }
    }
    if (slides->count < GEST_LISTED_SLIDES) {
        slides->items[slides->count++] = slide;
    } else {
        slides->unlisted_spells += slide.spells;
    }
}

typedef struct {
    bool is_on;
    bool holds_terms; // it is on, and the model is not being evaluated on one side
    bool *is_held;
    double *held;
    gest_series *held_series;
    gest_slides slides;
    struct gest_slider *slider;
} gest_sliding;

void gest_review_sliding(gest_run *run);
void gest_reset_sliding(gest_run *run);
// At the run's time and states.
void gest_find_held(gest_run *run);

#endif
