// What is kept of the events table: when each kind of event fired, in some of the runs. Events too close to
// tell apart share a mark, so a lone one is never lost among millions.
#ifndef GEST_REPORT_TIMELINE_H
#define GEST_REPORT_TIMELINE_H

#include "report/domain.h"
#include "report/keys.h"

enum {
    GEST_TIMELINE_KINDS = 12, // the last stands for all further kinds
    GEST_TIMELINE_RUNS = 12,
    GEST_TIMELINE_MARKS = 1200,
};

typedef struct {
    double first;
    double last;
    uint64_t count;
    size_t kind;
} gest_event_mark;

typedef struct {
    gest_label label;
    double resolution;                  // the longest time that a mark may span
    size_t latest[GEST_TIMELINE_KINDS]; // each kind's last mark, from 1; 0 if it has none
    size_t mark_count;
    gest_event_mark marks[GEST_TIMELINE_MARKS];
} gest_timeline_run;

typedef struct {
    char *name;
    uint64_t count; // over every run
} gest_event_kind;

typedef struct {
    gest_run_counter counter;
    gest_extent times;
    size_t kind_count;
    gest_event_kind kinds[GEST_TIMELINE_KINDS];
    uint64_t stride; // between kept runs. It doubles, as nobody knows how many runs will have events
    bool is_keeping; // the current run
    size_t run_count;
    gest_timeline_run runs[GEST_TIMELINE_RUNS];
} gest_timeline;

// NULL and false say that memory ran out.
gest_timeline *gest_timeline_open(const gest_heading *heading);
bool gest_timeline_add_row(gest_timeline *timeline, const gest_cell *row);
void gest_timeline_close(gest_timeline *timeline);

// Whether the experiment has neither sweep nor replications.
bool gest_timeline_is_single(const gest_timeline *timeline);

#endif
