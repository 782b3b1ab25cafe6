// Shares chunks of runs among threads, and hands on their parcels in order, in bounded memory.
#ifndef GEST_BATCH_H
#define GEST_BATCH_H

#include "experiment/session.h"

typedef struct {
    uint64_t first;
    uint64_t end;
} gest_range;

// No two calls of `take` and `receive` overlap. Either may wait.
typedef struct {
    gest_session *session;
    unsigned thread_count;
    uint64_t chunk_size;
    // Gives the next runs to make, no more than `chunk_size` of them; or none, when there are no more.
    gest_range (*take)(void *context);
    // Takes the next bytes, and the runs that are complete with them. A large chunk comes in pieces, and all
    // but the last have the empty range at its start.
    void (*receive)(void *context, const gest_buffer *parcel, gest_range runs);
    void *context;
} gest_batch;

// Returns false if memory runs out.
bool gest_run_batch(const gest_batch *plan);

// Removes up to `most` runs from the front of a range, and returns them.
gest_range gest_split_range(gest_range *range, uint64_t most);

// The cores that this process may use, if the machine is divided among so many processes.
unsigned gest_count_cores(unsigned process_count);
unsigned gest_count_threads(const gest_session *session, unsigned core_count);
uint64_t gest_size_chunks(const gest_session *session, uint64_t thread_count);

// Writes a parcel to the results, and shows progress.
void gest_write_parcel(gest_session *session, const gest_buffer *parcel, uint64_t runs_done);

// Other processes that can take part in making a session's runs.
typedef struct gest_cluster {
    bool (*make_runs)(struct gest_cluster *cluster, gest_session *session);
} gest_cluster;

// main.c: `gest_main`, for the process that leads a cluster.
int gest_lead(int argument_count, char **arguments, const gest_model *const *models, size_t model_count,
              gest_cluster *cluster);

#endif
