#include "sliding/holding.h"

#include "sliding/passes.h"

#include <string.h>

// A term that is not reached counts as 0.
static const gest_series *expand_pass(gest_slider *slider, size_t pass, const gest_probes *probes) {
    const size_t count = slider->code->held_count;
    gest_probes spare = gest_spare_probes(slider, probes, count);
    memset(spare.wanted, true, count * sizeof *spare.wanted);
    memset(spare.series, 0, count * sizeof *spare.series);
    slider->run->sliding.holds_terms = false;
    gest_enter_pass(slider, pass);
    slider->code->expand_sided_terms(slider->run, &spare);
    gest_leave_pass(slider);
    slider->run->sliding.holds_terms = true;
    memset(spare.wanted, false, count * sizeof *spare.wanted);
    return spare.series;
}

static const gest_surface *surface_moving(const gest_slider *slider, size_t term, size_t pass) {
    GEST_EACH_EFFECT_ON (effect, slider, slider->state_count + term) {
        if (slider->surfaces.items[effect->surface].pass == pass) {
            return &slider->surfaces.items[effect->surface];
        }
    }
    return NULL;
}

// NULL if the pass has several.
static const gest_surface *only_surface_of(const gest_slider *slider, size_t pass) {
    const gest_surface *found = NULL;
    size_t count = 0;
    GEST_EACH (surface, slider->surfaces) {
        found = surface->pass == pass ? surface : found;
        count += surface->pass == pass;
    }
    return count == 1 ? found : NULL;
}

static bool differ(const gest_series *first, const gest_series *second) {
    return first->range.low != second->range.low || first->range.high != second->range.high;
}

void gest_expand_held(gest_slider *slider, const gest_probes *probes) {
    const size_t count = slider->code->held_count;
    gest_series *held = slider->run->sliding.held_series;
    GEST_SET_COUNT(slider->context, slider->base_series, count);
    const gest_series *base =
        memcpy(slider->base_series.items, expand_pass(slider, 0, probes), count * sizeof *held);
    memcpy(held, base, count * sizeof *held);
    for (size_t pass = 1; pass <= slider->pass_count; pass++) {
        const gest_series *flipped = expand_pass(slider, pass, probes);
        const gest_surface *only = only_surface_of(slider, pass);
        for (size_t term = 0; term < count; term++) {
            const gest_surface *surface = surface_moving(slider, term, pass);
            surface = surface == NULL && differ(&flipped[term], &base[term]) ? only : surface;
            if (surface != NULL) {
                const gest_series effect = gest_series_subtract(flipped[term], base[term]);
                held[term] = gest_series_add(
                    held[term], gest_series_multiply(slider->share_series.items[surface->line], effect));
                slider->run->sliding.is_held[term] = true;
            }
        }
    }
}
