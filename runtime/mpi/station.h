// One rank's part in making the runs, the leader's too. A batch works on threads of its own, while the main
// thread, which alone may call MPI, fetches its runs from the leader and sends back its parcels.
#ifndef GEST_MPI_STATION_H
#define GEST_MPI_STATION_H

#include "mpi/messages.h"

#include <pthread.h>

typedef struct {
    gest_batch plan;
    uint64_t all_threads; // of all ranks
    pthread_t thread;

    pthread_mutex_t lock; // of this paragraph
    pthread_cond_t has_changed;
    gest_range stock;   // dealt to this rank, and not yet taken by a thread
    gest_range reserve; // what follows it, so that no thread need wait for the leader
    gest_buffer outbox;
    uint64_t finished_chunks;
    double opened_at;
    bool is_starved; // a thread waits for runs
    bool is_dealt_out;
    bool is_closed;
    bool has_ended; // the batch has returned
    bool has_failed;

    uint64_t appetite; // in chunks
    uint64_t wish;
    double wished_at;
    gest_range deal;
    MPI_Request wishing;
    MPI_Request dealing;
    gest_buffer shipment;
    MPI_Request shipping;
    bool is_done; // all that it made has reached the leader
} gest_station;

void gest_station_open(gest_station *station, gest_session *session, unsigned thread_count,
                       uint64_t all_threads);
// Does what can be done without waiting. Returns false if that was nothing.
bool gest_station_attend(gest_station *station);
// If the station is not done, the session's runs must have been told to stop.
void gest_station_close(gest_station *station);

#endif
