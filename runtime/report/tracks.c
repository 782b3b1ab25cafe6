#include "report/tracks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// Budgets are for the whole page, and are shared among its charts. They keep it to a megabyte or two.
enum {
    CURVE_BUDGET = 320,
    LANE_BUDGET = 48,
    LANE_LIMIT = 12,
    LEAST_RUNS = 4,
    VERTEX_BUDGET = 40000,
    BAND_VERTEX_BUDGET = 16000, // a vertex of a band takes more markup
    VERTEX_LIMIT = 3200,        // four to a pixel
    ENSEMBLE_BUDGET = 48,
    NODE_BUDGET = 8192,
    SAMPLED_RUN_BUDGET = 8000,
    ELEMENTS_OF_ONE_RUN = 12, // these share a chart
    ELEMENTS_OF_MANY_RUNS = 6,
    OVERLAY_RESERVE = 16,
};

static void add_track(gest_tracks *tracks, gest_chosen_column place) {
    gest_track *track = &tracks->tracks[tracks->track_count++];
    track->name = tracks->counter.heading->names[place.column];
    track->place = place;
}

static bool has_track(const gest_tracks *tracks, size_t column) {
    for (size_t index = 0; index < tracks->track_count; index++) {
        if (tracks->tracks[index].place.column == column) {
            return true;
        }
    }
    return false;
}

static void choose_tracks(gest_tracks *tracks, const gest_overlay *overlays) {
    const gest_heading *heading = tracks->counter.heading;
    const size_t first = gest_key_count(heading) + 1;
    const size_t element_limit = first == 1 ? ELEMENTS_OF_ONE_RUN : ELEMENTS_OF_MANY_RUNS;
    gest_chosen_column chosen[GEST_TRACK_LIMIT];
    size_t count =
        gest_choose_columns(heading, first, element_limit, GEST_TRACK_LIMIT - OVERLAY_RESERVE, chosen);
    for (size_t index = 0; index < count; index++) {
        add_track(tracks, chosen[index]);
    }
    for (size_t column = first; column < heading->column_count; column++) {
        bool is_wanted = gest_overlays_find(overlays, heading->names[column]) && !has_track(tracks, column);
        if (is_wanted && tracks->track_count < GEST_TRACK_LIMIT) {
            add_track(tracks, (gest_chosen_column){column, column, 1});
        }
    }
    tracks->column_count = heading->column_count - first;
}

static void choose_runs(gest_tracks *tracks) {
    const gest_report_facts *facts = tracks->facts;
    const size_t count = tracks->track_count;
    const uint64_t run_count = facts->point_count * facts->replications;
    tracks->lane_count =
        gest_spread_of(run_count, gest_share(LANE_BUDGET, count, LEAST_RUNS, LANE_LIMIT)).count;
    // Replicated numbers are drawn from the ensembles, so then only the lanes need curves.
    tracks->runs = gest_spread_of(
        run_count, facts->replications > 1 ? tracks->lane_count
                                           : gest_share(CURVE_BUDGET, count, LEAST_RUNS, GEST_TRACK_RUNS));
    if (facts->replications < 2) {
        return;
    }
    tracks->points =
        gest_spread_of(facts->point_count, gest_share(ENSEMBLE_BUDGET, count, 2, GEST_TRACK_POINTS));
    tracks->replications =
        gest_spread_of(facts->replications,
                       gest_share(SAMPLED_RUN_BUDGET, count * tracks->points.count, 1, GEST_ENSEMBLE_RUNS));
}

static bool allocate_track(const gest_tracks *tracks, gest_track *track) {
    const size_t node_count =
        gest_share(NODE_BUDGET, tracks->track_count * tracks->points.count, 64, GEST_ENSEMBLE_NODES);
    for (size_t point = 0; point < tracks->points.count; point++) {
        if (!gest_ensemble_init(&track->ensembles[point], node_count, tracks->replications.count)) {
            return false;
        }
    }
    track->trace = malloc(sizeof *track->trace);
    return track->trace != NULL;
}

gest_tracks *gest_tracks_open(const gest_report_facts *facts, const gest_heading *heading,
                              const gest_overlay *overlays) {
    gest_tracks *tracks = calloc(1, sizeof *tracks);
    if (!tracks) {
        return NULL;
    }
    tracks->facts = facts;
    bool is_whole = gest_run_counter_init(&tracks->counter, heading);
    choose_tracks(tracks, overlays);
    choose_runs(tracks);
    for (size_t index = 0; is_whole && index < tracks->track_count; index++) {
        is_whole = allocate_track(tracks, &tracks->tracks[index]);
    }
    if (is_whole) {
        return tracks;
    }
    gest_tracks_close(tracks);
    return NULL;
}

void gest_tracks_close(gest_tracks *tracks) {
    if (!tracks) {
        return;
    }
    for (gest_track *track = tracks->tracks; track < tracks->tracks + tracks->track_count; track++) {
        for (size_t run = 0; run < GEST_TRACK_RUNS; run++) {
            free(track->curves[run].vertices);
        }
        for (size_t point = 0; point < GEST_TRACK_POINTS; point++) {
            gest_ensemble_free(&track->ensembles[point]);
        }
        gest_domain_free(&track->domain);
        free(track->trace);
    }
    gest_run_counter_free(&tracks->counter);
    free(tracks);
}

static size_t vertex_limit(const gest_tracks *tracks, const gest_track *track) {
    const bool is_band = track->domain.has_names;
    const size_t drawn_count = tracks->track_count * (is_band ? tracks->lane_count : tracks->runs.count);
    return gest_share(is_band ? BAND_VERTEX_BUDGET : VERTEX_BUDGET, drawn_count, GEST_BUCKET_POINTS,
                      VERTEX_LIMIT);
}

bool gest_tracks_end_run(gest_tracks *tracks) {
    if (!tracks->is_tracing) {
        return true;
    }
    tracks->is_tracing = false;
    for (gest_track *track = tracks->tracks; track < tracks->tracks + tracks->track_count; track++) {
        if (!gest_curve_from_trace(&track->curves[tracks->curve_count], track->trace,
                                   vertex_limit(tracks, track))) {
            return false;
        }
    }
    tracks->curve_count++;
    return true;
}

static void begin_curves(gest_tracks *tracks, const gest_cell *row) {
    const gest_run_counter *counter = &tracks->counter;
    tracks->is_tracing = gest_spread_slot(tracks->runs, counter->run_count - 1) != GEST_UNCHOSEN;
    if (!tracks->is_tracing) {
        return;
    }
    tracks->run_labels[tracks->curve_count] =
        gest_keys_label(counter->heading, row, gest_key_count(counter->heading));
    for (size_t index = 0; index < tracks->track_count; index++) {
        memset(tracks->tracks[index].trace, 0, sizeof(gest_trace));
    }
}

static void begin_samples(gest_tracks *tracks, const gest_cell *row) {
    const gest_run_counter *counter = &tracks->counter;
    const size_t point = gest_spread_slot(tracks->points, counter->point);
    tracks->point_slot = point;
    if (point == GEST_UNCHOSEN) {
        return;
    }
    if (point >= tracks->ensemble_count) {
        tracks->point_labels[point] = gest_keys_label(counter->heading, row, counter->heading->swept_count);
        tracks->ensemble_count = point + 1;
    }
    const size_t slot = gest_spread_slot(tracks->replications, counter->replication);
    for (size_t index = 0; index < tracks->track_count; index++) {
        gest_ensemble_begin_run(&tracks->tracks[index].ensembles[point], slot);
    }
}

bool gest_track_holds(const gest_tracks *tracks, const gest_track *track) {
    // Numbers are real unless declared otherwise, so a model's counters often are.
    const bool is_counter = !track->domain.has_fractions && tracks->facts->method == NULL;
    return !track->domain.has_reals || is_counter;
}

static bool add_cell(gest_tracks *tracks, gest_track *track, double time, const gest_cell *cell) {
    if (!gest_domain_add(&track->domain, cell)) {
        return false;
    }
    if (tracks->is_tracing) {
        gest_trace_add(track->trace, time, cell);
    }
    if (tracks->point_slot != GEST_UNCHOSEN) {
        gest_ensemble_add(&track->ensembles[tracks->point_slot], time, gest_trace_value_of(cell),
                          gest_track_holds(tracks, track));
    }
    return true;
}

bool gest_tracks_add_row(gest_tracks *tracks, const gest_cell *row) {
    if (gest_run_counter_add(&tracks->counter, row)) {
        if (!gest_tracks_end_run(tracks)) {
            return false;
        }
        begin_curves(tracks, row);
        begin_samples(tracks, row);
    }
    const double time = tracks->counter.time;
    if (!isfinite(time)) {
        return true;
    }
    gest_extent_add(&tracks->times, time);
    for (gest_track *track = tracks->tracks; track < tracks->tracks + tracks->track_count; track++) {
        if (!add_cell(tracks, track, time, &row[track->place.column])) {
            return false;
        }
    }
    return true;
}
