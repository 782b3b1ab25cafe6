#include "sliding/pivots.h"

#include "ode/scales.h"
#include "sliding/surfaces.h"

#include <string.h>

// On a curved surface a pivot is of no use once it has less than this share in the normal.
static const double least_weight = 1e-2;

static bool is_taken(const gest_surface *surface, bool takes_all) {
    return surface->slides || (takes_all && surface->slid);
}

// A locked surface has no effects, and may move any of its states.
static void find_reaches(gest_slider *slider, bool takes_all) {
    memset(slider->reaches, 0, slider->state_count * sizeof *slider->reaches);
    GEST_EACH (effect, slider->effects) {
        if (effect->output < slider->state_count &&
            is_taken(&slider->surfaces.items[effect->surface], takes_all)) {
            slider->reaches[effect->output] += fabs(effect->values[GEST_HERE]);
        }
    }
    GEST_EACH (surface, slider->surfaces) {
        GEST_EACH_ENTRY (entry, slider, surface) {
            if ((gest_is_locked(surface) || (takes_all && surface->was_locked)) &&
                slider->reaches[entry->column] == 0) {
                slider->reaches[entry->column] = 1;
            }
        }
    }
    for (size_t state = 0; state < slider->state_count; state++) {
        slider->is_fixed[state] = !(slider->reaches[state] > 0);
    }
}

static double weight_of(const gest_slider *slider, const gest_entry *entry) {
    return fabs(entry->value) * slider->reaches[entry->column];
}

static size_t count_open_states(const gest_slider *slider, const gest_surface *surface) {
    size_t count = 0;
    GEST_EACH_ENTRY (entry, slider, surface) {
        count += !slider->is_fixed[entry->column];
    }
    return count;
}

// The heaviest of its open states becomes the pivot, and the rest are left as they are.
static void add_pivot(gest_slider *slider, const gest_surface *surface) {
    gest_pivot pivot = {.surface = (size_t)(surface - slider->surfaces.items)};
    double heaviest = -1;
    GEST_EACH_ENTRY (entry, slider, surface) {
        if (!slider->is_fixed[entry->column] && weight_of(slider, entry) > heaviest) {
            heaviest = weight_of(slider, entry);
            pivot.state = entry->column;
        }
        slider->is_fixed[entry->column] = true;
    }
    GEST_APPEND(slider->context, slider->pivots, pivot);
}

// Goes to and fro, so that a chain is done in one turn from either end. Returns whether it added any.
static bool add_forced_pivots(gest_slider *slider, bool takes_all) {
    const size_t count = slider->surfaces.count;
    const size_t earlier_count = slider->pivots.count;
    for (size_t turn = 0; turn < 2 * count; turn++) {
        const gest_surface *surface = &slider->surfaces.items[turn < count ? turn : 2 * count - 1 - turn];
        if (is_taken(surface, takes_all) && count_open_states(slider, surface) == 1) {
            add_pivot(slider, surface);
        }
    }
    return slider->pivots.count > earlier_count;
}

// A surface with only one open state must take that, so those come first.
void gest_choose_pivots(gest_slider *slider, bool takes_all) {
    slider->pivots.count = 0;
    find_reaches(slider, takes_all);
    while (add_forced_pivots(slider, takes_all)) {
    }
    GEST_EACH (surface, slider->surfaces) {
        if (is_taken(surface, takes_all) && count_open_states(slider, surface) > 0) {
            add_pivot(slider, surface);
        }
    }
}

double gest_slope_by_pivot(const gest_slider *slider, const gest_pivot *pivot) {
    const gest_entry *own = NULL;
    double heaviest = 0;
    GEST_EACH_ENTRY (entry, slider, &slider->surfaces.items[pivot->surface]) {
        own = entry->column == pivot->state ? entry : own;
        heaviest = gest_larger(heaviest, weight_of(slider, entry));
    }
    return own != NULL && weight_of(slider, own) >= least_weight * heaviest ? own->value : 0;
}

void gest_polish_rates(const gest_slider *slider, double *rates) {
    GEST_EACH (pivot, slider->pivots) {
        const double slope = gest_slope_by_pivot(slider, pivot);
        if (slope != 0) {
            rates[pivot->state] = 0;
            const double of_others = gest_rate_of_gap(slider, &slider->surfaces.items[pivot->surface], rates);
            rates[pivot->state] -= of_others / slope;
        }
    }
}

// Where the normal loses its pivot, as a braking curve's does at rest, a tiny gap would call for any shift at
// all.
static bool is_error_only(const gest_slider *slider, const gest_pivot *pivot, const double *state,
                          double shift) {
    const gest_solver *solver = &slider->run->solver;
    const double size = gest_larger(fabs(state[pivot->state]), solver->scales->peaks[pivot->state]);
    const double error = solver->problem->relative_tolerance * size + solver->problem->absolute_tolerance +
                         fabs(slider->arrival_rates[pivot->state]) * slider->run->instant.uncertainty;
    return state == slider->nearby_state || solver->problem->fixed_step > 0
               ? isfinite(shift)
               : fabs(shift) <= gest_other_scale * error;
}

// One step of Newton's method. Returns whether any state has moved.
static bool shift_pivots(gest_slider *slider, double *state) {
    bool has_moved = false;
    GEST_EACH (pivot, slider->pivots) {
        const gest_surface *surface = &slider->surfaces.items[pivot->surface];
        const double slope = gest_slope_by_pivot(slider, pivot);
        double gap = fabs(surface->gap) > surface->gap_noise ? surface->gap : 0;
        GEST_EACH_ENTRY (entry, slider, surface) {
            gap += entry->value * slider->shifts[entry->column];
        }
        const double shift = -gap / slope;
        const double moved = state[pivot->state] + (is_error_only(slider, pivot, state, shift) ? shift : 0);
        slider->shifts[pivot->state] = moved - state[pivot->state];
        has_moved |= moved != state[pivot->state];
        state[pivot->state] = moved;
    }
    GEST_EACH (pivot, slider->pivots) {
        slider->shifts[pivot->state] = 0;
    }
    return has_moved;
}

// The later steps only remove rounding, so that a speed is 0 and not 1e-33.
void gest_snap(gest_slider *slider, double time, double *state) {
    enum { MOST_STEPS = 4 };
    bool has_moved = true;
    for (int step = 0; has_moved && step < MOST_STEPS; step++) {
        gest_find_normals(slider, time, state);
        has_moved = shift_pivots(slider, state);
    }
}
