#include "mpi/job.h"

#include "experiment/results.h"

#include <stdlib.h>
#include <string.h>

// The settings follow it, since a fit may have added to those of the command line.
typedef struct {
    bool is_dismissal;
    size_t model;
    uint64_t program_print;
    uint64_t data_print;
    size_t setting_count;
    bool uses_lanes;
    struct {
        size_t column_count;
        bool needs_csv;
        bool needs_cells;
    } tables[GEST_TABLE_COUNT];
} announcement;

// Fingerprints are FNV-1a hashes.
static const uint64_t blank_print = 0xCBF29CE484222325U;

static uint64_t add_bytes(uint64_t print, const void *bytes, size_t size) {
    for (size_t index = 0; index < size; index++) {
        print = (print ^ ((const unsigned char *)bytes)[index]) * 0x100000001B3U;
    }
    return print;
}

static uint64_t add_text(uint64_t print, const char *text) {
    return add_bytes(print, text, strlen(text) + 1);
}

static uint64_t add_data(uint64_t print, const gest_data *data) {
    print = add_bytes(print, data->times, data->count * sizeof *data->times);
    return add_bytes(print, data->values, data->count * sizeof *data->values);
}

static uint64_t print_of_program(const gest_program *program) {
    uint64_t print = add_text(blank_print, PACKAGE_VERSION);
    for (int index = 1; index < program->argument_count; index++) {
        print = add_text(print, program->arguments[index]);
    }
    for (size_t index = 0; index < program->model_count; index++) {
        const gest_model *model = program->models[index];
        print = add_bytes(print, &model->identity, sizeof model->identity);
        print = add_bytes(print, &model->lanes.width, sizeof model->lanes.width);
    }
    const gest_study *study = &program->models[0]->study;
    for (size_t index = 0; index < study->source_count; index++) {
        print = add_text(print, study->sources[index].text);
    }
    return print;
}

static uint64_t print_of_data(const gest_session *session) {
    uint64_t print = blank_print;
    for (size_t index = 0; index < session->model->table_count; index++) {
        print = add_data(print, &session->table_data[index]);
    }
    for (size_t index = 0; index < session->model->compared.column_count; index++) {
        print = add_data(print, &session->observations[index]);
    }
    return print;
}

static void broadcast(void *bytes, size_t size) {
    MPI_Request request;
    MPI_Ibcast(bytes, (int)size, MPI_BYTE, GEST_LEADER, MPI_COMM_WORLD, &request);
    gest_await(&request);
}

void gest_announce_job(const gest_program *program, const gest_session *session) {
    if (session == NULL) {
        broadcast(&(announcement){.is_dismissal = true}, sizeof(announcement));
        return;
    }
    announcement job = {
        .program_print = print_of_program(program),
        .data_print = print_of_data(session),
        .setting_count = session->setting_count,
        .uses_lanes = session->lane_obstacle == NULL,
    };
    while (program->models[job.model] != session->model) {
        job.model++;
    }
    for (gest_table_kind table = 0; table < GEST_TABLE_COUNT; table++) {
        const gest_outlet *outlet = &session->results->outlets[table];
        job.tables[table].column_count = outlet->heading.column_count;
        job.tables[table].needs_csv = outlet->needs_csv;
        job.tables[table].needs_cells = outlet->needs_cells;
    }
    broadcast(&job, sizeof job);
    broadcast(session->settings, session->setting_count * sizeof *session->settings);
}

// The names in the leader's settings point into its own memory.
static void receive_settings(gest_session *session) {
    broadcast(session->settings, session->setting_count * sizeof *session->settings);
    for (size_t index = 0; index < session->setting_count; index++) {
        gest_setting *setting = &session->settings[index];
        if (setting->value.kind == GEST_CELL_NAME) {
            setting->value.name =
                session->model->variables[setting->variable].quantity.values[setting->value.integer];
        }
    }
}

// These results lead nowhere. They only tell the runs in which forms to pack their rows.
static void copy_needs(gest_results *results, const announcement *job) {
    for (gest_table_kind table = 0; table < GEST_TABLE_COUNT; table++) {
        results->outlets[table].heading.column_count = job->tables[table].column_count;
        results->outlets[table].needs_csv = job->tables[table].needs_csv;
        results->outlets[table].needs_cells = job->tables[table].needs_cells;
    }
}

bool gest_join_job(const gest_program *program, gest_session *session, gest_options *options) {
    const char *name = program->arguments[0];
    announcement job;
    broadcast(&job, sizeof job);
    if (job.is_dismissal) {
        return false;
    }
    if (job.program_print != print_of_program(program)) {
        gest_abandon(name, "its executable or its arguments are not those of rank 0");
    }
    session->model = program->models[job.model];
    session->options = options;
    session->lane_obstacle = job.uses_lanes ? NULL : "rank 0 uses none";
    session->setting_count = job.setting_count;
    session->settings = calloc(job.setting_count + 1, sizeof *session->settings);
    session->results = calloc(1, sizeof *session->results);
    if (session->settings == NULL || session->results == NULL) {
        gest_abandon(name, "out of memory");
    }
    receive_settings(session);
    copy_needs(session->results, &job);
    if (!gest_parse_options(options, name, program->argument_count - 1, program->arguments + 1, 1) ||
        !gest_plan_points(session) || !gest_read_inputs(session)) {
        gest_abandon(name, "it cannot prepare the experiment; every machine needs the data files");
    }
    if (job.data_print != print_of_data(session)) {
        gest_abandon(name, "its data files differ from those of rank 0");
    }
    return true;
}

void gest_leave_job(gest_session *session) {
    gest_free_inputs(session);
    free((void *)session->options->settings);
    free(session->settings);
    free(session->axes);
    free(session->results);
}
