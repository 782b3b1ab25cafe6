// A group as the run holds it: its slots, and its rows as they were last evaluated.
#ifndef GEST_GROUP_H
#define GEST_GROUP_H

#include "gest/internal/hybrid/run.h"
#include "implicit/blocks.h"
#include "ode/jacobian.h"

typedef struct {
    bool is_in_force;
    gest_row partials;
    double residual;
    double size; // of what the residual is the sum of
} gest_group_row;

typedef struct {
    double peak; // of its size at the anchors
    bool is_left_out;
} gest_group_unknown;

struct gest_group {
    gest_run *run;
    const gest_group_code *code;
    double *slots;
    bool is_solved; // the slots hold a solution
    bool is_fresh;  // they hold what solving would give again, for as long as time flows

    // The *anchor* is the solution at the run's time, from which all others are sought. So an unknown has one
    // value at one point, in whatever order points are tried.
    double *anchor;
    bool has_anchor;
    bool seeks_own_branch; // a solution whose determinant has not the sign of the anchor's will not do
    double *guesses;

    gest_group_unknown *unknowns;
    gest_group_row *rows;
    gest_jacobian *partials;
    gest_partition partition;
    struct gest_newton *newton;
    struct gest_group_series *series;
    struct gest_sensitivities *sensitivities;
};

struct gest_implicit {
    gest_group *groups;
    gest_probes probes;
    double stride;        // the length of the next window to follow the groups over
    int rough_steps;      // of late
    size_t creeps;        // very short windows that have been rough, since a longer one
    gest_failure failure; // of a group since the last anchors
    struct gest_invariants *invariants;
};

static inline gest_group *gest_group_at(const gest_run *run, size_t number) {
    return &run->implicit->groups[number];
}

static inline size_t gest_slot_count(const gest_group *group) {
    return group->code->unknown_count + group->code->given_count;
}

// The row and the unknown at a place in the order of the blocks.
static inline const gest_group_row *gest_row_at(const gest_group *group, size_t place) {
    return &group->rows[group->partition.rows[place]];
}

static inline double *gest_unknown_at(const gest_group *group, size_t place) {
    return &group->slots[group->partition.unknowns[place]];
}

static inline bool gest_are_equal(const double *first, const double *second, size_t count) {
    size_t index = 0;
    while (index < count && first[index] == second[index]) {
        index++;
    }
    return index == count;
}

void gest_group_create(gest_group *group, gest_run *run, const gest_group_code *code);
void gest_group_reset(gest_group *group);

// At the slots. Returns false if the blocks have changed.
bool gest_evaluate_group(gest_group *group);

// Makes the solution in the slots the anchor.
void gest_set_anchor(gest_group *group);

#endif
