#include "experiment/results.h"

#include "experiment/progress.h"
#include "io/csv.h"
#include "io/names.h"
#include "io/paths.h"
#include "report/report.h"
#include "terminal/screen.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// A sweep may have a million failures, and they are all alike.
enum { MOST_MESSAGES = 10 };

static void note_write_error(gest_results *results, int error) {
    results->write_error = results->write_error != 0 ? results->write_error : error;
    results->session->flags->stop = 1;
    results->session->flags->interrupt = 1;
}

// A reader may leave early, as `head` does. If files are to be written too, the work goes on for them.
static void note_print_error(gest_results *results, int error) {
    if (error == EPIPE && gest_writes_files(results->session->options)) {
        results->has_lost_reader = true;
    } else {
        note_write_error(results, error);
    }
}

static bool put(const gest_results *results, FILE *stream, const char *text, size_t length) {
    return fwrite(text, 1, length, stream) == length &&
           (results->session->options->pace == 0 || fflush(stream) == 0);
}

static void write_csv(gest_results *results, const gest_outlet *outlet, const char *text, size_t length) {
    const bool prints = outlet->is_printed && results->screen == NULL && !results->has_lost_reader;
    if (prints && !put(results, stdout, text, length)) {
        note_print_error(results, errno);
    }
    if (outlet->file != NULL && !put(results, outlet->file, text, length)) {
        note_write_error(results, errno);
    }
}

static void take_cells(gest_results *results, gest_table_kind table, const gest_cell *cells) {
    if (results->outlets[table].is_printed && results->screen != NULL) {
        gest_screen_add_row(results->screen, cells);
    }
    if (results->outlets[table].file != NULL) {
        gest_report_add_row(results->report, table, cells);
    }
    if (table == GEST_MEASURES && results->summary != NULL) {
        gest_summary_add(results->summary, cells);
    }
}

static uint64_t *message_count(gest_results *results, gest_record_kind kind) {
    switch (kind) {
    case GEST_RECORD_FAILURE:
        return &results->failures;
    case GEST_RECORD_UNMET:
        return &results->unmet;
    default:
        return &results->warnings;
    }
}

void gest_deliver_text(gest_results *results, gest_record_kind kind, const char *text) {
    if (kind == GEST_RECORD_EXPLANATION) {
        if (results->explanations++ < MOST_MESSAGES) {
            gest_buffer_print(&results->explained_by, "%s%s", results->explanations > 1 ? "; " : "", text);
        }
        return;
    }
    if (++*message_count(results, kind) > MOST_MESSAGES) {
        return;
    }
    if (kind != GEST_RECORD_WARNING || !results->session->options->is_quiet) {
        gest_erase_progress(results->session);
        fputs(text, stderr);
    }
    if (results->report != NULL) {
        gest_report_add_note(results->report, text);
    }
}

void gest_pack_row(const gest_results *results, gest_parcel *parcel, gest_table_kind table,
                   const gest_cell *cells) {
    const gest_outlet *outlet = &results->outlets[table];
    if (outlet->needs_csv) {
        gest_parcel_add_csv(parcel, table, cells, outlet->heading.column_count);
    }
    if (outlet->needs_cells) {
        gest_parcel_add_cells(parcel, table, cells, outlet->heading.column_count);
    }
}

void gest_deliver(gest_results *results, const gest_buffer *parcel) {
    if (parcel->has_failed) {
        note_write_error(results, ENOMEM);
    }
    for (const char *at = parcel->bytes; parcel->length > 0 && at < parcel->bytes + parcel->length;) {
        gest_parcel_record record;
        const char *contents = gest_next_record(&at, &record);
        if (record.kind == GEST_RECORD_CSV) {
            write_csv(results, &results->outlets[record.table], contents, record.length);
        } else if (record.kind == GEST_RECORD_CELLS) {
            gest_unpack_cells(contents, results->row, results->outlets[record.table].heading.column_count);
            take_cells(results, record.table, results->row);
        } else {
            gest_deliver_text(results, record.kind, contents);
        }
    }
}

static void write_row(gest_results *results, const gest_outlet *outlet, const gest_cell *cells) {
    gest_buffer text = {0};
    gest_csv_add_row(&text, cells, outlet->heading.column_count);
    if (text.has_failed) {
        note_write_error(results, ENOMEM);
    } else {
        write_csv(results, outlet, text.bytes, text.length);
    }
    gest_buffer_free(&text);
}

void gest_deliver_row(gest_results *results, gest_table_kind table, const gest_cell *cells) {
    if (results->outlets[table].needs_csv) {
        write_row(results, &results->outlets[table], cells);
    }
    take_cells(results, table, cells);
}

static FILE *open_in_folder(const gest_session *session, const char *name, const char *ending) {
    gest_buffer path = {0};
    gest_buffer_print(&path, "%s/%s%s", session->options->out, name, ending);
    FILE *file = gest_make_folders(session->options->out, 0777) ? fopen(gest_buffer_text(&path), "w") : NULL;
    if (file == NULL) {
        gest_complain(session->options->program, "cannot write '%s': %s", gest_buffer_text(&path),
                      strerror(errno));
    }
    gest_buffer_free(&path);
    return file;
}

// What the experiment did not ask to observe would only fill the disk.
static bool is_written_out(const gest_session *session, gest_table_kind table, gest_table_kind printed) {
    const gest_model *model = session->model;
    if (session->options->out == NULL || !gest_table_applies(session, table)) {
        return false;
    }
    if (table == printed) {
        return true;
    }
    const bool has_course =
        model->study.has_observe || model->compared.column_count > 0 || printed == GEST_TRAJECTORY;
    switch (table) {
    case GEST_TRAJECTORY:
        return has_course;
    case GEST_EVENTS:
        return has_course || gest_count_runs(session) == 1;
    case GEST_SUMMARY:
        return session->replicates;
    default:
        return true;
    }
}

static void add_observations(gest_results *results) {
    const gest_session *session = results->session;
    for (size_t index = 0; index < session->model->compared.column_count; index++) {
        const gest_quantity *column = &session->model->compared.columns[index];
        char name[GEST_NAME_SIZE];
        gest_element_name(name, column->name, 0);
        gest_report_add_observations(results->report, name, &session->observations[index], column->values);
    }
}

static bool open_report(gest_results *results) {
    const gest_session *session = results->session;
    const gest_model *model = session->model;
    if (model->dynamics.size > 0) {
        gest_add_method_text(model, &results->method_text);
    }
    results->report = gest_report_open(&(gest_report_facts){
        .experiment = model->name,
        .model = model->model_name,
        .version = PACKAGE_VERSION,
        .command = session->command,
        .method = model->dynamics.size > 0 ? gest_buffer_text(&results->method_text) : NULL,
        .uses_seed = model->stream_place_count > 0,
        .seed = session->seed,
        .point_count = session->point_count,
        .replications = session->replications,
        .sources = model->study.sources,
        .source_count = model->study.source_count,
    });
    return results->report != NULL;
}

// A paced run is watched as it goes, so its rows cannot wait to be aligned.
static bool open_outlet(gest_results *results, gest_table_kind table, gest_table_kind printed) {
    const gest_session *session = results->session;
    gest_outlet *outlet = &results->outlets[table];
    outlet->is_printed = table == printed && !session->options->tests;
    // Under mpirun standard output is a terminal wherever it leads.
    if (outlet->is_printed && isatty(STDOUT_FILENO) && session->options->cluster == NULL &&
        session->options->pace == 0) {
        const bool plots = table == GEST_TRAJECTORY && session->key_count == 0;
        results->screen =
            gest_screen_open(stdout, outlet->heading.names, outlet->heading.column_count, plots);
    }
    if (is_written_out(session, table, printed)) {
        outlet->file = open_in_folder(session, gest_table_names[table], ".csv");
        if (outlet->file == NULL) {
            return false;
        }
        gest_report_begin_table(results->report, table, &outlet->heading);
    }
    outlet->needs_csv = outlet->file != NULL || (outlet->is_printed && results->screen == NULL);
    outlet->needs_cells = outlet->file != NULL || (outlet->is_printed && results->screen != NULL);
    for (size_t column = 0; outlet->needs_csv && column < outlet->heading.column_count; column++) {
        results->row[column] = (gest_cell){.kind = GEST_CELL_NAME, .name = outlet->names[column]};
    }
    if (outlet->needs_csv) {
        write_row(results, outlet, results->row);
    }
    return true;
}

static bool allocate_parts(gest_results *results) {
    size_t widest = 1;
    for (gest_table_kind table = 0; table < GEST_TABLE_COUNT; table++) {
        if (!gest_make_heading(results->session, table, &results->outlets[table])) {
            return false;
        }
        widest = results->outlets[table].heading.column_count > widest
                     ? results->outlets[table].heading.column_count
                     : widest;
    }
    results->row = calloc(widest, sizeof *results->row);
    return results->row != NULL && (results->session->options->out == NULL || open_report(results));
}

gest_exit_status gest_open_results(gest_session *session) {
    const gest_table_kind printed = gest_choose_table(session);
    if (printed == GEST_TABLE_COUNT) {
        return GEST_EXIT_USAGE;
    }
    gest_results *results = calloc(1, sizeof *results);
    session->results = results;
    if (results != NULL) {
        results->session = session;
    }
    if (results == NULL || !allocate_parts(results)) {
        gest_complain(session->options->program, "out of memory");
        return GEST_EXIT_RUN_FAILED;
    }
    for (gest_table_kind table = 0; table < GEST_TABLE_COUNT; table++) {
        if (!open_outlet(results, table, printed)) {
            gest_report_close(results->report);
            results->report = NULL;
            return GEST_EXIT_RUN_FAILED;
        }
    }
    if (results->report != NULL) {
        add_observations(results);
    }
    if (gest_is_wanted(results, GEST_SUMMARY)) {
        results->summary = gest_summary_open(results);
        results->outlets[GEST_MEASURES].needs_cells = true;
        results->write_error = results->summary == NULL ? ENOMEM : results->write_error;
    }
    return GEST_EXIT_DONE;
}

static void close_file(gest_results *results, FILE *file) {
    if (file == NULL) {
        return;
    }
    const bool is_flushed = fflush(file) == 0 && !ferror(file);
    const bool is_closed = fclose(file) == 0;
    if (!is_flushed || !is_closed) {
        note_write_error(results, errno != 0 ? errno : EIO);
    }
}

static void finish_printing(gest_results *results) {
    if (!results->has_lost_reader && (fflush(stdout) != 0 || ferror(stdout))) {
        note_print_error(results, errno != 0 ? errno : EIO);
    }
    if (results->has_lost_reader) {
        clearerr(stdout);
    }
}

static bool write_report(gest_results *results) {
    FILE *file = open_in_folder(results->session, "report", ".html");
    if (file != NULL && !gest_report_write(results->report, file)) {
        note_write_error(results, ENOMEM);
    }
    close_file(results, file);
    gest_report_close(results->report);
    return file != NULL;
}

static void mention_unshown(const gest_results *results) {
    const uint64_t counts[] = {results->failures, results->unmet,
                               results->session->options->is_quiet ? 0 : results->warnings};
    const char *const kinds[] = {"runs failed", "expectations were not met", "warnings were given"};
    for (size_t index = 0; index < sizeof counts / sizeof *counts; index++) {
        if (counts[index] > MOST_MESSAGES) {
            fprintf(stderr, "%s: in all %" PRIu64 " %s; the first %d are shown\n",
                    results->session->options->program, counts[index], kinds[index], MOST_MESSAGES);
        }
    }
}

bool gest_close_results(gest_session *session) {
    gest_results *results = session->results;
    if (results == NULL) {
        return true;
    }
    gest_summary_close(results->summary);
    gest_screen_close(results->screen);
    finish_printing(results);
    mention_unshown(results);
    bool is_written = results->report == NULL || write_report(results);
    for (gest_outlet *outlet = results->outlets; outlet < results->outlets + GEST_TABLE_COUNT; outlet++) {
        close_file(results, outlet->file);
        for (size_t column = 0; column < outlet->heading.column_count; column++) {
            free(outlet->names[column]);
        }
        free(outlet->names);
    }
    if (results->write_error != 0) {
        is_written = gest_complain(session->options->program, "the results could not be written whole: %s",
                                   strerror(results->write_error));
    }
    gest_buffer_free(&results->method_text);
    gest_buffer_free(&results->explained_by);
    free(results->row);
    free(results);
    return is_written;
}
