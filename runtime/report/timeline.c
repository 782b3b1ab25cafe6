#include "report/timeline.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MARKS_OF_MANY_RUNS = 200 };

gest_timeline *gest_timeline_open(const gest_heading *heading) {
    gest_timeline *timeline = calloc(1, sizeof *timeline);
    if (!timeline) {
        return NULL;
    }
    timeline->stride = 1;
    if (gest_run_counter_init(&timeline->counter, heading)) {
        return timeline;
    }
    gest_timeline_close(timeline);
    return NULL;
}

void gest_timeline_close(gest_timeline *timeline) {
    if (!timeline) {
        return;
    }
    for (size_t kind = 0; kind < timeline->kind_count; kind++) {
        free(timeline->kinds[kind].name);
    }
    gest_run_counter_free(&timeline->counter);
    free(timeline);
}

bool gest_timeline_is_single(const gest_timeline *timeline) {
    return gest_key_count(timeline->counter.heading) == 0;
}

// Returns NULL when memory runs out.
static gest_event_kind *kind_named(gest_timeline *timeline, const char *name) {
    const size_t others = GEST_TIMELINE_KINDS - 1;
    size_t kind = 0;
    while (kind < timeline->kind_count && kind < others && strcmp(timeline->kinds[kind].name, name) != 0) {
        kind++;
    }
    if (kind == timeline->kind_count) {
        timeline->kinds[kind].name = strdup(kind == others ? "other events" : name);
        if (!timeline->kinds[kind].name) {
            return NULL;
        }
        timeline->kind_count++;
    }
    return &timeline->kinds[kind];
}

static void drop_every_other_run(gest_timeline *timeline) {
    timeline->run_count /= 2;
    for (size_t run = 1; run < timeline->run_count; run++) {
        timeline->runs[run] = timeline->runs[2 * run];
    }
    timeline->stride *= 2;
}

static void begin_run(gest_timeline *timeline, const gest_cell *row) {
    timeline->is_keeping = (timeline->counter.run_count - 1) % timeline->stride == 0;
    if (!timeline->is_keeping) {
        return;
    }
    // The limit is even, so this run is on the doubled stride too.
    if (timeline->run_count == GEST_TIMELINE_RUNS) {
        drop_every_other_run(timeline);
    }
    const gest_heading *heading = timeline->counter.heading;
    gest_timeline_run *run = &timeline->runs[timeline->run_count++];
    memset(run, 0, sizeof *run);
    run->label = gest_keys_label(heading, row, gest_key_count(heading));
}

static void add_mark(gest_timeline_run *run, gest_event_mark mark) {
    const size_t latest = run->latest[mark.kind];
    if (latest > 0 && mark.last - run->marks[latest - 1].first <= run->resolution) {
        run->marks[latest - 1].last = mark.last;
        run->marks[latest - 1].count += mark.count;
        return;
    }
    run->marks[run->mark_count++] = mark;
    run->latest[mark.kind] = run->mark_count;
}

static void coarsen(gest_timeline_run *run) {
    const size_t count = run->mark_count;
    const double span = run->marks[count - 1].last - run->marks[0].first;
    run->resolution = fmax(2 * run->resolution, fmax(span / (double)count, DBL_MIN));
    run->mark_count = 0;
    memset(run->latest, 0, sizeof run->latest);
    for (size_t index = 0; index < count; index++) {
        add_mark(run, run->marks[index]);
    }
}

bool gest_timeline_add_row(gest_timeline *timeline, const gest_cell *row) {
    if (gest_run_counter_add(&timeline->counter, row)) {
        begin_run(timeline, row);
    }
    const double time = timeline->counter.time;
    const gest_cell *event = &row[gest_key_count(timeline->counter.heading) + 1];
    if (!isfinite(time) || event->kind != GEST_CELL_NAME) {
        return true;
    }
    gest_event_kind *kind = kind_named(timeline, event->name);
    if (!kind) {
        return false;
    }
    kind->count++;
    gest_extent_add(&timeline->times, time);
    if (!timeline->is_keeping) {
        return true;
    }
    gest_timeline_run *run = &timeline->runs[timeline->run_count - 1];
    const size_t limit = gest_timeline_is_single(timeline) ? GEST_TIMELINE_MARKS : MARKS_OF_MANY_RUNS;
    while (run->mark_count == limit) {
        coarsen(run);
    }
    add_mark(run, (gest_event_mark){time, time, 1, (size_t)(kind - timeline->kinds)});
    return true;
}
