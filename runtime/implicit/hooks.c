// What the rest of the run calls.
#include "implicit/expansion.h"
#include "implicit/factoring.h"
#include "implicit/faults.h"
#include "implicit/following.h"
#include "implicit/invariants.h"
#include "implicit/trembling.h"

static void create(gest_run *run) {
    const gest_implicit_code *code = &run->model->implicit;
    struct gest_implicit *implicit = gest_allocate(&run->context, 1, sizeof *implicit);
    implicit->groups = gest_allocate(&run->context, code->group_count, sizeof *implicit->groups);
    implicit->probes = (gest_probes){.context = &run->context, .expand = code->expand_groups};
    for (size_t number = 0; number < code->group_count; number++) {
        gest_group_create(&implicit->groups[number], run, &code->groups[number]);
    }
    implicit->invariants = code->invariant_count > 0 ? gest_new_invariants(run) : NULL;
    run->implicit = implicit;
}

static void reset(gest_run *run) {
    if (run->implicit == NULL) {
        create(run);
    }
    run->implicit->stride = 0;
    run->implicit->creeps = 0;
    run->implicit->rough_steps = 0;
    run->implicit->failure.has_failed = false;
    for (size_t number = 0; number < run->model->implicit.group_count; number++) {
        gest_group_reset(gest_group_at(run, number));
    }
}

static void release(gest_run *run) {
    for (size_t number = 0; run->implicit != NULL && number < run->model->implicit.group_count; number++) {
        gest_release_factors(gest_group_at(run, number));
    }
}

static void arrive(gest_run *run) {
    gest_calm_trembling(run);
    gest_move_anchors(run);
}

static void close_instant(gest_run *run) {
    gest_move_anchors(run);
    if (run->implicit->invariants != NULL && run->solver.is_disturbed) {
        gest_check_invariants(run);
    }
}

static double *reuse_anchor(gest_run *run, size_t number) {
    gest_group *group = gest_group_at(run, number);
    group->has_anchor = true;
    return group->anchor;
}

const gest_implicit_calls gest_implicit_hooks = {
    reset, release, gest_reach_of_groups, arrive, close_instant, gest_explain_by_fault, reuse_anchor,
};
