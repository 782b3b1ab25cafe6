#include "implicit/following.h"

#include "enclosure/polynomial.h"
#include "implicit/expansion.h"
#include "implicit/faults.h"
#include "implicit/trembling.h"

// A jump leaves a remainder as large as itself, and a smooth course one that is far below this share of its
// travel.
static const double smooth_share = 1e-4;
// At a kink, or where a flow reverses, the share never falls; but the remainder soon is nothing beside the
// peak.
static const double negligible_share = 1e-4;
// In one instant an unknown may move this share of its peak, as a fifth root does at 0.
static const double steepest_share = 2e-3;

static bool is_followed(const gest_group *group) {
    return group->code->linearity != GEST_STEADY && gest_known_series(group) != NULL;
}

static bool is_smooth(const gest_group *group, size_t unknown) {
    const gest_series *series = &gest_known_series(group)[unknown];
    const double travel =
        series->degree > 0 ? gest_polynomial_norm(series->terms + 1, series->degree - 1, 1) : 0;
    const double peak = group->unknowns[unknown].peak;
    // An angle that has gone round many times is large, and its branches are no further apart for that.
    const double negligible =
        negligible_share *
        (fabs(series->terms[0]) <= peak / gest_most_excess ? peak : peak / gest_other_scale);
    // A long jump is all the travel itself, but shows in the highest terms.
    const double highest =
        fabs(series->terms[GEST_SERIES_DEGREE]) + fabs(series->terms[GEST_SERIES_DEGREE - 1]);
    return series->remainder + smooth_share * gest_most_excess * highest <=
           smooth_share * travel + negligible + series->noise;
}

// An unknown that is not smooth over a window. The group is NULL if there is none.
typedef struct {
    gest_group *group;
    size_t unknown;
} roughness;

static roughness find_roughness(gest_run *run, gest_window window) {
    gest_expand_listed(&run->implicit->probes, 0, window, GEST_DOUBT_NOTHING);
    for (size_t number = 0; number < run->model->implicit.group_count; number++) {
        gest_group *group = gest_group_at(run, number);
        for (size_t unknown = 0; is_followed(group) && unknown < group->code->unknown_count; unknown++) {
            if (!is_smooth(group, unknown)) {
                return (roughness){group, unknown};
            }
        }
    }
    return (roughness){NULL, 0};
}

// A kink is soon passed. An unknown that stays rough on the shortest windows is decided by rounding, as the
// level of a bridge is while all its diodes are off.
static void require_headway(roughness found, double width) {
    enum { MOST_CREEPS = 4000 };
    gest_run *run = found.group->run;
    run->implicit->creeps = width < gest_negligible * fabs(run->time) ? run->implicit->creeps + 1 : 0;
    const size_t place = found.group->partition.unknown_places[found.unknown];
    GEST_EACH (block, found.group->partition.blocks) {
        if (run->implicit->creeps > MOST_CREEPS && place - block->first < block->size) {
            gest_note_fault(found.group, (gest_fault){GEST_SINGULAR, block});
            gest_fail_by_fault(run);
        }
    }
}

// However steeply an unknown sets out, it goes much further in a million instants than in one. A jump does
// not.
static bool has_jumped(const gest_group *group, size_t unknown) {
    const gest_series *later = &gest_known_series(group)[unknown];
    const double move = fabs(group->slots[unknown] - group->anchor[unknown]);
    const double later_move = isfinite(later->remainder) ? fabs(later->terms[0] - group->anchor[unknown]) : 0;
    return move >
           steepest_share * group->unknowns[unknown].peak + later_move / 2 + gest_beyond_noise * later->noise;
}

static void require_no_jump(gest_group *group) {
    GEST_EACH (block, group->partition.blocks) {
        for (size_t place = block->first; place < block->first + block->size; place++) {
            if (has_jumped(group, group->partition.unknowns[place])) {
                gest_note_fault(group, (gest_fault){GEST_CEASES, block});
                gest_fail_by_fault(group->run);
            }
        }
    }
}

static void look_at(gest_run *run, double time) {
    run->time = time;
    gest_interpolate(&run->solver, time, run->state);
}

static void solve_all(gest_run *run) {
    run->implicit->failure.has_failed = false;
    if (run->model->implicit.solve_groups != NULL) {
        run->model->implicit.solve_groups(run);
    }
    if (run->implicit->failure.has_failed) {
        gest_fail_by_fault(run);
    }
}

// For a window that cannot be halved, where values must decide.
static void cross_instant(gest_run *run, gest_window window) {
    look_at(run, window.start + 1e6 * (window.end - window.start));
    gest_expand_listed(&run->implicit->probes, 0, (gest_window){run->time, run->time}, GEST_DOUBT_NOTHING);
    look_at(run, window.end);
    solve_all(run);
    for (size_t number = 0; number < run->model->implicit.group_count; number++) {
        gest_group *group = gest_group_at(run, number);
        if (is_followed(group) && group->is_solved) {
            require_no_jump(group);
        }
    }
    look_at(run, window.start);
}

double gest_reach_of_groups(gest_run *run, gest_window window) {
    struct gest_implicit *implicit = run->implicit;
    const double whole = window.end - window.start;
    const double least = gest_larger(gest_slack(window.start), gest_finest_division * whole);
    // Windows grow gradually, since a vast travel would hide any jump. But the solver has expanded a whole
    // step already, if the rates read the unknowns.
    const bool is_new_step = window.start == run->solver.start && run->solver.size > 0;
    const double stride =
        gest_larger(implicit->stride > 0 ? implicit->stride : gest_negligible * whole, least);
    const double first_width = is_new_step && whole <= gest_most_excess * stride ? whole : stride;
    double width = first_width;
    for (;;) {
        const gest_window tried = {window.start, width < whole ? window.start + width : window.end};
        const bool is_last_resort = gest_lesser(width, whole) <= least;
        const roughness found = find_roughness(run, tried);
        const bool is_passed = found.group == NULL;
        if (is_new_step && width == first_width) {
            gest_note_roughness(run, !is_passed);
        }
        if (!is_passed) {
            require_headway(found, tried.end - tried.start);
        }
        if (!is_passed && is_last_resort) {
            cross_instant(run, tried);
        }
        if (is_passed || is_last_resort) {
            implicit->stride = width <= whole ? 2 * width : width;
            return tried.end;
        }
        width = gest_lesser(width, whole) / 2;
    }
}

void gest_move_anchors(gest_run *run) {
    solve_all(run);
    for (size_t number = 0; number < run->model->implicit.group_count; number++) {
        gest_group *group = gest_group_at(run, number);
        if (group->is_solved) {
            gest_set_anchor(group);
        }
    }
}
