// Shares a range of runs among threads, and hands on their parcels in order, in bounded memory.
#ifndef GEST_BATCH_H
#define GEST_BATCH_H

#include "experiment/session.h"

// Takes the next bytes, and the number of runs that are complete with them. Calls never overlap.
typedef void gest_receiver(gest_session *session, const gest_buffer *parcel, uint64_t runs_done,
                           void *context);

// Returns false if memory runs out.
bool gest_run_range(gest_session *session, uint64_t first, uint64_t end, gest_receiver *receive,
                    void *context);

// The receiver that writes the results, and shows progress.
gest_receiver gest_receive_results;

#endif
