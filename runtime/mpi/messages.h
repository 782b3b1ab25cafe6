// What ranks say to each other while runs are made, and how they wait. MPI's own waiting spins, and would
// take a core from the runs, so nothing here blocks. An error of MPI's ends all the ranks.
#ifndef GEST_MPI_MESSAGES_H
#define GEST_MPI_MESSAGES_H

#include "experiment/batch.h"

#include <mpi.h>

enum { GEST_LEADER = 0 };

enum {
    GEST_TAG_WISH,    // to the leader: how many runs a rank would like, as a uint64_t
    GEST_TAG_DEAL,    // the answer: a gest_range, empty if no runs are left
    GEST_TAG_PARCELS, // to the leader: parcels in the order of their runs, each after its label
};

typedef struct {
    gest_range runs;
    size_t length;
} gest_parcel_label;

// Whether a request is complete. It is then MPI_REQUEST_NULL, which counts as complete.
bool gest_has_arrived(MPI_Request *request);

// Sleeps between two looks for messages, the longer the more often in a row there was nothing to do.
void gest_nap(unsigned *idle_turns);
void gest_await(MPI_Request *request);

// Says what is wrong with this rank, and ends all of them.
_Noreturn void gest_abandon(const char *program, const char *reason);

#endif
