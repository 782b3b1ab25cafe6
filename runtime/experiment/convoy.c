#include "experiment/convoy.h"

#include "lanes/handover.h"

#include <stdlib.h>
#include <string.h>

// Where a run's records are in the spool.
typedef struct {
    size_t start;
    size_t length;
    bool is_done;
} spooled;

struct gest_convoy {
    gest_session *session;
    gest_bank bank;
    gest_worker *workers[GEST_MOST_LANES];
    unsigned busy_lanes;
    uint64_t first;
    uint64_t next;
    uint64_t end;
    gest_buffer spool;
    spooled *places;
};

// It must not depend on the number of threads, or the results would.
const char *gest_why_no_lanes(const gest_session *session) {
    enum { FEWEST_RUNS = 4 };
    const char *wish = getenv("GEST_LANES");
    if (session->model->lanes.width == 0) {
        return session->model->lanes.reason;
    }
    if (wish != NULL && strcmp(wish, "0") == 0) {
        return "GEST_LANES is 0";
    }
    if (gest_count_runs(session) < FEWEST_RUNS) {
        return "there are too few runs";
    }
    if (gest_is_wanted(session->results, GEST_TRAJECTORY) || gest_is_wanted(session->results, GEST_EVENTS)) {
        return "the trajectory or the events are written, which is done one run at a time";
    }
    return session->options->pace > 0 ? "the runs are paced" : NULL;
}

gest_convoy *gest_convoy_create(gest_session *session, size_t most_runs) {
    gest_convoy *convoy = calloc(1, sizeof *convoy);
    if (convoy == NULL) {
        return NULL;
    }
    convoy->session = session;
    convoy->places = calloc(most_runs, sizeof *convoy->places);
    bool is_made = convoy->places != NULL && gest_bank_create(&convoy->bank, session->model);
    for (size_t lane = 0; is_made && lane < convoy->bank.width; lane++) {
        convoy->workers[lane] = gest_worker_create(session);
        is_made = convoy->workers[lane] != NULL;
        convoy->bank.runs[lane] = is_made ? convoy->workers[lane]->run : NULL;
    }
    if (!is_made) {
        gest_convoy_destroy(convoy);
        return NULL;
    }
    return convoy;
}

void gest_convoy_destroy(gest_convoy *convoy) {
    if (convoy == NULL) {
        return;
    }
    for (size_t lane = 0; lane < GEST_MOST_LANES; lane++) {
        gest_worker_destroy(convoy->workers[lane]);
    }
    gest_bank_destroy(&convoy->bank);
    gest_buffer_free(&convoy->spool);
    free(convoy->places);
    free(convoy);
}

static void spool_outcome(gest_convoy *convoy, gest_worker *worker) {
    gest_buffer *records = &worker->parcel.bytes;
    gest_count_work(worker);
    gest_pack_outcome(worker);
    convoy->places[worker->number - convoy->first] = (spooled){convoy->spool.length, records->length, true};
    convoy->spool.has_failed |= records->has_failed;
    gest_buffer_add(&convoy->spool, records->bytes, records->length);
    records->length = 0;
}

typedef enum { SCALAR_ONLY, WITH_LANES } route;

static bool start_run(gest_worker *worker, uint64_t number, route way) {
    gest_configure(worker, number, NULL, 0);
    worker->run->handover.is_wanted = way == WITH_LANES;
    return gest_run_start(worker->run);
}

// A lane takes branches and tries values that the run alone would not, so only the run alone can fail.
static void retire(gest_convoy *convoy, gest_worker *worker) {
    gest_run *run = worker->run;
    if (gest_has_failed(run) && start_run(worker, worker->number, SCALAR_ONLY)) {
        gest_run_advance(run, INFINITY);
    }
    if (run->course.is_finished || gest_has_failed(run)) {
        spool_outcome(convoy, worker);
    }
}

// Returns false if no run is left to put in the lane.
static bool fill(gest_convoy *convoy, gest_worker *worker) {
    while (convoy->next < convoy->end && !convoy->session->flags->stop) {
        if (start_run(worker, convoy->next++, WITH_LANES) && gest_enter_lane(&convoy->bank)) {
            return true;
        }
        retire(convoy, worker);
    }
    return false;
}

static void attend(gest_convoy *convoy, size_t lane) {
    const unsigned bit = 1U << lane;
    convoy->bank.lane = lane;
    if ((convoy->busy_lanes & bit) != 0) {
        if (gest_attend_lane(&convoy->bank)) {
            return;
        }
        retire(convoy, convoy->workers[lane]);
    }
    convoy->busy_lanes = (convoy->busy_lanes & ~bit) | (fill(convoy, convoy->workers[lane]) ? bit : 0);
}

bool gest_convoy_run(gest_convoy *convoy, uint64_t first, uint64_t end, gest_parcel *parcel) {
    convoy->first = first;
    convoy->next = first;
    convoy->end = end;
    convoy->spool.length = 0;
    memset(convoy->places, 0, (size_t)(end - first) * sizeof *convoy->places);
    unsigned lanes = (1U << convoy->bank.width) - 1;
    while (lanes != 0) {
        for (; lanes != 0; lanes &= lanes - 1) {
            attend(convoy, (size_t)__builtin_ctz(lanes));
        }
        lanes = convoy->busy_lanes != 0 ? convoy->session->model->lanes.advance(&convoy->bank) : 0;
    }
    parcel->bytes.has_failed |= convoy->spool.has_failed;
    for (const spooled *place = convoy->places; place < convoy->places + (end - first); place++) {
        if (!place->is_done || parcel->bytes.has_failed) {
            return false;
        }
        gest_buffer_add(&parcel->bytes, place->length > 0 ? convoy->spool.bytes + place->start : "",
                        place->length);
    }
    return true;
}
