// It is the mix of the sides' Jacobians, plus the effects times the derivatives of the shares. Those follow
// from the derivative of each heading, which stays 0. All are sparse rows, which are added as numbers would
// be.
#include "sliding/slopes.h"

#include "sliding/mixing.h"
#include "sliding/passes.h"
#include "sliding/pivots.h"
#include "sliding/surfaces.h"

typedef struct {
    gest_slider *slider;
    gest_jacobian *sums;
    gest_row *base;     // for each state
    gest_row *mixed;    // likewise
    gest_row *turnings; // for each line: how fast its normal changes along the flow
    gest_row *shares;   // likewise
} deriver;

static void add_to(const deriver *self, gest_row *row, gest_row more, double weight) {
    gest_add_row(self->sums, *row, 1);
    gest_add_row(self->sums, more, weight);
    *row = gest_close_row(self->sums);
}

static void add_normals_at(const deriver *self, double time, const double *state, double lead) {
    gest_slider *slider = self->slider;
    for (size_t i = 0; i < slider->state_count; i++) {
        slider->point[i] = state[i] + lead * slider->mixed[i];
    }
    gest_find_normals(slider, time + lead, slider->point);
    for (size_t line = 0; line < slider->lines.count; line++) {
        const gest_surface *surface = gest_surface_on_line(slider, line);
        gest_add_row(self->sums, self->turnings[line], 1);
        GEST_EACH_ENTRY (entry, slider, surface) {
            gest_partial(self->sums, entry->column, entry->value / (2 * lead));
        }
        gest_partial_by_time(self->sums, surface->normal.by_time / (2 * lead));
        self->turnings[line] = gest_close_row(self->sums);
    }
}

// Second derivatives commute, so those of the gap times the rates are one central difference along the flow.
static void find_turnings(const deriver *self, double time, const double *state) {
    const gest_solver *solver = &self->slider->run->solver;
    const double reach =
        gest_lesser(solver->step, gest_lesser(solver->longest, solver->limit - solver->start));
    const double lead = (time + gest_larger(reach / gest_other_scale, gest_slack(time) + DBL_MIN)) - time;
    add_normals_at(self, time, state, lead);
    add_normals_at(self, time, state, -lead);
    gest_find_normals(self->slider, time, state);
}

static void evaluate_pass(const deriver *self, size_t pass, double time, const double *state) {
    gest_run *run = self->slider->run;
    gest_forget_rows(self->sums);
    gest_enter_pass(self->slider, pass);
    run->model->dynamics.jacobian(run, time, state, self->sums);
    gest_leave_pass(self->slider);
}

static void mix_sides(const deriver *self, double time, const double *state) {
    const gest_slider *slider = self->slider;
    evaluate_pass(self, 0, time, state);
    for (size_t i = 0; i < slider->state_count; i++) {
        self->base[i] = self->sums->rows[i];
        self->mixed[i] = self->base[i];
    }
    for (size_t pass = 1; pass <= slider->pass_count; pass++) {
        evaluate_pass(self, pass, time, state);
        GEST_EACH (effect, slider->effects) {
            const gest_surface *surface = &slider->surfaces.items[effect->surface];
            if (surface->pass == pass && effect->output < slider->state_count) {
                gest_add_row(self->sums, self->sums->rows[effect->output], surface->share);
                add_to(self, &self->mixed[effect->output], self->base[effect->output], -surface->share);
            }
        }
    }
}

// The derivative of a gap's rate, less what one state adds to it, times a weight.
static gest_row row_of_gap(const deriver *self, const gest_surface *surface, size_t left_out, double weight) {
    gest_add_row(self->sums, self->turnings[surface->line], weight);
    GEST_EACH_ENTRY (entry, self->slider, surface) {
        if (entry->column != left_out) {
            gest_add_row(self->sums, self->mixed[entry->column], weight * entry->value);
        }
    }
    return gest_close_row(self->sums);
}

// As gest_envelope_solve does for numbers.
static void solve_for_shares(const deriver *self) {
    const gest_envelope *coupling = &self->slider->coupling;
    for (size_t line = 0; line < coupling->size; line++) {
        const gest_surface *surface = gest_surface_on_line(self->slider, line);
        gest_add_row(self->sums, row_of_gap(self, surface, GEST_NONE, -surface->side), 1);
        for (size_t k = coupling->lines.items[line].first; k < line; k++) {
            gest_add_row(self->sums, self->shares[k], -gest_envelope_at(coupling, line, k)->lower);
        }
        self->shares[line] = gest_close_row(self->sums);
    }
    for (size_t line = coupling->size; line-- > 0;) {
        const double pivot = gest_envelope_pivot(coupling, line);
        gest_add_row(self->sums, self->shares[line], pivot != 0 ? 1 / pivot : 0);
        self->shares[line] = gest_close_row(self->sums);
        for (size_t k = coupling->lines.items[line].first; k < line; k++) {
            add_to(self, &self->shares[k], self->shares[line], -gest_envelope_at(coupling, line, k)->upper);
        }
    }
}

static double size_of(const deriver *self, gest_row row) {
    double size = 0;
    for (size_t index = row.first; index < row.end; index++) {
        size += fabs(self->sums->entries[index].value);
    }
    return size;
}

// A rate that the shares cancel must stay exactly 0 in the stages too.
static void drop_roundings(const deriver *self, size_t state) {
    gest_row *mixed = &self->mixed[state];
    if (fabs(mixed->by_time) <= gest_least_tolerance * fabs(self->base[state].by_time)) {
        mixed->by_time = 0;
    }
    if (size_of(self, *mixed) <= gest_least_tolerance * size_of(self, self->base[state])) {
        mixed->end = mixed->first;
    }
}

static void add_effects(const deriver *self) {
    const gest_slider *slider = self->slider;
    GEST_EACH (effect, slider->effects) {
        const gest_surface *surface = &slider->surfaces.items[effect->surface];
        if (surface->slides && effect->output < slider->state_count) {
            add_to(self, &self->mixed[effect->output], self->shares[surface->line],
                   effect->values[GEST_HERE]);
        }
    }
    GEST_EACH (pivot, slider->pivots) {
        const double slope = gest_slope_by_pivot(slider, pivot);
        if (slope != 0) {
            self->mixed[pivot->state] =
                row_of_gap(self, &slider->surfaces.items[pivot->surface], pivot->state, -1 / slope);
        }
    }
}

static deriver start_deriving(gest_slider *slider) {
    const gest_solver *solver = &slider->run->solver;
    if (slider->rate_rows == NULL) {
        slider->rate_rows =
            gest_new_rows(&slider->run->solver, solver->problem->size, solver->problem->term_count);
    }
    gest_clear_rows(slider->rate_rows);
    GEST_SET_COUNT(slider->context, slider->rows, 2 * (slider->state_count + slider->lines.count));
    GEST_EACH (row, slider->rows) {
        *row = (gest_row){0};
    }
    gest_row *of_lines = slider->rows.items + 2 * slider->state_count;
    return (deriver){slider,
                     slider->rate_rows,
                     slider->rows.items,
                     slider->rows.items + slider->state_count,
                     of_lines,
                     of_lines + slider->lines.count};
}

void gest_sliding_jacobian(void *user, double time, const double *state, gest_jacobian *jacobian) {
    gest_slider *slider = gest_slider_of(user);
    const deriver self = start_deriving(slider);
    gest_mix(slider, time, state, false);
    slider->run->sliding.holds_terms = false;
    if (!slider->is_flat) {
        find_turnings(&self, time, state);
    }
    mix_sides(&self, time, state);
    slider->run->sliding.holds_terms = true;
    solve_for_shares(&self);
    add_effects(&self);
    for (size_t i = 0; i < slider->state_count; i++) {
        if (slider->mixed[i] == 0) {
            drop_roundings(&self, i);
        }
        gest_copy_row(jacobian, self.sums, self.mixed[i], 1);
        gest_finish_state(jacobian, i);
    }
}
