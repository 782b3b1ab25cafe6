// A run's contents together with how it was set up, which tells on resuming what the user has changed.
#ifndef GEST_RESUME_H
#define GEST_RESUME_H

#include "checkpoint/archive.h"
#include "checkpoint/checkpoint.h"

typedef struct {
    gest_archive archive;
    gest_luggage luggage;
    const char *path;
    const uint64_t *new_seed; // NULL if none was asked for
    gest_run *origin;         // the same run as it is at its start; the caller destroys it
    size_t saved_settings;    // how many of the run's came from the file
    bool has_changes;
} gest_journey;

// Called under gest_protect.
void gest_pack_run(gest_run *run, gest_journey *journey);

// Returns false if the run has failed.
bool gest_unpack_run(gest_run *run, gest_journey *journey);

#endif
