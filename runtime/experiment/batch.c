#define _GNU_SOURCE // for sched_getaffinity

#include "experiment/batch.h"

#include "experiment/convoy.h"
#include "experiment/progress.h"

#include <inttypes.h>
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

// A thread may run this many chunks ahead of the one being written, and hold this much of one.
enum { CHUNKS_AHEAD = 4, LARGEST_HELD_PARCEL = 8 << 20, LARGEST_CHUNK = 512, MOST_THREADS = 1024 };

typedef struct {
    gest_buffer parcel;
    gest_range runs;
    bool is_done;
    bool is_whole; // no stop cut it short
} finished_chunk;

typedef struct {
    const gest_batch *plan;

    pthread_mutex_t lock;
    pthread_cond_t has_moved;
    uint64_t next_taken; // chunks count from 0
    uint64_t next_written;
    finished_chunk *slots;
    size_t slot_count;
    bool is_cut; // what comes after a gap is not written
} batch;

typedef struct {
    batch *shared;
    gest_worker *worker;
    gest_convoy *convoy; // NULL without lanes
    uint64_t chunk;
    gest_range runs;
    pthread_t thread;
} crew_member;

static uint64_t fewer(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static uint64_t more(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

static void flush_early(gest_worker *worker) {
    const crew_member *member = worker->context;
    batch *shared = member->shared;
    pthread_mutex_lock(&shared->lock);
    while (worker->parcel.bytes.length > LARGEST_HELD_PARCEL && shared->next_written != member->chunk) {
        pthread_cond_wait(&shared->has_moved, &shared->lock);
    }
    if (shared->next_written == member->chunk) {
        if (!shared->is_cut) {
            const gest_range none = {member->runs.first, member->runs.first};
            shared->plan->receive(shared->plan->context, &worker->parcel.bytes, none);
        }
        worker->parcel.bytes.length = 0;
    }
    pthread_mutex_unlock(&shared->lock);
}

// Swaps the worker's parcel for the slot's empty one, and writes all that is now in turn.
static void hand_in(crew_member *member, bool is_whole) {
    batch *shared = member->shared;
    finished_chunk *slot = &shared->slots[member->chunk % shared->slot_count];
    const gest_buffer empty = slot->parcel;
    *slot = (finished_chunk){member->worker->parcel.bytes, member->runs, true, is_whole};
    member->worker->parcel.bytes = empty;
    for (slot = &shared->slots[shared->next_written % shared->slot_count]; slot->is_done;
         slot = &shared->slots[shared->next_written % shared->slot_count]) {
        shared->next_written++;
        if (!shared->is_cut) {
            shared->plan->receive(shared->plan->context, &slot->parcel, slot->runs);
        }
        shared->is_cut |= !slot->is_whole;
        slot->parcel.length = 0;
        slot->is_done = false;
    }
    pthread_cond_broadcast(&shared->has_moved);
}

// Returns false if a stop cut it short.
static bool make_chunk(const crew_member *member) {
    gest_worker *worker = member->worker;
    const gest_range runs = member->runs;
    if (member->convoy != NULL) {
        return gest_convoy_run(member->convoy, runs.first, runs.end, &worker->parcel);
    }
    for (uint64_t number = runs.first; number < runs.end; number++) {
        if ((worker->session->flags->stop && number > 0) || !gest_make_run(worker, number)) {
            return false;
        }
    }
    return true;
}

static void *work(void *argument) {
    crew_member *member = argument;
    batch *shared = member->shared;
    pthread_mutex_lock(&shared->lock);
    while (!shared->is_cut) {
        if (shared->next_taken - shared->next_written >= shared->slot_count) {
            pthread_cond_wait(&shared->has_moved, &shared->lock);
            continue;
        }
        member->runs = shared->plan->take(shared->plan->context);
        if (member->runs.first == member->runs.end) {
            break;
        }
        member->chunk = shared->next_taken++;
        pthread_mutex_unlock(&shared->lock);
        const bool is_whole = make_chunk(member);
        pthread_mutex_lock(&shared->lock);
        hand_in(member, is_whole);
    }
    pthread_mutex_unlock(&shared->lock);
    return NULL;
}

static bool equip(batch *shared, crew_member *member) {
    gest_session *session = shared->plan->session;
    *member = (crew_member){.shared = shared, .worker = gest_worker_create(session)};
    if (member->worker == NULL) {
        return false;
    }
    member->worker->flush = flush_early;
    member->worker->context = member;
    member->convoy =
        session->lane_obstacle == NULL ? gest_convoy_create(session, (size_t)shared->plan->chunk_size) : NULL;
    return session->lane_obstacle != NULL || member->convoy != NULL;
}

// A thread that cannot be started only leaves more for the others.
static bool run_crew(batch *shared, crew_member *crew, unsigned count) {
    unsigned started = 0;
    while (started < count && equip(shared, &crew[started]) &&
           (started == 0 || pthread_create(&crew[started].thread, NULL, work, &crew[started]) == 0)) {
        started++;
    }
    if (started > 0) {
        work(&crew[0]);
    }
    for (unsigned index = 1; index < started; index++) {
        pthread_join(crew[index].thread, NULL);
    }
    for (unsigned index = 0; index < count; index++) {
        gest_convoy_destroy(crew[index].convoy);
        gest_worker_destroy(crew[index].worker);
    }
    shared->plan->session->thread_count = started;
    return started > 0;
}

bool gest_run_batch(const gest_batch *plan) {
    batch shared = {
        .plan = plan,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .has_moved = PTHREAD_COND_INITIALIZER,
        .slot_count = (size_t)CHUNKS_AHEAD * plan->thread_count,
    };
    shared.slots = calloc(shared.slot_count, sizeof *shared.slots);
    crew_member *crew = calloc(plan->thread_count, sizeof *crew);
    const bool has_run = shared.slots != NULL && crew != NULL && run_crew(&shared, crew, plan->thread_count);
    for (size_t slot = 0; shared.slots != NULL && slot < shared.slot_count; slot++) {
        gest_buffer_free(&shared.slots[slot].parcel);
    }
    free(shared.slots);
    free(crew);
    return has_run;
}

gest_range gest_split_range(gest_range *range, uint64_t most) {
    const gest_range front = {range->first, range->first + fewer(range->end - range->first, most)};
    range->first = front.end;
    return front;
}

// A launcher, a batch system or `taskset` may have confined the process to some of the cores.
unsigned gest_count_cores(unsigned process_count) {
    long count = sysconf(_SC_NPROCESSORS_ONLN) / (long)process_count;
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0 && CPU_COUNT(&allowed) < count) {
        count = CPU_COUNT(&allowed);
    }
    return count > 1 ? (unsigned)count : 1;
}

unsigned gest_count_threads(const gest_session *session, unsigned core_count) {
    if (session->options->pace > 0) {
        return 1;
    }
    const uint64_t wanted = session->options->threads > 0 ? session->options->threads : core_count;
    const uint64_t useful = fewer(gest_count_runs(session), MOST_THREADS);
    return (unsigned)more(fewer(wanted, useful), 1);
}

// Small enough to share the work evenly, and large enough to keep the lanes filled.
uint64_t gest_size_chunks(const gest_session *session, uint64_t thread_count) {
    enum { CHUNKS_FOR_BALANCE = 64, FILLS_OF_THE_LANES = 8 };
    const uint64_t share = (gest_count_runs(session) + thread_count - 1) / thread_count;
    const uint64_t least =
        session->lane_obstacle == NULL ? FILLS_OF_THE_LANES * session->model->lanes.width : 1;
    return fewer(more(share / CHUNKS_FOR_BALANCE, least), fewer(share, LARGEST_CHUNK));
}

void gest_write_parcel(gest_session *session, const gest_buffer *parcel, uint64_t runs_done) {
    const uint64_t run_count = gest_count_runs(session);
    gest_deliver(session->results, parcel);
    if (session->shows_progress && run_count > 1) {
        char label[64];
        snprintf(label, sizeof label, "%" PRIu64 " of %" PRIu64 " runs", runs_done, run_count);
        gest_show_progress(session, (double)runs_done / (double)run_count, label);
    }
}

typedef struct {
    gest_batch plan;
    gest_range untaken;
} local_batch;

static gest_range take_here(void *context) {
    local_batch *local = context;
    return gest_split_range(&local->untaken, local->plan.chunk_size);
}

static void receive_here(void *context, const gest_buffer *parcel, gest_range runs) {
    const local_batch *local = context;
    gest_write_parcel(local->plan.session, parcel, runs.end);
}

bool gest_make_runs(gest_session *session) {
    const uint64_t run_count = gest_count_runs(session);
    gest_cluster *cluster = session->options->cluster;
    if (cluster != NULL && run_count > 1 && session->options->pace == 0) {
        return cluster->make_runs(cluster, session);
    }
    const unsigned thread_count = gest_count_threads(session, gest_count_cores(1));
    local_batch local = {
        .plan = {session, thread_count, gest_size_chunks(session, thread_count), take_here, receive_here,
                 &local},
        .untaken = {0, run_count},
    };
    return gest_run_batch(&local.plan) || gest_complain(session->options->program, "out of memory");
}
