#include "implicit/solution.h"

#include "implicit/newton.h"
#include "implicit/starts.h"

#include <string.h>

// While time flows, another start only helps where the anchor is on a singular point. What it finds on
// another branch is refused by implicit/following.c.
enum { STARTS_IN_FLOW = 2, STARTS_AT_INSTANT = 32 };

static bool finds_own_branch(gest_group *group) {
    if (!group->has_anchor || group->code->linearity != GEST_NONLINEAR) {
        return false;
    }
    gest_take_start(group);
    group->seeks_own_branch = true;
    const bool is_found = gest_iterate(group, STARTS_AT_INSTANT).kind == GEST_NO_FAULT;
    group->seeks_own_branch = false;
    return is_found;
}

static bool find_solution(gest_group *group) {
    const bool flows = group->run->instant.flows_on;
    if (!flows && finds_own_branch(group)) {
        return true;
    }
    gest_take_start(group);
    gest_fault fault = gest_iterate(group, flows ? STARTS_IN_FLOW : STARTS_AT_INSTANT);
    if (fault.kind == GEST_NO_FAULT) {
        return true;
    }
    fault.kind = flows && fault.kind == GEST_NOT_FOUND ? GEST_CEASES : fault.kind;
    gest_note_fault(group, fault);
    if (!flows) {
        gest_fail_by_fault(group->run);
    }
    return false;
}

// What is given may have no value beyond a guard, and that is no fault of the group's.
bool gest_solve_slots(gest_group *group) {
    const size_t count = group->code->unknown_count;
    group->is_fresh = false;
    group->is_solved =
        gest_are_finite(group->slots + count, group->code->given_count) && find_solution(group);
    for (size_t unknown = 0; !group->is_solved && unknown < count; unknown++) {
        group->slots[unknown] = NAN;
    }
    return group->is_solved;
}

double gest_solve(gest_run *run, size_t number, const double *given) {
    gest_group *group = gest_group_at(run, number);
    double *own_given = group->slots + group->code->unknown_count;
    if (group->is_fresh && run->instant.flows_on &&
        gest_are_equal(given, own_given, group->code->given_count)) {
        return 0;
    }
    memcpy(own_given, given, group->code->given_count * sizeof *given);
    group->is_fresh = gest_solve_slots(group) && run->instant.flows_on;
    // The hot loops of a model in which nothing flows pass through instants without closing them.
    if (group->is_solved && !run->model->flows) {
        gest_set_anchor(group);
    }
    return 0;
}

double gest_solved(const gest_run *run, size_t group, size_t unknown, GEST_UNUSED double token) {
    return gest_group_at(run, group)->slots[unknown];
}
