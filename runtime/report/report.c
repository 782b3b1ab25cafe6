// Hands each row to the collectors, which keep a bounded part of it. The page is written from what they kept.
#include "report/report.h"

#include "report/contents.h"
#include "report/page.h"

#include <stdlib.h>
#include <string.h>

enum {
    COLUMN_LIMIT = 40,
    CHARTED_ROW_LIMIT = 20, // for the tables that a chart shows better
    ROW_LIMIT = 100,
};

static void require(gest_report *report, bool had_memory) {
    if (!had_memory) {
        report->is_out_of_memory = true;
    }
}

gest_report *gest_report_open(const gest_report_facts *facts) {
    gest_report *report = calloc(1, sizeof *report);
    if (report) {
        report->facts = *facts;
    }
    return report;
}

void gest_report_close(gest_report *report) {
    if (!report) {
        return;
    }
    for (size_t table = 0; table < GEST_TABLE_COUNT; table++) {
        gest_excerpt_free(&report->excerpts[table]);
    }
    for (size_t note = 0; note < GEST_REPORT_NOTES; note++) {
        free(report->notes[note]);
    }
    gest_overlays_free(report->overlays);
    gest_tracks_close(report->tracks);
    gest_timeline_close(report->timeline);
    gest_responses_close(report->responses);
    free(report);
}

void gest_report_begin_table(gest_report *report, gest_table_kind table, const gest_heading *heading) {
    const size_t column_count = heading->column_count < COLUMN_LIMIT ? heading->column_count : COLUMN_LIMIT;
    const size_t row_limit = table == GEST_TRAJECTORY || table == GEST_EVENTS ? CHARTED_ROW_LIMIT : ROW_LIMIT;
    report->headings[table] = heading;
    require(report, gest_excerpt_init(&report->excerpts[table], column_count, row_limit));
    if (table == GEST_EVENTS) {
        report->timeline = gest_timeline_open(heading);
        require(report, report->timeline != NULL);
    } else if (table == GEST_MEASURES) {
        report->responses = gest_responses_open(&report->facts, heading);
        require(report, report->responses != NULL);
    }
}

// The columns are chosen as late as can be, when it is known which have observations.
static bool add_trajectory_row(gest_report *report, const gest_cell *row) {
    if (!report->tracks) {
        report->tracks =
            gest_tracks_open(&report->facts, report->headings[GEST_TRAJECTORY], report->overlays);
    }
    return report->tracks && gest_tracks_add_row(report->tracks, row);
}

void gest_report_add_row(gest_report *report, gest_table_kind table, const gest_cell *row) {
    if (report->is_out_of_memory) {
        return;
    }
    gest_excerpt_add_row(&report->excerpts[table], row);
    if (table == GEST_TRAJECTORY) {
        require(report, add_trajectory_row(report, row));
    } else if (table == GEST_EVENTS) {
        require(report, gest_timeline_add_row(report->timeline, row));
    } else if (table == GEST_MEASURES) {
        require(report, gest_responses_add_measures(report->responses, row));
    } else if (table == GEST_SUMMARY && report->responses) {
        gest_responses_add_summary(report->responses, row);
    } else if (table == GEST_SENSITIVITY) {
        gest_influences_add_row(&report->influences, row);
    }
}

void gest_report_add_observations(gest_report *report, const char *column, const gest_data *data,
                                  const char *const *names) {
    require(report, gest_overlays_add(&report->overlays, column, data, names));
}

void gest_report_add_note(gest_report *report, const char *text) {
    if (report->note_count < GEST_REPORT_NOTES) {
        report->notes[report->note_count] = strdup(text);
        require(report, report->notes[report->note_count] != NULL);
    }
    report->note_count++;
}

bool gest_report_write(gest_report *report, FILE *stream) {
    if (!report->is_out_of_memory && report->tracks) {
        require(report, gest_tracks_end_run(report->tracks));
    }
    if (report->is_out_of_memory) {
        return false;
    }
    if (report->responses) {
        gest_responses_keep_peaks(report->responses);
    }
    gest_write_page(stream, report);
    return true;
}
