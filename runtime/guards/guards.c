// Keeps the guards, and samples them.
#include "gest/internal/guards/guards.h"

#include "signals/history.h"

size_t gest_guards_in(const gest_guard_family *families, size_t family_count) {
    size_t count = 0;
    for (size_t family = 0; family < family_count; family++) {
        count += families[family].count;
    }
    return count;
}

static void reserve(gest_guards *guards, size_t capacity) {
    guards->items = gest_resize(guards->context, guards->items, capacity, sizeof *guards->items);
    guards->frozen_branches = gest_resize(guards->context, guards->frozen_branches, capacity, sizeof(double));
    gest_probes_reserve(&guards->probes, capacity);
    guards->capacity = capacity;
}

void gest_guards_create(gest_guards *guards, const gest_guard_survey *survey, gest_signals *signals) {
    gest_context *context = signals->context;
    *guards =
        (gest_guards){context, survey, signals, .probes = {.context = context, .expand = survey->expand}};
    for (size_t index = 0; index < survey->family_count; index++) {
        const gest_guard_family *family = &survey->families[index];
        guards->has_edges |= family->kind == GEST_GUARD_EDGE;
        guards->has_equalities |= family->kind == GEST_GUARD_SIGN && !family->steers;
    }
    guards->has_arrivals = gest_allocate(context, survey->family_count, sizeof *guards->has_arrivals);
    reserve(guards, gest_guards_in(survey->families, survey->family_count));
}

// A fresh guard has an empty band, and so is out of it.
static void lay(gest_guards *guards, size_t number, const gest_guard_family *families, size_t family_count) {
    for (const gest_guard_family *family = families; family_count-- > 0; family++) {
        for (size_t element = 0; element < family->count; element++, number++) {
            guards->items[number] = (gest_guard){family, element, GEST_NEAR, .band = {INFINITY, -INFINITY}};
            guards->probes.wanted[number] = false;
        }
    }
}

void gest_guards_reset(gest_guards *guards, const gest_table *tables) {
    const gest_guard_survey *survey = guards->survey;
    guards->tables = tables;
    guards->count = gest_guards_in(survey->families, survey->family_count);
    guards->freezing = 1;
    guards->has_excuses = false;
    lay(guards, 0, survey->families, survey->family_count);
}

// The chain counts from 1. A spare block's first guard holds the next link in its `element`.
uint32_t gest_take_guards(gest_guards *guards, uint32_t *spare, const gest_guard_family *families,
                          size_t family_count) {
    size_t first = guards->count;
    if (*spare != 0) {
        first = *spare - 1;
        *spare = (uint32_t)guards->items[first].element;
    } else {
        const size_t end = first + gest_guards_in(families, family_count);
        if (end > guards->capacity) {
            reserve(guards, 2 * end);
        }
        guards->count = end;
    }
    lay(guards, first, families, family_count);
    return (uint32_t)first;
}

void gest_give_back_guards(gest_guards *guards, uint32_t *spare, uint32_t first) {
    guards->items[first].element = *spare;
    *spare = first + 1;
}

static void sample(gest_watcher *watcher, gest_guard *guard, double value, double level) {
    guard->value = value;
    if (guard->family->kind == GEST_GUARD_DELAY) {
        watcher->guards->signals->items[guard->family->owner + guard->element].history->lag = level;
    }
}

void gest_sample_guards(gest_guards *guards, double time, const double *state) {
    guards->survey->sample(guards->context->run, time, state, &(gest_watcher){sample, guards});
}

size_t gest_count_guards_out(gest_guards *guards, double time, const double *state) {
    gest_sample_guards(guards, time, state);
    size_t count = 0;
    for (const gest_guard *guard = guards->items; guard < guards->items + guards->count; guard++) {
        count += gest_is_in_force(guards, guard) && guard->family->varies && gest_is_out(guard);
    }
    return count;
}
