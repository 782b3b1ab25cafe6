// A frozen branch may have no value beyond its guard, as that of `if a > b then sqrt(a - b)` has none. A
// stage that falls there is evaluated with the branches that the model itself takes at that point.
#include "guards/branches.h"

// Within the noise of an edge or beyond it, a function is taken on the edge.
static void thaw(gest_watcher *watcher, gest_guard *guard, double value, GEST_UNUSED double level) {
    gest_guard thawed = *guard;
    thawed.value = value;
    // A band that has been widened for the solver's error may hold a value for which the branch is wrong.
    const bool rests = guard->branch <= 0 &&
                       (guard->family->kind == GEST_GUARD_EDGE || guard->family->kind == GEST_GUARD_SIGN);
    const bool holds = rests && gest_is_in_force(watcher->guards, guard) && !gest_is_out(&thawed);
    if (holds || guard->family->kind == GEST_GUARD_DELAY || isnan(value)) {
        return;
    }
    gest_take_branch(&thawed, watcher->guards->tables);
    guard->branch = guard->family->kind == GEST_GUARD_EDGE ? gest_larger(thawed.branch, 0) : thawed.branch;
}

void gest_thaw_guards(gest_guards *guards, double time, const double *state) {
    for (size_t index = 0; index < guards->count; index++) {
        guards->frozen_branches[index] = guards->items[index].branch;
    }
    guards->survey->sample(guards->context->run, time, state, &(gest_watcher){thaw, guards});
}

void gest_refreeze_guards(gest_guards *guards) {
    for (size_t index = 0; index < guards->count; index++) {
        guards->items[index].branch = guards->frozen_branches[index];
    }
}
