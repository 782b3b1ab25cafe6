// Reads the data files once, before any run starts.
#include "experiment/session.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// An executable that has been moved finds its data beside itself, as the source file did.
static const char *locate(const gest_session *session, const gest_data_source *source, gest_buffer *beside) {
    const char *program = session->options->program;
    if (access(source->absolute_path, F_OK) == 0 || strrchr(program, '/') == NULL) {
        return source->absolute_path;
    }
    gest_buffer_print(beside, "%.*s/%s", (int)(strrchr(program, '/') - program), program,
                      source->written_path);
    return access(gest_buffer_text(beside), F_OK) == 0 ? gest_buffer_text(beside) : source->absolute_path;
}

static void report_fault(const gest_session *session, const gest_data_source *source,
                         const gest_data_fault *fault) {
    const gest_site *site = &session->model->sites[source->site];
    if (fault->line > 0) {
        fprintf(stderr, "%s:%zu:1: error: %s\n  read at %s:%d\n", source->path, fault->line, fault->message,
                site->file, site->line);
    } else {
        fprintf(stderr, "%s:%d:%d: error: %s: %s\n", site->file, site->line, site->column, source->path,
                fault->message);
    }
    if (fault->help[0] != '\0') {
        fprintf(stderr, "  help: %s\n", fault->help);
    }
}

static bool read_source(const gest_session *session, const gest_data_source *source, const char *const *names,
                        gest_data *data) {
    gest_buffer beside = {0};
    gest_data_fault fault = {0};
    const gest_data_request request = {locate(session, source, &beside), source->time_column,
                                       source->value_column, names};
    const bool is_read = gest_read_data(&request, data, &fault);
    if (!is_read) {
        report_fault(session, source, &fault);
    }
    gest_buffer_free(&beside);
    return is_read;
}

// The times of a sequence count from the run's start.
static bool copy_sequence(const gest_comparison *comparison, gest_data *data) {
    const gest_clock clock = gest_clock_periodic(comparison->period, 0, 0);
    *data = (gest_data){comparison->count, calloc(comparison->count, sizeof(double)),
                        calloc(comparison->count, sizeof(double))};
    for (size_t index = 0; data->times != NULL && data->values != NULL && index < data->count; index++) {
        data->times[index] = gest_clock_time(&clock, (double)index);
        data->values[index] = comparison->sequence[index];
    }
    return data->times != NULL && data->values != NULL;
}

bool gest_read_inputs(gest_session *session) {
    const gest_model *model = session->model;
    session->tables = calloc(model->table_count + 1, sizeof *session->tables);
    session->table_data = calloc(model->table_count + 1, sizeof *session->table_data);
    session->observations = calloc(model->compared.column_count + 1, sizeof *session->observations);
    bool are_read = session->tables != NULL && session->table_data != NULL && session->observations != NULL;
    if (!are_read) {
        return gest_complain(session->options->program, "out of memory");
    }
    for (size_t index = 0; index < model->table_count; index++) {
        gest_data *data = &session->table_data[index];
        session->tables[index] = model->tables[index];
        if (model->study.table_sources[index].path != NULL) {
            are_read &= read_source(session, &model->study.table_sources[index], NULL, data);
            session->tables[index] =
                (gest_table){data->count, data->times, data->values, model->tables[index].stepwise};
        }
    }
    for (size_t index = 0; index < model->compared.column_count; index++) {
        const gest_comparison *comparison = &model->study.comparisons[index];
        are_read &= comparison->data.path != NULL
                        ? read_source(session, &comparison->data, model->compared.columns[index].values,
                                      &session->observations[index])
                        : copy_sequence(comparison, &session->observations[index]);
    }
    return are_read;
}

void gest_free_inputs(gest_session *session) {
    for (size_t index = 0; session->table_data != NULL && index < session->model->table_count; index++) {
        gest_data_free(&session->table_data[index]);
    }
    for (size_t index = 0; session->observations != NULL && index < session->model->compared.column_count;
         index++) {
        gest_data_free(&session->observations[index]);
    }
    free(session->tables);
    free(session->table_data);
    free(session->observations);
}
