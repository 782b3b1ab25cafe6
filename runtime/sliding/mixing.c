#include "sliding/mixing.h"

#include "enclosure/interpolation.h"
#include "enclosure/polynomial.h"
#include "gest/internal/hybrid/generated.h"
#include "ode/method.h"
#include "sliding/coupling.h"
#include "sliding/effects.h"
#include "sliding/passes.h"
#include "sliding/pivots.h"
#include "sliding/surfaces.h"

#include <string.h>

static size_t output_count(const gest_slider *slider, bool takes_terms) {
    return takes_terms ? slider->output_count : slider->state_count;
}

static void measure_pass(gest_slider *slider, size_t pass, double time, const double *state,
                         bool takes_terms) {
    const double *base = slider->base[GEST_HERE];
    double *flipped = slider->flipped[GEST_HERE];
    gest_enter_pass(slider, pass);
    gest_evaluate_side(slider, time, state, flipped, takes_terms);
    gest_leave_pass(slider);
    GEST_EACH (effect, slider->effects) {
        if (slider->surfaces.items[effect->surface].pass == pass &&
            effect->output < output_count(slider, takes_terms)) {
            effect->values[GEST_HERE] = flipped[effect->output] - base[effect->output];
            flipped[effect->output] = base[effect->output];
        }
    }
    for (size_t output = 0; output < output_count(slider, takes_terms); output++) {
        slider->has_stray_effect |= fabs(flipped[output] - base[output]) > 0;
    }
}

static void add_shares(gest_slider *slider, bool takes_terms) {
    const size_t count = output_count(slider, takes_terms);
    memcpy(slider->mixed, slider->base[GEST_HERE], count * sizeof *slider->mixed);
    GEST_EACH (effect, slider->effects) {
        const gest_surface *surface = &slider->surfaces.items[effect->surface];
        if (surface->slides && effect->output < count) {
            slider->mixed[effect->output] += surface->share * effect->values[GEST_HERE];
        }
    }
}

// A rate that the shares cancel, as that of a wheel geared to one that is stuck, would otherwise be all
// noise.
static void drop_roundings(gest_slider *slider) {
    GEST_EACH (effect, slider->effects) {
        if (effect->output < slider->state_count && slider->surfaces.items[effect->surface].slides &&
            fabs(slider->mixed[effect->output]) <= gest_least_tolerance * fabs(effect->values[GEST_HERE]) &&
            fabs(slider->mixed[effect->output]) <=
                gest_least_tolerance * fabs(slider->base[GEST_HERE][effect->output])) {
            slider->mixed[effect->output] = 0;
        }
    }
}

void gest_mix(gest_slider *slider, double time, const double *state, bool takes_terms) {
    slider->run->sliding.holds_terms = false;
    slider->has_stray_effect = false;
    gest_evaluate_side(slider, time, state, slider->base[GEST_HERE], takes_terms);
    for (size_t pass = 1; pass <= slider->pass_count; pass++) {
        measure_pass(slider, pass, time, state, takes_terms);
    }
    if (!slider->is_flat) {
        gest_find_normals(slider, time, state);
    }
    for (size_t line = 0; line < slider->lines.count; line++) {
        gest_find_heading(slider, gest_surface_on_line(slider, line));
    }
    gest_find_shares(slider);
    // An effect that rounded to nothing at the review has set in. That needs another, just as a margin at its
    // end does.
    if (slider->has_stray_effect) {
        gest_surface *first = gest_surface_on_line(slider, 0);
        first->margins[0] = -fabs(first->margins[0]) - fabs(first->margins[1]);
    }
    add_shares(slider, takes_terms);
    drop_roundings(slider);
    gest_polish_rates(slider, slider->mixed);
    slider->run->sliding.holds_terms = true;
}

static void hand_over_held(const gest_slider *slider) {
    for (size_t term = 0; term < slider->code->held_count; term++) {
        slider->run->sliding.held[term] = slider->mixed[slider->state_count + term];
    }
}

void gest_hold_at(gest_slider *slider, double time, const double *state) {
    gest_mix(slider, time, state, true);
    hand_over_held(slider);
}

static bool is_still_on(const gest_slider *slider, const gest_surface *surface) {
    return surface->slides && fabs(surface->gap) <= slider->placings.items[surface->guard].width;
}

// Any term may test for a lock, which rounding would hide from it as it is written.
void gest_mark_held(gest_slider *slider) {
    bool *is_held = slider->run->sliding.is_held;
    bool is_any_locked = false;
    GEST_EACH (surface, slider->surfaces) {
        is_any_locked |= gest_is_locked(surface) && is_still_on(slider, surface);
    }
    memset(is_held, is_any_locked, slider->code->held_count * sizeof *is_held);
    GEST_EACH (effect, slider->effects) {
        const gest_surface *surface = &slider->surfaces.items[effect->surface];
        if (effect->output >= slider->state_count && is_still_on(slider, surface)) {
            is_held[effect->output - slider->state_count] = true;
        }
    }
}

// A statement may have just moved the solution off a surface, or pushed harder than the surface can hold.
void gest_find_held(gest_run *run) {
    gest_slider *slider = gest_slider_of(run);
    gest_mix(slider, run->time, run->state, true);
    GEST_EACH (surface, slider->surfaces) {
        surface->share = gest_lesser(gest_larger(surface->share, 0), 1);
    }
    add_shares(slider, true);
    hand_over_held(slider);
    gest_find_normals(slider, run->time, run->state);
    gest_mark_held(slider);
}

// A sample holds the margins, and then the shares. Those at the nodes are followed by two more.
enum { NUDGED_SAMPLE = GEST_NODE_COUNT, NOISE_SAMPLE, SAMPLE_COUNT };

static size_t sample_size(const gest_slider *slider) {
    return (GEST_MARGIN_COUNT + 1) * slider->lines.count;
}

static double *sample_at(const gest_slider *slider, int number) {
    return &slider->samples.items[(size_t)number * sample_size(slider)];
}

static void take_sample(gest_slider *slider, int number, double time, double place, double nudge) {
    for (size_t state = 0; state < slider->state_count; state++) {
        const gest_series *series = &slider->state_series[state];
        slider->point[state] = gest_polynomial_value(series->terms, series->degree, place) +
                               copysign(nudge * series->noise, gest_irregular(state));
    }
    gest_mix(slider, time, slider->point, true);
    double *sample = sample_at(slider, number);
    for (size_t line = 0; line < slider->lines.count; line++, sample += GEST_MARGIN_COUNT) {
        memcpy(sample, gest_surface_on_line(slider, line)->margins, GEST_MARGIN_COUNT * sizeof *sample);
    }
    for (size_t line = 0; line < slider->lines.count; line++) {
        sample[line] = gest_surface_on_line(slider, line)->share;
    }
}

// The rounding of the last mix. A margin holds a whole noise of its heading, so that it is clear of this.
static void note_roundings(const gest_slider *slider) {
    double *noise = sample_at(slider, NOISE_SAMPLE);
    for (size_t margin = 0; margin < GEST_MARGIN_COUNT * slider->lines.count; margin++) {
        *noise++ = gest_surface_on_line(slider, margin / GEST_MARGIN_COUNT)->noise / gest_visible_bounce;
    }
    for (size_t line = 0; line < slider->lines.count; line++) {
        noise[line] = gest_state_rounding;
    }
}

static gest_series series_from_samples(const gest_slider *slider, size_t index) {
    const double nudged =
        sample_at(slider, NUDGED_SAMPLE)[index] - sample_at(slider, GEST_MIDDLE_NODE)[index];
    return gest_interpolating_series(sample_at(slider, 0) + index, sample_size(slider),
                                     sample_at(slider, NOISE_SAMPLE)[index] + fabs(nudged));
}

// The step has been held against the rates on every side, so nothing hides between the samples.
void gest_expand_mix(gest_slider *slider, const gest_probes *probes) {
    const size_t margin_count = GEST_MARGIN_COUNT * slider->lines.count;
    GEST_SET_COUNT(slider->context, slider->samples, SAMPLE_COUNT * sample_size(slider));
    GEST_SET_COUNT(slider->context, slider->margin_series, margin_count);
    for (size_t state = 0; state < slider->state_count; state++) {
        slider->state_series[state] = gest_series_state(probes, state);
    }
    for (int node = 0; node < GEST_NODE_COUNT; node++) {
        take_sample(slider, node, gest_time_of_node(probes->window, node), gest_node(node), 0);
    }
    const double middle = gest_time_of_node(probes->window, GEST_MIDDLE_NODE);
    take_sample(slider, NUDGED_SAMPLE, middle + DBL_EPSILON * fabs(middle), 0, 1);
    note_roundings(slider);
    for (size_t margin = 0; margin < margin_count; margin++) {
        slider->margin_series.items[margin] = series_from_samples(slider, margin);
    }
    GEST_SET_COUNT(slider->context, slider->share_series, slider->lines.count);
    for (size_t line = 0; line < slider->lines.count; line++) {
        slider->share_series.items[line] = series_from_samples(slider, margin_count + line);
    }
}
