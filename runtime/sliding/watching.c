#include "sliding/watching.h"

#include "ode/method.h"
#include "ode/packing.h"
#include "sliding/holding.h"
#include "sliding/mixing.h"
#include "sliding/passes.h"
#include "sliding/surfaces.h"

typedef struct {
    gest_watcher watcher;
    gest_slider *slider;
    gest_watcher *inner;
    size_t shift;
    bool takes_sided;
} forwarder;

static gest_interval band_of_surface(const gest_placing *placing) {
    return gest_interval_widen(gest_interval_constant(placing->level), placing->width);
}

static bool is_on_surface(const gest_placing *placing, gest_interval values) {
    const gest_interval band = band_of_surface(placing);
    return !isnan(placing->reported) && values.low >= band.low && values.high <= band.high;
}

static void forward(gest_watcher *watcher, gest_guard *guard, double value, double level) {
    const forwarder *self = (forwarder *)watcher;
    if (gest_is_sided(guard) != self->takes_sided) {
        return;
    }
    gest_guard *twin = guard + self->shift;
    const gest_placing *placing = &self->slider->placings.items[twin - watcher->guards->items];
    self->inner->watch(self->inner, twin,
                       is_on_surface(placing, gest_interval_constant(value)) ? placing->reported : value,
                       level);
    guard->branch = twin->branch;
}

static gest_guard *margin_guard(const gest_slider *slider, size_t margin) {
    return &slider->run->guards.items[slider->margin_guards.items[margin]];
}

static size_t margin_count(const gest_slider *slider) {
    return GEST_MARGIN_COUNT * slider->lines.count;
}

// The guards that do not steer come last, since they may read what is held.
void gest_sample_on_sides(gest_run *run, double time, const double *state, gest_watcher *watcher) {
    gest_slider *slider = gest_slider_of(run);
    forwarder self = {{forward, &run->guards}, slider, watcher, .takes_sided = true};
    gest_make_placings(slider);
    run->sliding.holds_terms = false;
    for (size_t pass = 1; pass <= slider->pass_count; pass++) {
        self.shift = gest_shift_of(slider, pass);
        gest_enter_pass(slider, pass);
        run->model->guards.sample(run, time, state, &self.watcher);
        gest_leave_pass(slider);
    }
    self.shift = 0;
    run->model->guards.sample(run, time, state, &self.watcher);
    gest_hold_at(slider, time, state);
    for (size_t margin = 0; margin < margin_count(slider); margin++) {
        const gest_surface *surface = gest_surface_on_line(slider, margin / GEST_MARGIN_COUNT);
        margin_guard(slider, margin)->value = surface->margins[margin % GEST_MARGIN_COUNT];
        margin_guard(slider, margin)->freezing = run->guards.freezing;
    }
    self.takes_sided = false;
    run->model->guards.sample(run, time, state, &self.watcher);
}

// Lends a guard of the model the band that its twin must keep within.
static void lend_band(gest_slider *slider, size_t number, size_t shift) {
    gest_guard *guard = &slider->run->guards.items[number];
    gest_placing *own = &slider->placings.items[number];
    own->band = guard->band;
    own->was_wanted = slider->run->guards.probes.wanted[number];
    slider->run->guards.probes.wanted[number] = false;
    if (shift == 0 || gest_is_sided(guard)) {
        guard->band = isnan(own[shift].reported) ? guard[shift].band : band_of_surface(&own[shift]);
    } else {
        guard->band = (gest_interval){-INFINITY, INFINITY};
    }
}

// Returns whether the twin is clear.
static bool take_band_back(gest_slider *slider, size_t number, size_t shift) {
    gest_guard *guard = &slider->run->guards.items[number];
    bool *wanted = &slider->run->guards.probes.wanted[number];
    const bool is_suspect = *wanted && (shift == 0 || gest_is_sided(guard));
    guard->band = slider->placings.items[number].band;
    *wanted = slider->placings.items[number].was_wanted;
    if (is_suspect) {
        wanted[shift] = true;
    }
    return !is_suspect;
}

static bool bound_pass(gest_slider *slider, size_t pass, gest_interval time, const gest_interval *state) {
    gest_run *run = slider->run;
    const gest_guard_survey *survey = &run->model->guards;
    const size_t shift = gest_shift_of(slider, pass);
    const size_t count =
        pass > 0 ? gest_guards_in(survey->families, survey->family_count) : run->guards.count;
    for (size_t number = 0; number < count; number++) {
        lend_band(slider, number, shift);
    }
    gest_enter_pass(slider, pass);
    bool is_clear = run->model->dynamics.bounds(run, time, state) || pass > 0;
    gest_leave_pass(slider);
    for (size_t number = 0; number < count; number++) {
        is_clear &= take_band_back(slider, number, shift);
    }
    return is_clear;
}

// Without bends a margin is a low power of what the step resolves, and strays little from its values at the
// stages. They are taken with several times their spread to spare. The stages leave out the terms, so those
// are looked at here.
static bool bound_margins(gest_slider *slider) {
    gest_solver *solver = &slider->run->solver;
    const gest_method *method = gest_method_of(solver);
    bool has_seen_stages = slider->seen_after + 1 == solver->effort.steps && !method->is_multistep &&
                           !method->has_fixed_step && solver->problem->bends == NULL;
    if (has_seen_stages && slider->code->held_count > 0) {
        gest_mix(slider, solver->end, gest_unpacked(solver, gest_vector_of(solver, GEST_END_STATE)), true);
        has_seen_stages = !slider->has_stray_effect;
    }
    bool is_clear = true;
    for (size_t margin = 0; margin < margin_count(slider); margin++) {
        const gest_surface *surface = gest_surface_on_line(slider, margin / GEST_MARGIN_COUNT);
        const gest_interval seen = surface->seen_margins[margin % GEST_MARGIN_COUNT];
        if (!has_seen_stages || !(seen.low >= gest_beyond_noise * (seen.high - seen.low))) {
            slider->run->guards.probes.wanted[slider->margin_guards.items[margin]] = true;
            is_clear = false;
        }
    }
    return is_clear;
}

bool gest_bound_on_sides(void *user, gest_interval time, const gest_interval *state) {
    gest_slider *slider = gest_slider_of(user);
    gest_make_placings(slider);
    bool is_clear = bound_margins(slider);
    for (size_t pass = 0; pass <= slider->pass_count; pass++) {
        is_clear &= bound_pass(slider, pass, time, state);
    }
    return is_clear;
}

static void expand_twins(gest_slider *slider, size_t pass, gest_probes *probes) {
    const size_t shift = gest_shift_of(slider, pass);
    gest_probes spare = gest_spare_probes(slider, probes, slider->run->guards.count);
    bool is_any_wanted = false;
    GEST_EACH (number, slider->sided) {
        spare.wanted[*number] = probes->wanted[*number + shift];
        is_any_wanted |= spare.wanted[*number];
    }
    if (!is_any_wanted) {
        return;
    }
    gest_enter_pass(slider, pass);
    slider->run->model->guards.expand(slider->run, &spare);
    gest_leave_pass(slider);
    GEST_EACH (number, slider->sided) {
        if (probes->wanted[*number + shift] && !spare.wanted[*number]) {
            gest_series_follow(probes, *number + shift, spare.series[*number]);
        }
        spare.wanted[*number] = false;
    }
}

// Notes which guards are wanted. Returns whether any may read what is held.
static bool note_wanted(gest_slider *slider, const gest_probes *probes) {
    const gest_guards *guards = &slider->run->guards;
    bool reads_held = false;
    for (size_t number = 0; number < guards->count; number++) {
        const gest_guard *guard = &guards->items[number];
        slider->placings.items[number].was_wanted = probes->wanted[number];
        reads_held |=
            probes->wanted[number] && guard->family != &slider->margin_family && !guard->family->steers;
    }
    return reads_held && slider->code->held_count > 0;
}

static bool is_any_margin_wanted(const gest_slider *slider, const gest_probes *probes) {
    bool is_wanted = false;
    for (size_t margin = 0; margin < margin_count(slider); margin++) {
        is_wanted |= probes->wanted[slider->margin_guards.items[margin]];
    }
    return is_wanted;
}

void gest_expand_on_sides(gest_run *run, gest_probes *probes) {
    gest_slider *slider = gest_slider_of(run);
    gest_make_placings(slider);
    const bool reads_held = note_wanted(slider, probes);
    if (reads_held || is_any_margin_wanted(slider, probes)) {
        gest_expand_mix(slider, probes);
    }
    if (reads_held) {
        gest_expand_held(slider, probes);
    }
    for (size_t margin = 0; margin < margin_count(slider); margin++) {
        if (probes->wanted[slider->margin_guards.items[margin]]) {
            gest_series_follow(probes, slider->margin_guards.items[margin],
                               slider->margin_series.items[margin]);
        }
    }
    run->model->guards.expand(run, probes);
    for (size_t pass = 1; pass <= slider->pass_count; pass++) {
        expand_twins(slider, pass, probes);
    }
    for (size_t number = 0; number < run->guards.count; number++) {
        const gest_placing *placing = &slider->placings.items[number];
        if (placing->was_wanted && !probes->wanted[number] &&
            is_on_surface(placing, probes->series[number].range)) {
            const double noise = probes->series[number].noise;
            probes->series[number] = gest_series_constant(placing->reported);
            probes->series[number].noise = noise;
        }
    }
}
