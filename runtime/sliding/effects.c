#include "sliding/effects.h"

#include "ode/method.h"
#include "ode/scales.h"
#include "sliding/surfaces.h"

#include <string.h>

// Up to this many it is cheaper to flip each surface alone than to test a guess.
enum { FEW_SURFACES = 8 };

// How far the nearby point is, as a share of each scale.
static const double nearness = 1e-3;

void gest_evaluate_side(gest_slider *slider, double time, const double *state, double *outputs,
                        bool takes_terms) {
    gest_run *run = slider->run;
    const size_t count = takes_terms ? slider->output_count : slider->state_count;
    memset(outputs, 0, count * sizeof *outputs);
    run->model->dynamics.derivative(run, time, state, outputs);
    if (count > slider->state_count) {
        slider->code->find_sided_terms(run, time, state, outputs + slider->state_count);
    }
}

void gest_put_effects_aside(gest_slider *slider) {
    const gest_surfaces surfaces = slider->earlier_surfaces;
    const gest_effects effects = slider->earlier_effects;
    slider->earlier_surfaces = slider->surfaces;
    slider->earlier_effects = slider->effects;
    slider->surfaces = surfaces;
    slider->effects = effects;
    slider->effects.count = 0;
}

// The past of a delay is known only up to the present.
void gest_choose_nearby(gest_slider *slider) {
    const gest_run *run = slider->run;
    const double length = gest_larger(gest_known_length(&run->span), run->time - run->span.start);
    slider->nearby_time = run->time + (run->signals.has_histories ? 0 : nearness * (length > 0 ? length : 1));
    for (size_t state = 0; state < slider->state_count; state++) {
        const double size = gest_larger(fabs(run->state[state]), run->solver.scales->peaks[state]);
        slider->nearby_state[state] =
            run->state[state] + nearness * (2 + gest_irregular(state)) * (size > 0 ? size : 1);
    }
}

static void evaluate_as_flipped(gest_slider *slider, double *const *outputs) {
    gest_take_sides(slider);
    gest_evaluate_side(slider, slider->run->time, slider->run->state, outputs[GEST_HERE], true);
    const bool was_flowing = gest_tolerate_no_solution(slider->run, true);
    gest_evaluate_side(slider, slider->nearby_time, slider->nearby_state, outputs[GEST_NEARBY], true);
    gest_tolerate_no_solution(slider->run, was_flowing);
    GEST_EACH (surface, slider->surfaces) {
        surface->is_flipped = false;
    }
}

// One that both sides lack, as a term that is never read there may, does not change.
static double change_of(const gest_slider *slider, int place, size_t output) {
    const double base = slider->base[place][output];
    const double flipped = slider->flipped[place][output];
    return base == flipped || (place == GEST_HERE && isnan(base) && isnan(flipped)) ? 0 : flipped - base;
}

static void note_change(const gest_slider *slider, gest_effect *effect) {
    for (int place = 0; place < GEST_PLACE_COUNT; place++) {
        effect->values[place] = change_of(slider, place, effect->output);
    }
}

static void add_effect(gest_slider *slider, size_t surface, size_t output) {
    const gest_effect effect = {output, surface, .next_on_output = slider->first_on_output[output]};
    slider->first_on_output[output] = slider->effects.count;
    slider->surfaces.items[surface].effect_count++;
    GEST_APPEND(slider->context, slider->effects, effect);
}

static void forget_effects(gest_slider *slider) {
    slider->effects.count = 0;
    for (size_t output = 0; output < slider->output_count; output++) {
        slider->first_on_output[output] = GEST_NONE;
    }
    GEST_EACH (surface, slider->surfaces) {
        surface->first_effect = surface->side == 0 ? 0 : GEST_NONE;
        surface->effect_count = 0;
        surface->pass = 0;
    }
}

static void measure_alone(gest_slider *slider, size_t surface) {
    slider->surfaces.items[surface].is_flipped = true;
    evaluate_as_flipped(slider, slider->flipped);
    slider->surfaces.items[surface].first_effect = slider->effects.count;
    for (size_t output = 0; output < slider->output_count; output++) {
        if (change_of(slider, GEST_HERE, output) != 0 || change_of(slider, GEST_NEARBY, output) != 0) {
            add_effect(slider, surface, output);
            note_change(slider, &slider->effects.items[slider->effects.count - 1]);
        }
    }
}

static void measure_rest_alone(gest_slider *slider) {
    for (size_t surface = 0; surface < slider->surfaces.count; surface++) {
        if (slider->surfaces.items[surface].first_effect == GEST_NONE) {
            measure_alone(slider, surface);
        }
    }
}

static bool is_pass_taken(const gest_slider *slider, const gest_surface *surface, size_t pass) {
    GEST_EACH_EFFECT (effect, slider, surface) {
        GEST_EACH_EFFECT_ON (other, slider, effect->output) {
            if (slider->surfaces.items[other->surface].pass == pass) {
                return true;
            }
        }
    }
    return false;
}

static void give_pass(gest_slider *slider, gest_surface *surface) {
    size_t pass = 1;
    while (is_pass_taken(slider, surface, pass)) {
        pass++;
    }
    surface->pass = pass;
    slider->pass_count = pass > slider->pass_count ? pass : slider->pass_count;
}

static void measure_by_passes(gest_slider *slider) {
    for (size_t pass = 1; pass <= slider->pass_count; pass++) {
        GEST_EACH (surface, slider->surfaces) {
            surface->is_flipped = surface->pass == pass;
        }
        evaluate_as_flipped(slider, slider->flipped);
        GEST_EACH (effect, slider->effects) {
            if (slider->surfaces.items[effect->surface].pass == pass) {
                note_change(slider, effect);
            }
        }
    }
}

// A trial flips the surfaces that have passes, and whose numbers have all of these bits.
static bool is_on_trial(const gest_slider *slider, size_t surface, size_t bits) {
    return slider->surfaces.items[surface].pass != 0 && (surface & bits) == bits;
}

static bool adds_up(const gest_slider *slider, int place, size_t output, size_t bits) {
    double left_over = change_of(slider, place, output);
    double size = fabs(slider->base[place][output]) + fabs(left_over);
    GEST_EACH_EFFECT_ON (effect, slider, output) {
        const double value = is_on_trial(slider, effect->surface, bits) ? effect->values[place] : 0;
        left_over -= value;
        size += fabs(value);
    }
    return !(fabs(left_over) > gest_near_landing * size);
}

// Flips all together, and then those with each bit of their number set, so that any two are once flipped
// apart. Returns an output among the first `count` whose change is not the sum of the effects on it, or
// GEST_NONE.
static size_t find_stray_output(gest_slider *slider, size_t count) {
    for (size_t bits = 0; bits < slider->surfaces.count; bits += bits + (bits == 0)) {
        for (size_t surface = 0; surface < slider->surfaces.count; surface++) {
            slider->surfaces.items[surface].is_flipped = is_on_trial(slider, surface, bits);
        }
        evaluate_as_flipped(slider, slider->flipped);
        for (size_t output = 0; output < count; output++) {
            if (!adds_up(slider, GEST_HERE, output, bits) || !adds_up(slider, GEST_NEARBY, output, bits)) {
                return output;
            }
        }
    }
    return GEST_NONE;
}

// Takes each surface to change the outputs that it changed before. Returns whether that is borne out.
static bool measure_as_before(gest_slider *slider) {
    slider->pass_count = 0;
    GEST_EACH (earlier, slider->earlier_surfaces) {
        const size_t index = slider->placings.items[earlier->guard].surface;
        if (index == GEST_NONE || earlier->effect_count == 0 || slider->surfaces.items[index].side == 0) {
            continue;
        }
        slider->surfaces.items[index].first_effect = slider->effects.count;
        for (size_t i = 0; i < earlier->effect_count; i++) {
            add_effect(slider, index, slider->earlier_effects.items[earlier->first_effect + i].output);
        }
        give_pass(slider, &slider->surfaces.items[index]);
    }
    measure_by_passes(slider);
    return slider->pass_count == 0 || find_stray_output(slider, slider->output_count) == GEST_NONE;
}

void gest_measure_effects(gest_slider *slider) {
    evaluate_as_flipped(slider, slider->base);
    forget_effects(slider);
    if (slider->surfaces.count > FEW_SURFACES && !measure_as_before(slider)) {
        forget_effects(slider);
    }
    measure_rest_alone(slider);
}

size_t gest_plan_passes(gest_slider *slider) {
    slider->pass_count = 0;
    GEST_EACH (surface, slider->surfaces) {
        surface->pass = 0;
    }
    for (size_t line = 0; line < slider->lines.count; line++) {
        if (!gest_is_locked(gest_surface_on_line(slider, line))) {
            give_pass(slider, gest_surface_on_line(slider, line));
        }
    }
    if (slider->lines.count < 2) {
        return GEST_NONE;
    }
    evaluate_as_flipped(slider, slider->base);
    measure_by_passes(slider);
    return find_stray_output(slider, slider->state_count);
}
