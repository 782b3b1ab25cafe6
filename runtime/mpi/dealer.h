// The leader deals the runs, in order, to whichever rank asks, and writes the parcels in the same order. It
// holds one shipment of each rank at most, so a rank that is far ahead waits with its own parcels.
#ifndef GEST_MPI_DEALER_H
#define GEST_MPI_DEALER_H

#include "mpi/messages.h"

typedef struct {
    gest_session *session;
    int rank_count;
    int dismissed_count; // of ranks that know that no runs are left
    gest_range undealt;
    gest_range unwritten;
    struct gest_inbox *inboxes; // for each rank
} gest_dealer;

void gest_dealer_open(gest_dealer *dealer, gest_session *session, int rank_count);
// Does what can be done without waiting. Returns false if that was nothing.
bool gest_dealer_attend(gest_dealer *dealer);
bool gest_dealer_is_done(const gest_dealer *dealer);
void gest_dealer_close(gest_dealer *dealer);

#endif
