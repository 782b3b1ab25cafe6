#include "sliding/coupling.h"

#include "sliding/surfaces.h"

// A heading has been through the model's sums, and then through the factors.
static const double rounding_of_heading = 64 * DBL_EPSILON;

static int way_into_base(const gest_surface *surface) {
    return surface->side != 0 ? surface->side : 1;
}

static double turn_by(const gest_surface *surface, const gest_entry *entry, const gest_effect *effect) {
    return way_into_base(surface) * entry->value * effect->values[GEST_HERE];
}

void gest_find_heading(gest_slider *slider, gest_surface *surface) {
    double size = gest_size_of_rate(slider, surface, slider->base[GEST_HERE]);
    GEST_EACH_ENTRY (entry, slider, surface) {
        GEST_EACH_EFFECT_ON (effect, slider, entry->column) {
            size += fmax(fabs(turn_by(surface, entry, effect)), 0);
        }
    }
    surface->heading = way_into_base(surface) * gest_rate_of_gap(slider, surface, slider->base[GEST_HERE]);
    // The forces that cancel in a lock do not show in the rates, but the jump tells their size.
    surface->noise = rounding_of_heading * size + (surface->side == 0 ? gest_negligible * surface->jump : 0);
}

double gest_coupling_of(const gest_slider *slider, const gest_surface *turned, const gest_surface *turning) {
    double coupling = 0;
    GEST_EACH_ENTRY (entry, slider, turned) {
        GEST_EACH_EFFECT_ON (effect, slider, entry->column) {
            coupling +=
                &slider->surfaces.items[effect->surface] == turning ? turn_by(turned, entry, effect) : 0;
        }
    }
    return coupling;
}

double gest_mixed_heading(const gest_slider *slider, const gest_surface *surface) {
    double heading = surface->heading;
    GEST_EACH_ENTRY (entry, slider, surface) {
        GEST_EACH_EFFECT_ON (effect, slider, entry->column) {
            const double share = slider->surfaces.items[effect->surface].share;
            heading += share != 0 ? share * turn_by(surface, entry, effect) : 0;
        }
    }
    return heading;
}

void gest_list_lines(gest_slider *slider) {
    slider->lines.count = 0;
    for (size_t state = 0; state < slider->state_count; state++) {
        for (size_t index = slider->first_alike[state]; index != GEST_NONE;) {
            gest_surface *surface = &slider->surfaces.items[index];
            if (surface->slides) {
                surface->line = slider->lines.count;
                GEST_APPEND(slider->context, slider->lines, index);
            }
            index = surface->next_alike;
        }
    }
    GEST_SET_COUNT(slider->context, slider->vector, slider->lines.count);
    GEST_SET_COUNT(slider->context, slider->numerators, slider->lines.count);
}

void gest_factor_coupling(gest_slider *slider) {
    gest_envelope_clear(&slider->coupling, slider->lines.count);
    for (size_t line = 0; line < slider->lines.count; line++) {
        const gest_surface *surface = gest_surface_on_line(slider, line);
        GEST_EACH_ENTRY (entry, slider, surface) {
            GEST_EACH_EFFECT_ON (effect, slider, entry->column) {
                const gest_surface *other = &slider->surfaces.items[effect->surface];
                if (other->slides) {
                    gest_envelope_add(&slider->coupling, line, other->line, turn_by(surface, entry, effect));
                }
            }
        }
    }
    gest_envelope_factor(&slider->coupling);
}

// A margin is a share's distance from its bound, times its pivot. Unlike the share it has no pole, and one of
// the two turns negative if the surface begins to repel.
void gest_find_shares(gest_slider *slider) {
    gest_factor_coupling(slider);
    for (size_t line = 0; line < slider->lines.count; line++) {
        gest_surface_on_line(slider, line)->share = 0;
    }
    for (size_t line = 0; line < slider->lines.count; line++) {
        slider->vector.items[line] = -gest_mixed_heading(slider, gest_surface_on_line(slider, line));
    }
    gest_envelope_solve(&slider->coupling, slider->vector.items, slider->numerators.items);
    for (size_t line = 0; line < slider->lines.count; line++) {
        gest_surface *surface = gest_surface_on_line(slider, line);
        const double numerator = slider->numerators.items[line];
        surface->share = slider->vector.items[line];
        surface->margins[0] = numerator + surface->noise;
        surface->margins[1] = gest_envelope_pivot(&slider->coupling, line) - numerator + surface->noise;
    }
}
