// Each heading that is wrong is driven to 0 in turn, while those that slide are kept so (Baraff, Fast contact
// force computation for nonpenetrating rigid bodies, 1994). Of surfaces that say the same thing, as the three
// contacts of two blocks on a floor do, only as many slide as are independent.
#include "sliding/choice.h"

#include "sliding/coupling.h"

// A surface is taken up well within its noise, and given up only beyond it, so it cannot flicker.
static const double share_of_noise = 0.25;

static void stop_sliding(gest_surface *surface) {
    surface->slides = false;
    surface->share = surface->share > 0.5;
}

static bool can_slide(const gest_slider *slider, const gest_surface *surface) {
    const double least_margin = (1 - share_of_noise) * surface->noise;
    const double least_pivot = gest_negligible * fabs(gest_coupling_of(slider, surface, surface));
    return gest_envelope_pivot(&slider->coupling, surface->line) > least_pivot + surface->noise &&
           surface->margins[0] >= least_margin && surface->margins[1] >= least_margin;
}

// Returns whether all that are to slide can.
static bool try_shares(gest_slider *slider) {
    gest_list_lines(slider);
    gest_find_shares(slider);
    bool can_all = true;
    for (size_t line = 0; line < slider->lines.count; line++) {
        can_all &= can_slide(slider, gest_surface_on_line(slider, line));
    }
    return can_all;
}

// Most of what slid goes on doing so.
static void keep_those_that_can(gest_slider *slider) {
    while (!try_shares(slider)) {
        for (size_t line = 0; line < slider->lines.count; line++) {
            if (!can_slide(slider, gest_surface_on_line(slider, line))) {
                stop_sliding(gest_surface_on_line(slider, line));
            }
        }
    }
}

// Positive if it heads the wrong way for its bound.
static double wrongness_of(const gest_slider *slider, const gest_surface *surface) {
    return (surface->share == 0 ? -1 : 1) * gest_mixed_heading(slider, surface);
}

static gest_surface *first_wrong(const gest_slider *slider) {
    GEST_EACH (surface, slider->surfaces) {
        if (!surface->slides && surface->side != 0 &&
            wrongness_of(slider, surface) > share_of_noise * surface->noise) {
            return surface;
        }
    }
    return NULL;
}

// Leaves in the vector how the shares of those that slide must follow that of the driven surface. Returns how
// that one's heading then does.
static double find_response(gest_slider *slider, const gest_surface *driven) {
    gest_list_lines(slider);
    gest_factor_coupling(slider);
    for (size_t line = 0; line < slider->lines.count; line++) {
        slider->vector.items[line] = -gest_coupling_of(slider, gest_surface_on_line(slider, line), driven);
    }
    gest_envelope_solve(&slider->coupling, slider->vector.items, NULL);
    const double own = gest_coupling_of(slider, driven, driven);
    double response = own;
    for (size_t line = 0; line < slider->lines.count; line++) {
        const double change = slider->vector.items[line];
        response +=
            change != 0 ? change * gest_coupling_of(slider, driven, gest_surface_on_line(slider, line)) : 0;
    }
    return response > gest_negligible * fabs(own) + driven->noise ? response : 0;
}

// Shortens a move to where the first share that follows it meets a bound, and returns that surface.
static gest_surface *find_blocker(const gest_slider *slider, double direction, double *length) {
    gest_surface *blocker = NULL;
    for (size_t line = 0; line < slider->lines.count; line++) {
        gest_surface *surface = gest_surface_on_line(slider, line);
        const double change = direction * slider->vector.items[line];
        const double room = gest_larger(change > 0 ? 1 - surface->share : surface->share, 0);
        if (fabs(change) > gest_negligible && room < *length * fabs(change)) {
            *length = room / fabs(change);
            blocker = surface;
        }
    }
    return blocker;
}

static void drive(gest_slider *slider, gest_surface *driven) {
    const double direction = driven->share == 0 ? 1 : -1;
    for (;;) {
        const double response = find_response(slider, driven);
        const double needed = -direction * gest_mixed_heading(slider, driven);
        const double room = direction > 0 ? 1 - driven->share : driven->share;
        const bool comes_to_rest = needed < room * response;
        double length = comes_to_rest ? needed / response : room;
        gest_surface *blocker = find_blocker(slider, direction, &length);
        driven->share += direction * length;
        for (size_t line = 0; line < slider->lines.count; line++) {
            gest_surface_on_line(slider, line)->share += direction * length * slider->vector.items[line];
        }
        if (blocker == NULL) {
            driven->slides = comes_to_rest;
            driven->share = comes_to_rest ? driven->share : direction > 0;
            return;
        }
        stop_sliding(blocker);
    }
}

// A side may run along the surface, as it does while a backlash is pushed. The solver's error would take the
// solution across again and again, so that slides too.
static void take_up_ties(gest_slider *slider) {
    GEST_EACH (surface, slider->surfaces) {
        if (!surface->slides && surface->side != 0 &&
            fabs(gest_mixed_heading(slider, surface)) <= share_of_noise * surface->noise &&
            find_response(slider, surface) > 0) {
            const double bound = surface->share;
            surface->slides = true;
            if (!try_shares(slider)) {
                surface->slides = false;
                surface->share = bound;
            }
        }
    }
}

bool gest_lock_or_release(gest_slider *slider) {
    bool has_released = false;
    GEST_EACH (surface, slider->surfaces) {
        const double heading = surface->side == 0 ? gest_mixed_heading(slider, surface) : 0;
        if (!(fabs(heading) <= share_of_noise * surface->noise) && surface->side == 0) {
            surface->side = heading < 0 ? -1 : 1;
            has_released = true;
        }
    }
    if (!has_released) {
        GEST_EACH (surface, slider->surfaces) {
            surface->slides |= surface->side == 0;
        }
        try_shares(slider);
    }
    return !has_released;
}

const gest_surface *gest_choose_shares(gest_slider *slider) {
    enum { TURNS_FOR_A_SURFACE = 64 };
    GEST_EACH (surface, slider->surfaces) {
        gest_find_heading(slider, surface);
        surface->share = 0;
        surface->slides = surface->side != 0 && (surface->slides || surface->slid);
    }
    keep_those_that_can(slider);
    gest_surface *wrong = first_wrong(slider);
    for (size_t turn = 0; wrong != NULL && turn < TURNS_FOR_A_SURFACE * slider->surfaces.count; turn++) {
        drive(slider, wrong);
        wrong = first_wrong(slider);
    }
    take_up_ties(slider);
    try_shares(slider);
    return wrong;
}
