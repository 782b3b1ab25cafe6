#include "mpi/station.h"

#include <limits.h>

// A rank that is so far ahead of the writing waits for it.
enum { LARGEST_OUTBOX = 4 << 20 };

// A deal should outlast the next one's way to the leader and back, and not much more, or its parcels pile up.
static const double shortest_deal_seconds = 0.025;
static const double longest_deal_seconds = 0.1;
static const double round_trip_seconds = 0.005;

static bool is_empty(gest_range range) {
    return range.first == range.end;
}

static gest_range take(void *context) {
    gest_station *station = context;
    pthread_mutex_lock(&station->lock);
    while (is_empty(station->stock) && is_empty(station->reserve) && !station->is_dealt_out &&
           !station->is_closed) {
        station->is_starved = true;
        pthread_cond_wait(&station->has_changed, &station->lock);
    }
    if (is_empty(station->stock)) {
        station->stock = station->reserve;
        station->reserve = (gest_range){0};
    }
    const gest_range runs =
        gest_split_range(&station->stock, station->is_closed ? 0 : station->plan.chunk_size);
    pthread_mutex_unlock(&station->lock);
    return runs;
}

static void receive(void *context, const gest_buffer *parcel, gest_range runs) {
    gest_station *station = context;
    pthread_mutex_lock(&station->lock);
    while (station->outbox.length > LARGEST_OUTBOX && !station->is_closed) {
        pthread_cond_wait(&station->has_changed, &station->lock);
    }
    gest_buffer_add(&station->outbox, &(gest_parcel_label){runs, parcel->length}, sizeof(gest_parcel_label));
    gest_buffer_add(&station->outbox, parcel->bytes, parcel->length);
    station->finished_chunks++;
    station->has_failed |=
        parcel->has_failed || station->outbox.has_failed || station->outbox.length > INT_MAX;
    pthread_mutex_unlock(&station->lock);
}

static void *run_batch(void *context) {
    gest_station *station = context;
    const bool has_run = gest_run_batch(&station->plan);
    pthread_mutex_lock(&station->lock);
    station->has_ended = true;
    station->has_failed |= !has_run;
    pthread_mutex_unlock(&station->lock);
    return NULL;
}

void gest_station_open(gest_station *station, gest_session *session, unsigned thread_count,
                       uint64_t all_threads) {
    *station = (gest_station){
        .plan = {session, thread_count, gest_size_chunks(session, all_threads), take, receive, station},
        .all_threads = all_threads,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .has_changed = PTHREAD_COND_INITIALIZER,
        .opened_at = gest_seconds(),
        .appetite = 1,
        .wishing = MPI_REQUEST_NULL,
        .dealing = MPI_REQUEST_NULL,
        .shipping = MPI_REQUEST_NULL,
    };
    if (pthread_create(&station->thread, NULL, run_batch, station) != 0) {
        gest_abandon(session->options->program, "cannot start a thread");
    }
}

// In chunks: a part of this rank's share of what was left after its last deal. Near the end that is none, so
// that no rank hoards runs while another is idle.
static uint64_t fair_portion(const gest_station *station) {
    enum { PARTS_OF_A_SHARE = 4 };
    const gest_session *session = station->plan.session;
    const uint64_t left = (gest_count_runs(session) - station->deal.end) / station->plan.chunk_size;
    return left * station->plan.thread_count / (PARTS_OF_A_SHARE * station->all_threads);
}

// But quick runs come in deals that last until the next can arrive, with a nap at either end of its way.
static uint64_t least_portion(const gest_station *station, double now) {
    return (uint64_t)((double)station->finished_chunks * round_trip_seconds /
                      (now - station->opened_at + 1e-9));
}

static bool ask_for_runs(gest_station *station) {
    const double now = gest_seconds();
    const uint64_t fair = fair_portion(station);
    const uint64_t least = least_portion(station, now);
    const uint64_t portion = fair > least ? fair : least;
    if (station->is_dealt_out || !is_empty(station->reserve) || !(station->is_starved || portion > 0)) {
        return false;
    }
    if (now - station->wished_at < shortest_deal_seconds) {

        station->appetite *= 4;
    } else if (now - station->wished_at > longest_deal_seconds) {
        station->appetite /= 2;
    }
    station->appetite = station->appetite < portion ? station->appetite : portion;
    station->appetite = station->appetite > 1 ? station->appetite : 1;
    station->wished_at = now;
    station->wish = station->appetite * station->plan.chunk_size;
    MPI_Irecv(&station->deal, sizeof station->deal, MPI_BYTE, GEST_LEADER, GEST_TAG_DEAL, MPI_COMM_WORLD,
              &station->dealing);
    MPI_Isend(&station->wish, 1, MPI_UINT64_T, GEST_LEADER, GEST_TAG_WISH, MPI_COMM_WORLD, &station->wishing);
    return true;
}

static bool fetch_runs(gest_station *station) {
    if (station->dealing == MPI_REQUEST_NULL) {
        return ask_for_runs(station);
    }
    if (!gest_has_arrived(&station->wishing) || !gest_has_arrived(&station->dealing)) {
        return false;
    }
    station->reserve = station->deal;
    station->is_dealt_out = is_empty(station->deal);
    station->is_starved = false;
    return true;
}

// The send is synchronous, or MPI would keep at the leader all that it is not ready for.
static bool ship_parcels(gest_station *station) {
    if (!gest_has_arrived(&station->shipping) || station->outbox.length == 0) {
        return false;
    }
    const gest_buffer spent = station->shipment;
    station->shipment = station->outbox;
    station->outbox = spent;
    station->outbox.length = 0;
    MPI_Issend(station->shipment.bytes, (int)station->shipment.length, MPI_BYTE, GEST_LEADER,
               GEST_TAG_PARCELS, MPI_COMM_WORLD, &station->shipping);
    return true;
}

bool gest_station_attend(gest_station *station) {
    pthread_mutex_lock(&station->lock);
    if (station->has_failed) {
        gest_abandon(station->plan.session->options->program, "out of memory");
    }
    const bool has_fetched = fetch_runs(station);
    const bool has_shipped = ship_parcels(station);
    station->is_done = station->has_ended && station->shipping == MPI_REQUEST_NULL;
    if (has_fetched || has_shipped) {
        pthread_cond_broadcast(&station->has_changed);
    }
    pthread_mutex_unlock(&station->lock);
    return has_fetched || has_shipped;
}

void gest_station_close(gest_station *station) {
    pthread_mutex_lock(&station->lock);
    station->is_closed = true;
    pthread_cond_broadcast(&station->has_changed);
    pthread_mutex_unlock(&station->lock);
    pthread_join(station->thread, NULL);
    gest_buffer_free(&station->outbox);
    // After a stop, MPI may still be reading it.
    if (station->shipping == MPI_REQUEST_NULL) {
        gest_buffer_free(&station->shipment);
    }
}
