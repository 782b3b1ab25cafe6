#include "mpi/dealer.h"

#include <stdlib.h>
#include <string.h>

typedef struct gest_inbox {
    gest_buffer shipment;
    size_t written; // of its bytes
    MPI_Request receiving;
} gest_inbox;

void gest_dealer_open(gest_dealer *dealer, gest_session *session, int rank_count) {
    const gest_range all = {0, gest_count_runs(session)};
    *dealer = (gest_dealer){.session = session, .rank_count = rank_count, .undealt = all, .unwritten = all};
    dealer->inboxes = calloc((size_t)rank_count, sizeof *dealer->inboxes);
    if (dealer->inboxes == NULL) {
        gest_abandon(session->options->program, "out of memory");
    }
    for (int rank = 0; rank < rank_count; rank++) {
        dealer->inboxes[rank].receiving = MPI_REQUEST_NULL;
    }
}

// Neither call waits: the wish is here, and its rank was ready for the answer before it asked.
static bool grant_wish(gest_dealer *dealer) {
    int is_there = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, GEST_TAG_WISH, MPI_COMM_WORLD, &is_there, &status);
    if (!is_there) {
        return false;
    }
    uint64_t wish = 0;
    MPI_Recv(&wish, 1, MPI_UINT64_T, status.MPI_SOURCE, GEST_TAG_WISH, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    const gest_range deal = gest_split_range(&dealer->undealt, wish);
    MPI_Send(&deal, sizeof deal, MPI_BYTE, status.MPI_SOURCE, GEST_TAG_DEAL, MPI_COMM_WORLD);
    dealer->dismissed_count += deal.first == deal.end;
    return true;
}

static bool accept_shipment(gest_dealer *dealer, int rank) {
    gest_inbox *inbox = &dealer->inboxes[rank];
    int is_there = 0;
    MPI_Status status;
    if (inbox->written == inbox->shipment.length) {
        MPI_Iprobe(rank, GEST_TAG_PARCELS, MPI_COMM_WORLD, &is_there, &status);
    }
    if (!is_there) {
        return false;
    }
    int length = 0;
    MPI_Get_count(&status, MPI_BYTE, &length);
    inbox->shipment.length = 0;
    inbox->written = 0;
    char *room = gest_buffer_reserve(&inbox->shipment, (size_t)length);
    if (room == NULL) {
        gest_abandon(dealer->session->options->program, "out of memory");
    }
    inbox->shipment.length = (size_t)length;
    MPI_Irecv(room, length, MPI_BYTE, rank, GEST_TAG_PARCELS, MPI_COMM_WORLD, &inbox->receiving);
    return true;
}

// After a stop a parcel may lack some of its runs, so nothing more is written.
static bool write_parcel_in_turn(gest_dealer *dealer, gest_inbox *inbox) {
    if (inbox->written == inbox->shipment.length || !gest_has_arrived(&inbox->receiving) ||
        dealer->session->flags->stop) {
        return false;
    }
    gest_parcel_label label;
    char *start = inbox->shipment.bytes + inbox->written;
    memcpy(&label, start, sizeof label);
    if (label.runs.first != dealer->unwritten.first) {
        return false;
    }
    gest_write_parcel(dealer->session, &(gest_buffer){.bytes = start + sizeof label, .length = label.length},
                      label.runs.end);
    inbox->written += sizeof label + label.length;
    dealer->unwritten.first = label.runs.end;
    return true;
}

bool gest_dealer_attend(gest_dealer *dealer) {
    bool has_acted = false;
    while (grant_wish(dealer)) {
        has_acted = true;
    }
    for (int rank = 0; rank < dealer->rank_count; rank++) {
        has_acted |= accept_shipment(dealer, rank);
        while (write_parcel_in_turn(dealer, &dealer->inboxes[rank])) {
            has_acted = true;
        }
    }
    return has_acted;
}

bool gest_dealer_is_done(const gest_dealer *dealer) {
    return dealer->unwritten.first == dealer->unwritten.end && dealer->dismissed_count == dealer->rank_count;
}

void gest_dealer_close(gest_dealer *dealer) {
    for (gest_inbox *inbox = dealer->inboxes; inbox < dealer->inboxes + dealer->rank_count; inbox++) {
        // After a stop, MPI may still be filling it.
        if (inbox->receiving == MPI_REQUEST_NULL) {
            gest_buffer_free(&inbox->shipment);
        }
    }
    free(dealer->inboxes);
}
