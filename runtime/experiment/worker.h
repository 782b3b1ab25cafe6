// Makes runs, one after another, and packs what they give. Each thread has its own.
#ifndef GEST_WORKER_H
#define GEST_WORKER_H

#include "experiment/results.h"
#include "experiment/scores.h"

typedef struct gest_worker gest_worker;

struct gest_worker {
    gest_session *session;
    gest_run *run;
    uint64_t number;        // of the run in hand
    gest_setting *settings; // the session's, the sweep's, and room for those of a fit
    gest_cell *row;         // the keys of the run in hand, and room for any table's row
    gest_cell *expected;
    gest_scorer scorer;
    gest_parcel parcel;
    gest_work work;

    // Takes a parcel that has grown large, or whose rows are due. It must leave the parcel empty.
    void (*flush)(gest_worker *worker);
    void *context;

    double paced_from; // the wall clock and the simulated time when pacing began
    double paced_start;
    bool is_late;
};

// Returns NULL when memory runs out.
gest_worker *gest_worker_create(gest_session *session);
// Adds its work to the session's.
void gest_worker_destroy(gest_worker *worker);

// Gets the run ready to start as the one with this number, with some further settings.
void gest_configure(gest_worker *worker, uint64_t number, const gest_setting *more, size_t more_count);

// Advances a started run to its end, scoring on the way. Returns false if it failed or was stopped.
bool gest_complete(gest_worker *worker);

// Makes one run, and packs all its rows and messages. Returns false if it was stopped.
bool gest_make_run(gest_worker *worker, uint64_t number);

// Adds the run's steps and events to the worker's.
void gest_count_work(gest_worker *worker);

// The rows and messages that the end of a run gives.
void gest_pack_outcome(gest_worker *worker);
void gest_pack_failure(gest_worker *worker);

// pace.c: waits until a simulated time is due.
void gest_keep_pace(gest_worker *worker, double time);

#endif
