// At an instant, before the guards are frozen: decides what slides from here on, and has the run follow that.
#include "gest/internal/hybrid/sliding.h"

#include "guards/freeze.h"
#include "sliding/decision.h"
#include "sliding/effects.h"
#include "sliding/mixing.h"
#include "sliding/motion.h"
#include "sliding/passes.h"
#include "sliding/pivots.h"
#include "sliding/surfaces.h"

#include <string.h>

typedef struct {
    gest_watcher watcher;
    bool has_found;
} scout;

static void note_if_out(gest_watcher *watcher, gest_guard *guard, double value, GEST_UNUSED double level) {
    ((scout *)watcher)->has_found |=
        guard->family->may_slide && !(value >= guard->band.low && value <= guard->band.high);
}

// Then the guards still have the branches with which the flow has come.
static bool has_only_crossed(const gest_run *run) {
    return run->instant.cause == GEST_LOCATED && !run->instant.has_fired;
}

// What a planned instant puts on a surface crosses it at once, and is seen then.
static bool may_begin(gest_run *run) {
    if (!has_only_crossed(run)) {
        return run->instant.cause != GEST_PLANNED || run->solver.effort.steps == 0;
    }
    scout self = {{note_if_out, &run->guards}, .has_found = false};
    run->model->guards.sample(run, run->time, run->state, &self.watcher);
    return self.has_found;
}

static void add_slide(gest_slider *slider, const gest_surface *surface, uint64_t spells, double duration) {
    gest_add_slide(&slider->run->sliding.slides,
                   (gest_slide){gest_guard_of(slider, surface)->family->site, spells, duration});
}

static void take_in_flow(gest_slider *slider) {
    gest_run *run = slider->run;
    slider->has_flowed = run->time > slider->reviewed_at;
    for (size_t line = 0; run->sliding.is_on && line < slider->lines.count; line++) {
        add_slide(slider, gest_surface_on_line(slider, line), 0, run->time - slider->reviewed_at);
    }
    slider->reviewed_at = run->time;
    if (has_only_crossed(run)) {
        gest_evaluate_side(slider, run->time, run->state, slider->arrival_rates, false);
    } else if (slider->has_flowed) {
        memset(slider->arrival_rates, 0, slider->state_count * sizeof *slider->arrival_rates);
    }
}

// The guards have the branches of the base sides. One that only the solver's error has taken across keeps its
// branch, but the step is of no more use.
static bool has_changed(const gest_slider *slider, const gest_surface *surface) {
    const gest_guard *guard = gest_guard_of(slider, surface);
    const bool has_strayed = has_only_crossed(slider->run) && surface->side * surface->gap < 0;
    return surface->slides != surface->slid || gest_is_locked(surface) != surface->was_locked ||
           (!surface->slides &&
            (has_strayed || guard->branch != slider->placings.items[surface->guard].branch));
}

// Returns whether the equations have changed.
static bool note_changes(gest_slider *slider, size_t earlier_line_count) {
    gest_run *run = slider->run;
    bool has_any_changed =
        slider->lines.count != earlier_line_count || slider->effects.count > slider->earlier_effects.count;
    gest_take_sides(slider);
    GEST_EACH (surface, slider->surfaces) {
        if (!has_changed(slider, surface)) {
            continue;
        }
        has_any_changed = true;
        if (surface->slides && !surface->slid) {
            add_slide(slider, surface, 1, 0);
        }
        if (has_only_crossed(run)) {
            gest_watch_for_chatter(&run->guards, &run->guards.items[surface->guard], run->instant.uncertainty,
                                   &run->instant.findings);
        }
    }
    return has_any_changed;
}

// The normals are compared by their products with the nearby state, which has no pattern. It is put on the
// surfaces meanwhile, since what the effects do off them is of no account.
static void test_flatness(gest_slider *slider) {
    const bool was_flowing = gest_tolerate_no_solution(slider->run, true);
    gest_snap(slider, slider->nearby_time, slider->nearby_state);
    gest_tolerate_no_solution(slider->run, was_flowing);
    for (size_t line = 0; line < slider->lines.count; line++) {
        slider->vector.items[line] =
            gest_rate_of_gap(slider, gest_surface_on_line(slider, line), slider->nearby_state);
    }
    gest_find_normals(slider, slider->run->time, slider->run->state);
    slider->is_flat = true;
    for (size_t line = 0; line < slider->lines.count; line++) {
        slider->is_flat &= slider->vector.items[line] ==
                           gest_rate_of_gap(slider, gest_surface_on_line(slider, line), slider->nearby_state);
    }
}

// The base comes last, since the others read the model's own guards as they were.
static void place_guards(gest_slider *slider) {
    GEST_EACH (placing, slider->placings) {
        placing->reported = NAN;
        placing->is_placed = false;
    }
    for (size_t pass = slider->pass_count + 1; pass-- > 0;) {
        GEST_EACH (surface, slider->surfaces) {
            surface->is_flipped = pass > 0 && surface->pass == pass;
        }
        gest_place_guards(slider, gest_shift_of(slider, pass));
    }
    GEST_EACH (placing, slider->placings) {
        placing->width = placing->is_placed ? placing->width : NAN;
    }
}

static void follow_decision(gest_slider *slider, size_t earlier_line_count) {
    gest_run *run = slider->run;
    if (note_changes(slider, earlier_line_count)) {
        gest_choose_pivots(slider, true);
        gest_snap(slider, run->time, run->state);
        run->instant.findings.kink_order =
            run->instant.findings.kink_order > 1 ? 1 : run->instant.findings.kink_order;
    }
    gest_choose_pivots(slider, false);
    test_flatness(slider);
    gest_require_sum_of_effects(slider);
    gest_lay_guards(slider);
    place_guards(slider);
    if (slider->lines.count > 0) {
        gest_mark_held(slider);
        gest_start_sliding(slider);
    } else {
        gest_stop_sliding(run);
    }
}

void gest_review_sliding(gest_run *run) {
    gest_slider *slider = gest_slider_of(run);
    const size_t earlier_line_count = run->sliding.is_on ? slider->lines.count : 0;
    if (!run->sliding.is_on && !may_begin(run)) {
        return;
    }
    run->sliding.holds_terms = false;
    gest_keep_branches(slider);
    take_in_flow(slider);
    gest_put_effects_aside(slider);
    gest_find_surfaces(slider);
    const bool heads_back = slider->surfaces.count > 0 && !run->sliding.is_on && gest_heads_back(slider);
    if (slider->surfaces.count > 0 && !heads_back && run->instant.cause == GEST_AT_START &&
        slider->has_flowed) {
        gest_warn_of_repelling(slider);
    }
    const bool has_locks = slider->surfaces.count > 0 && gest_find_locks(slider);
    if (run->sliding.is_on || heads_back || has_locks) {
        gest_decide(slider);
        follow_decision(slider, earlier_line_count);
    }
    gest_restore_branches(slider);
}
