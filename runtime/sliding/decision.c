#include "sliding/decision.h"

#include "ode/blame.h"
#include "sliding/choice.h"
#include "sliding/effects.h"
#include "sliding/surfaces.h"

static void evaluate_here(gest_slider *slider, double *rates) {
    gest_evaluate_side(slider, slider->run->time, slider->run->state, rates, false);
}

// Which way the gap moves at these rates: 1, -1, or 0 if that is within rounding.
static int direction_of(const gest_slider *slider, const gest_surface *surface, const double *rates) {
    const double rate = gest_rate_of_gap(slider, surface, rates);
    const double noise = gest_worst_rounding * gest_size_of_rate(slider, surface, rates);
    return (rate > noise) - (rate < -noise);
}

bool gest_heads_back(gest_slider *slider) {
    evaluate_here(slider, slider->base[GEST_HERE]);
    GEST_EACH (surface, slider->surfaces) {
        const int direction = direction_of(slider, surface, slider->base[GEST_HERE]);
        if (direction != 0 && direction != surface->side) {
            return true;
        }
    }
    return false;
}

// Puts the surfaces from `first` up to `end` on a side.
static void evaluate_on_side(gest_slider *slider, size_t first, size_t end, int side, double *rates) {
    for (size_t index = first; index < end; index++) {
        slider->surfaces.items[index].side = side;
    }
    gest_take_sides(slider);
    evaluate_here(slider, rates);
}

static bool leads_away(const gest_slider *slider, size_t index, const double *above, const double *below) {
    const gest_surface *surface = &slider->surfaces.items[index];
    return direction_of(slider, surface, above) > 0 && direction_of(slider, surface, below) < 0;
}

// All are flipped together to find those that may repel, and then each of those alone, with the rest on their
// levels.
static void look_for_repelling(void *argument) {
    gest_slider *slider = argument;
    const size_t count = slider->surfaces.count;
    evaluate_on_side(slider, 0, count, 1, slider->rates_above);
    evaluate_on_side(slider, 0, count, -1, slider->rates_below);
    for (size_t index = 0; index < count; index++) {
        if (!leads_away(slider, index, slider->rates_above, slider->rates_below)) {
            continue;
        }
        GEST_EACH (surface, slider->surfaces) {
            surface->side = 0;
        }
        evaluate_on_side(slider, index, index + 1, 1, slider->base[GEST_HERE]);
        evaluate_on_side(slider, index, index + 1, -1, slider->flipped[GEST_HERE]);
        if (leads_away(slider, index, slider->base[GEST_HERE], slider->flipped[GEST_HERE])) {
            const gest_site_id site = gest_guard_of(slider, &slider->surfaces.items[index])->family->site;
            gest_warn(
                slider->context, site,
                "the motion is not unique: the run starts where '%s' switches, and both sides lead away\n"
                "  help: start on the side that you mean",
                gest_subject(slider->context, site));
            return;
        }
    }
}

// The run may never go to the other side, so it is no fault if that has no value.
void gest_warn_of_repelling(gest_slider *slider) {
    if (!gest_protect(slider->context, look_for_repelling, slider)) {
        gest_clear_failure(slider->context);
    }
}

static bool has_own_level(const gest_surface *surface) {
    return surface->parts_from[0] && surface->parts_from[1];
}

// Whether the modeller has said what happens on the level: apart, or as on one side, which then runs along
// the surface.
static bool is_meant(const gest_surface *surface) {
    return surface->is_spelt_out || !has_own_level(surface);
}

// By the rates on the level and on each side. Notes the jump too.
static bool rests_on_level(const gest_slider *slider, gest_surface *surface) {
    const double *rates = slider->base[GEST_HERE];
    surface->jump = fmax(fabs(gest_rate_of_gap(slider, surface, slider->rates_above) -
                              gest_rate_of_gap(slider, surface, slider->rates_below)),
                         0);
    return fabs(gest_rate_of_gap(slider, surface, rates)) <=
           gest_worst_rounding * gest_size_of_rate(slider, surface, rates) + gest_negligible * surface->jump;
}

bool gest_find_locks(gest_slider *slider) {
    const size_t count = slider->surfaces.count;
    bool may_lock = false;
    GEST_EACH (surface, slider->surfaces) {
        surface->arrival_side = surface->side;
        surface->side = 0;
    }
    gest_take_sides(slider);
    evaluate_here(slider, slider->base[GEST_HERE]);
    GEST_EACH (surface, slider->surfaces) {
        may_lock |= has_own_level(surface) || direction_of(slider, surface, slider->base[GEST_HERE]) == 0;
    }
    if (may_lock) {
        evaluate_on_side(slider, 0, count, 1, slider->rates_above);
        evaluate_on_side(slider, 0, count, -1, slider->rates_below);
    }
    bool has_locks = false;
    GEST_EACH (surface, slider->surfaces) {
        surface->may_lock = may_lock && rests_on_level(slider, surface);
        has_locks |= surface->may_lock;
        const bool locks = surface->may_lock && is_meant(surface) && (!surface->slid || surface->was_locked);
        surface->may_lock &= !locks;
        surface->side = locks ? 0 : surface->arrival_side != 0 ? surface->arrival_side : 1;
    }
    return has_locks;
}

static _Noreturn void fail_undecided(const gest_slider *slider, const gest_surface *surface) {
    const gest_site_id site = gest_guard_of(slider, surface)->family->site;
    gest_advise(slider->context, "give the switches hysteresis, or write the cases as submodels");
    gest_fail(slider->context, site,
              "the motion is not unique at time " GEST_TIME_FORMAT
              ": '%s' switches together with others, and no one choice of their sides holds",
              gest_now(slider->context), gest_subject(slider->context, site));
}

// Effects are measured from the base sides, and one switch may act only on one side of another. So each
// surface that is left to its other side takes that as its base, and all is measured again. If that goes on,
// those that slide change their base too. Returns a surface that has changed, or NULL.
static const gest_surface *change_base_sides(gest_slider *slider, bool turns_sliding) {
    const gest_surface *changed = NULL;
    GEST_EACH (surface, slider->surfaces) {
        if (!surface->slides && surface->share == 1) {
            surface->side = -surface->side;
            changed = surface;
        }
    }
    GEST_EACH (surface, slider->surfaces) {
        surface->side *= surface->slides && turns_sliding && changed != NULL ? -1 : 1;
    }
    return changed;
}

// For those that have not been locked at first sight, it is the last resort. Returns whether any is tried.
static bool try_late_locks(gest_slider *slider) {
    bool tries = false;
    GEST_EACH (surface, slider->surfaces) {
        if (surface->may_lock && !surface->slides) {
            surface->may_lock = false;
            surface->side = 0;
            tries = true;
        }
    }
    return tries;
}

void gest_decide(gest_slider *slider) {
    enum { PLAIN_ROUNDS = 2, MOST_ROUNDS = 16 };
    GEST_EACH (surface, slider->surfaces) {
        surface->side = surface->side != 0 && surface->slid ? 1 : surface->side;
    }
    gest_choose_nearby(slider);
    for (int round = 1;; round++) {
        gest_measure_effects(slider);
        const gest_surface *undecided = gest_choose_shares(slider);
        const gest_surface *changed = change_base_sides(slider, round % PLAIN_ROUNDS == 0);
        if (undecided != NULL || (changed != NULL && round == MOST_ROUNDS)) {
            fail_undecided(slider, undecided != NULL ? undecided : changed);
        }
        if (changed == NULL && !try_late_locks(slider) && gest_lock_or_release(slider)) {
            return;
        }
        round = changed == NULL ? 0 : round;
    }
}

// Of the surfaces that slide, one that changes the state's rate, and not the one given if there is another.
static const gest_surface *surface_moving(const gest_slider *slider, size_t state,
                                          const gest_surface *known) {
    GEST_EACH_EFFECT_ON (effect, slider, state) {
        const gest_surface *surface = &slider->surfaces.items[effect->surface];
        if (surface->slides && surface != known) {
            return surface;
        }
    }
    const gest_surface *first = gest_surface_on_line(slider, 0);
    return first != known ? first : gest_surface_on_line(slider, 1);
}

// Each surface fixes its own share, but not how often two of them are flipped at once.
void gest_require_sum_of_effects(gest_slider *slider) {
    const size_t state = gest_plan_passes(slider);
    if (state == GEST_NONE) {
        return;
    }
    gest_context *context = slider->context;
    const gest_surface *first = surface_moving(slider, state, NULL);
    const gest_site_id site = gest_guard_of(slider, first)->family->site;
    const gest_site_id other = gest_guard_of(slider, surface_moving(slider, state, first))->family->site;
    char name[GEST_NAME_SIZE];
    gest_name_state(name, &slider->run->model->dynamics, state);
    gest_advise(context,
                "that depends on how the two switch in reality; give one of them hysteresis, or smooth it");
    gest_fail(context, site,
              "the motion is not unique from time " GEST_TIME_FORMAT
              ": '%s' and '%s' both slide, and the derivative of '%s' depends on how they coincide",
              gest_now(context), gest_subject(context, site), gest_subject(context, other), name);
}
