#include "implicit/starts.h"

#include "ode/method.h"

#include <string.h>

static const double first_nudge = 1e-3;

void gest_take_start(gest_group *group) {
    const size_t size = group->code->unknown_count * sizeof *group->slots;
    if (!group->has_anchor && group->code->guess != NULL) {
        group->code->guess(group->run, group->guesses);
    }
    memcpy(group->slots,
           group->has_anchor && group->code->linearity == GEST_NONLINEAR ? group->anchor : group->guesses,
           size);
}

// Of an unknown that has never been anything but 0, nothing is known.
static double scale_at(const gest_group *group, size_t place) {
    const size_t unknown = group->partition.unknowns[place];
    const double scale = gest_larger(group->unknowns[unknown].peak, fabs(group->guesses[unknown]));
    return scale > 0 ? scale : 1;
}

// Each by its own amount, since a slope may vanish where two are equal.
void gest_nudge(gest_group *group, const gest_block *block, int attempt) {
    const double share = first_nudge * pow(-10, attempt);
    for (size_t place = block->first; place < block->first + block->size; place++) {
        *gest_unknown_at(group, place) +=
            share * scale_at(group, place) * (1 + gest_irregular(place - block->first) / 2);
    }
}

void gest_roam(gest_group *group, const gest_block *block, int attempt) {
    static const double distances[] = {1, 10, 0.1, 1e3, 1e-3, 1e6, 1e-6, 1e-10};
    const double distance =
        attempt == 0 ? 0 : distances[(size_t)(attempt - 1) % (sizeof distances / sizeof *distances)];
    for (size_t place = block->first; place < block->first + block->size; place++) {
        const double way = gest_irregular((size_t)attempt * block->size + place - block->first);
        // Most quantities are positive, so the first round keeps to that side.
        const bool is_first_round = (size_t)attempt <= sizeof distances / sizeof *distances;
        *gest_unknown_at(group, place) =
            group->guesses[group->partition.unknowns[place]] +
            distance * scale_at(group, place) * (is_first_round ? fabs(way) : way);
    }
}
