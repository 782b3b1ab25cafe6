#include "sliding/surfaces.h"

#include "guards/branches.h"
#include "ode/scales.h"

#include <stdlib.h>

typedef enum { FINDING, TAKING_SIDES, PLACING } purpose;

typedef struct {
    gest_watcher watcher;
    gest_slider *slider;
    purpose purpose;
    size_t shift;
} surveyor;

// One guard, as a survey comes to it.
typedef struct {
    gest_guard *guard;
    size_t number;
    double value;
    double level; // the nearest at which it changes its branch
    gest_row normal;
    double noise;
} sighting;

void gest_make_placings(gest_slider *slider) {
    while (slider->placings.count < slider->run->guards.count) {
        const gest_placing none = {.width = NAN, .reported = NAN, .surface = GEST_NONE};
        GEST_APPEND(slider->context, slider->placings, none);
    }
}

void gest_keep_branches(gest_slider *slider) {
    gest_make_placings(slider);
    for (size_t number = 0; number < slider->run->guards.count; number++) {
        gest_guard *guard = &slider->run->guards.items[number];
        gest_placing *placing = &slider->placings.items[number];
        placing->branch = guard->branch;
        // An `==` that is passing would hold on every side.
        placing->is_passing = gest_is_sided(guard) && guard->phase == GEST_PASSING;
        guard->phase = placing->is_passing ? GEST_NEAR : guard->phase;
    }
}

void gest_restore_branches(gest_slider *slider) {
    for (size_t number = 0; number < slider->run->guards.count; number++) {
        gest_guard *guard = &slider->run->guards.items[number];
        guard->branch = slider->placings.items[number].branch;
        guard->phase = slider->placings.items[number].is_passing ? GEST_PASSING : guard->phase;
    }
}

// A copy of the guard that has taken its branch at a value. Beyond an edge a function is taken on the edge.
static gest_guard taken_at(const gest_slider *slider, const gest_guard *guard, double value) {
    gest_guard taken = {.family = guard->family, .value = value};
    gest_take_branch(&taken, slider->run->guards.tables);
    taken.branch = guard->family->kind == GEST_GUARD_EDGE ? gest_larger(taken.branch, 0) : taken.branch;
    return taken;
}

static double nearest_level(const gest_slider *slider, const gest_guard *guard, double value) {
    switch (guard->family->kind) {
    case GEST_GUARD_FLOOR:
    case GEST_GUARD_CEIL:
        return round(value);
    case GEST_GUARD_ROUND:
        return floor(value) + 0.5;
    case GEST_GUARD_KNOTS: {
        const gest_interval band = taken_at(slider, guard, value).band;
        return value - band.low <= band.high - value ? band.low : just_above(band.high);
    }
    default:
        return 0;
    }
}

// The value nearest to its level that is on a side of it. A root is taken on its edge from both.
static double value_on_side(const sighting *seen, int side) {
    if (side == 0 || seen->guard->family->kind == GEST_GUARD_EDGE) {
        return seen->level;
    }
    return seen->level + side * gest_larger(DBL_MIN, DBL_EPSILON * fabs(seen->level));
}

static int compare_columns(const void *first, const void *second) {
    return ((const gest_entry *)first)->column < ((const gest_entry *)second)->column ? -1 : 1;
}

// Moves the row that generated code has just made to the end of the normals.
static gest_row take_normal(gest_slider *slider, int orientation) {
    const gest_row row = gest_close_row(slider->normal_rows);
    const size_t first = slider->normals.count;
    for (size_t index = row.first; index < row.end; index++) {
        const gest_entry entry = slider->normal_rows->entries[index];
        if (entry.value != 0) {
            GEST_APPEND(slider->context, slider->normals,
                        (gest_entry){entry.column, orientation * entry.value});
        }
    }
    if (slider->normals.count > first + 1) {
        qsort(slider->normals.items + first, slider->normals.count - first, sizeof(gest_entry),
              compare_columns);
    }
    return (gest_row){first, slider->normals.count, orientation * row.by_time};
}

// From the rounding of what it reads, and from that of the instant's time.
static double noise_of(const gest_slider *slider, gest_row normal, double size) {
    const gest_run *run = slider->run;
    double speed = fabs(normal.by_time);
    for (size_t index = normal.first; index < normal.end; index++) {
        const gest_entry entry = slider->normals.items[index];
        size += fabs(entry.value * run->state[entry.column]);
        speed += fmax(fabs(entry.value * slider->arrival_rates[entry.column]), 0);
    }
    return gest_beyond_noise * (gest_state_rounding * size + speed * run->instant.uncertainty);
}

// How far the solver's error may take it from a surface that the solution slides on.
static double error_of(const gest_slider *slider, const sighting *seen) {
    const gest_run *run = slider->run;
    const gest_problem *problem = &run->model->dynamics;
    double error = 0;
    for (size_t index = seen->normal.first; index < seen->normal.end; index++) {
        const gest_entry entry = slider->normals.items[index];
        const double size =
            gest_larger(fabs(run->state[entry.column]), run->solver.scales->peaks[entry.column]);
        error += fabs(entry.value) * (problem->relative_tolerance * size + problem->absolute_tolerance);
    }
    return seen->noise + gest_most_excess * error;
}

// One that has been on a surface still is, unless something has moved it at this instant. Its error may have
// grown with its states.
static bool is_on_level(const gest_slider *slider, const sighting *seen) {
    const gest_placing *placing = &slider->placings.items[seen->number];
    const double distance = fabs(seen->value - seen->level);
    const bool is_unmoved = slider->has_flowed || fabs(seen->value - placing->offset) <= seen->noise;
    return seen->normal.end > seen->normal.first &&
           (distance <= seen->noise || (distance <= placing->width + error_of(slider, seen) && is_unmoved));
}

static bool are_close(double first, double second) {
    return fabs(first - second) <= gest_near_landing * fabs(first);
}

// 1 if two normals point the same way, -1 if they are opposite, and otherwise 0.
static int orientation_of(const gest_slider *slider, gest_row first, gest_row second) {
    const gest_entry *entries = slider->normals.items;
    if (first.end - first.first != second.end - second.first) {
        return 0;
    }
    const double ratio = entries[first.first].value / entries[second.first].value;
    bool are_parallel = are_close(first.by_time, ratio * second.by_time);
    for (size_t i = 0; are_parallel && i < first.end - first.first; i++) {
        const gest_entry one = entries[first.first + i];
        const gest_entry other = entries[second.first + i];
        are_parallel = one.column == other.column && are_close(one.value, ratio * other.value);
    }
    return are_parallel ? (ratio > 0) - (ratio < 0) : 0;
}

static size_t *first_alike(const gest_slider *slider, gest_row normal) {
    return &slider->first_alike[slider->normals.items[normal.first].column];
}

static gest_surface *surface_under(const gest_slider *slider, const sighting *seen) {
    for (size_t index = *first_alike(slider, seen->normal); index != GEST_NONE;) {
        gest_surface *surface = &slider->surfaces.items[index];
        if (orientation_of(slider, seen->normal, surface->normal) != 0) {
            return surface;
        }
        index = surface->next_alike;
    }
    return NULL;
}

// The branch that freezing would give it.
static double own_branch(const gest_slider *slider, const sighting *seen) {
    const gest_guard *guard = seen->guard;
    const bool keeps = gest_is_in_force(&slider->run->guards, guard) && seen->value >= guard->band.low &&
                       seen->value <= guard->band.high;
    return keeps ? slider->placings.items[seen->number].branch : taken_at(slider, guard, seen->value).branch;
}

static int own_side(const gest_slider *slider, const sighting *seen) {
    const double branch = own_branch(slider, seen);
    return (branch == taken_at(slider, seen->guard, value_on_side(seen, 1)).branch) -
           (branch == taken_at(slider, seen->guard, value_on_side(seen, -1)).branch);
}

static gest_surface *add_surface(const surveyor *self, const sighting *seen) {
    gest_slider *slider = self->slider;
    const int side = own_side(slider, seen);
    const gest_surface surface = {
        .guard = seen->number,
        .level = seen->level,
        .gap = seen->value - seen->level,
        .normal = seen->normal,
        .orientation = 1,
        .next_alike = *first_alike(slider, seen->normal),
        .first_effect = GEST_NONE,
        .side = side == 0 && self->purpose != FINDING ? 1 : side,
        .slid = !isnan(slider->placings.items[seen->number].width),
        .was_locked = slider->placings.items[seen->number].reported == seen->level &&
                      !isnan(slider->placings.items[seen->number].width),
    };
    slider->found_normal_count = slider->normals.count;
    *first_alike(slider, seen->normal) = slider->surfaces.count;
    slider->placings.items[seen->number].surface = slider->surfaces.count;
    GEST_APPEND(slider->context, slider->surfaces, surface);
    return &slider->surfaces.items[slider->surfaces.count - 1];
}

// Gives a guard the branch of a side for good. Its band takes in the value that freezing will see.
static void set_branch(const surveyor *self, const sighting *seen, double side_value, double seen_value) {
    gest_guards *guards = self->watcher.guards;
    const size_t number = seen->number + self->shift;
    const gest_guard taken = taken_at(self->slider, seen->guard, side_value);
    gest_guard *guard = &guards->items[number];
    self->slider->placings.items[number].branch = taken.branch;
    self->slider->placings.items[number].is_passing = false;
    guard->band = gest_interval_hull(taken.band, gest_interval_constant(seen_value));
    guard->is_excused = false;
    guard->phase = GEST_NEAR;
    guard->freezing = guards->freezing;
}

// The model's own guard remembers the surface too, even if only a twin is reached.
static void put_on_surface(const surveyor *self, const sighting *seen, double side_value) {
    gest_placing *own = &self->slider->placings.items[seen->number];
    gest_placing *placing = own + self->shift;
    placing->level = seen->level;
    placing->width = fabs(seen->value - seen->level) + error_of(self->slider, seen);
    placing->reported = side_value;
    placing->is_placed = true;
    own->width = placing->width;
    own->offset = seen->value;
    own->is_placed = true;
}

static void note_partings(const gest_slider *slider, const sighting *seen, gest_surface *surface,
                          int orientation) {
    const gest_guard_family *family = seen->guard->family;
    for (int is_above = 0; is_above <= 1; is_above++) {
        const double beside = value_on_side(seen, is_above ? orientation : -orientation);
        const bool parts = taken_at(slider, seen->guard, beside).branch != seen->guard->branch;
        surface->parts_from[is_above] |= parts;
        surface->is_spelt_out |= parts && (family->kind != GEST_GUARD_SIGN || family->is_equality) &&
                                 family->kind != GEST_GUARD_KINK;
    }
}

static void take_side(const surveyor *self, const sighting *seen, gest_surface *surface) {
    const bool is_sided = gest_is_sided(seen->guard);
    const int orientation = orientation_of(self->slider, seen->normal, surface->normal);
    const int side = orientation * (surface->is_flipped ? -surface->side : surface->side);
    const double side_value = value_on_side(seen, is_sided ? side : 0);
    seen->guard->branch = taken_at(self->slider, seen->guard, side_value).branch;
    if (seen->number == surface->guard && !surface->is_flipped) {
        surface->orientation = orientation;
    }
    if (is_sided && side == 0) {
        note_partings(self->slider, seen, surface, orientation);
    }
    if (self->purpose != PLACING) {
        return;
    }
    if (surface->slides && (is_sided || self->shift == 0)) {
        put_on_surface(self, seen, side_value);
    }
    if (is_sided && seen->guard->family->kind != GEST_GUARD_EDGE) {
        set_branch(self, seen, side_value, surface->slides ? side_value : seen->value);
    }
}

static void survey_guard(gest_watcher *watcher, gest_guard *guard, double value, double level) {
    const surveyor *self = (surveyor *)watcher;
    gest_slider *slider = self->slider;
    sighting seen = {guard, (size_t)(guard - watcher->guards->items), value,
                     .normal = take_normal(slider, 1)};
    const size_t surface_count = slider->surfaces.count;
    if (guard->family->kind != GEST_GUARD_DELAY && !isnan(value)) {
        seen.level = nearest_level(slider, guard, value);
        seen.noise = noise_of(slider, seen.normal, fabs(value) + fabs(level));
        const bool is_on = is_on_level(slider, &seen);
        gest_surface *surface = is_on ? surface_under(slider, &seen) : NULL;
        if (is_on && surface == NULL && guard->family->may_slide && self->purpose != PLACING) {
            surface = add_surface(self, &seen);
        }
        guard->branch = own_branch(slider, &seen);
        if (surface != NULL && self->purpose != FINDING) {
            take_side(self, &seen, surface);
        }
    }
    if (slider->surfaces.count == surface_count) {
        slider->normals.count = seen.normal.first;
    }
}

static void survey(surveyor self, double time, const double *state) {
    gest_clear_rows(self.slider->normal_rows);
    self.slider->code->find_normals(self.slider->run, time, state, &self.watcher, self.slider->normal_rows);
}

static void survey_here(gest_slider *slider, purpose purpose, size_t shift) {
    gest_run *run = slider->run;
    survey((surveyor){{survey_guard, &run->guards}, slider, purpose, shift}, run->time, run->state);
}

void gest_find_surfaces(gest_slider *slider) {
    for (size_t state = 0; state < slider->state_count; state++) {
        slider->first_alike[state] = GEST_NONE;
    }
    GEST_EACH (placing, slider->placings) {
        placing->surface = GEST_NONE;
    }
    slider->surfaces.count = 0;
    slider->normals.count = 0;
    slider->found_normal_count = 0;
    survey_here(slider, FINDING, 0);
}

void gest_take_sides(gest_slider *slider) {
    survey_here(slider, TAKING_SIDES, 0);
}

void gest_place_guards(gest_slider *slider, size_t shift) {
    survey_here(slider, PLACING, shift);
}

static void note_normal(gest_watcher *watcher, gest_guard *guard, double value, GEST_UNUSED double level) {
    gest_slider *slider = ((surveyor *)watcher)->slider;
    const size_t number = (size_t)(guard - watcher->guards->items);
    const size_t index = number < slider->placings.count ? slider->placings.items[number].surface : GEST_NONE;
    if (index == GEST_NONE) {
        gest_close_row(slider->normal_rows);
        return;
    }
    gest_surface *surface = &slider->surfaces.items[index];
    surface->gap = surface->orientation * (value - surface->level);
    surface->normal = take_normal(slider, surface->orientation);
}

void gest_find_normals(gest_slider *slider, double time, const double *state) {
    slider->normals.count = slider->found_normal_count;
    survey((surveyor){{note_normal, &slider->run->guards}, .slider = slider}, time, state);
}

double gest_rate_of_gap(const gest_slider *slider, const gest_surface *surface, const double *rates) {
    double rate = surface->normal.by_time;
    GEST_EACH_ENTRY (entry, slider, surface) {
        rate += entry->value * rates[entry->column];
    }
    return rate;
}

double gest_size_of_rate(const gest_slider *slider, const gest_surface *surface, const double *rates) {
    double size = fabs(surface->normal.by_time);
    GEST_EACH_ENTRY (entry, slider, surface) {
        size += fabs(entry->value * rates[entry->column]);
    }
    return size;
}
