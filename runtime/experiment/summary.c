// Summarises each measure over the replications of a point, by Welford's updates (1962).
#include "experiment/results.h"

#include "stats/student.h"

#include <stdlib.h>
#include <string.h>

enum { SUMMARY_COLUMNS = 8 };

typedef struct {
    uint64_t count;
    double mean;
    double squares;
    double least;
    double greatest;
} moments;

struct gest_summary {
    gest_results *results;
    size_t width;
    moments *measures;
    bool *are_numbers;
    gest_cell *row;
    gest_setting *settings; // room for gest_describe_run
    uint64_t run_count;
    uint64_t degrees; // for which `student` was worked out
    double student;
};

// True and false count as 1 and 0, so that the mean is a probability. Other names have no mean.
static bool is_number(const gest_quantity *quantity) {
    return quantity->kind != GEST_CELL_NAME || strcmp(quantity->values[0], "false") == 0;
}

static void release(struct gest_summary *summary) {
    free(summary->measures);
    free(summary->are_numbers);
    free(summary->row);
    free(summary->settings);
    free(summary);
}

struct gest_summary *gest_summary_open(gest_results *results) {
    const gest_readout *measures = &results->session->model->measures;
    struct gest_summary *summary = calloc(1, sizeof *summary);
    if (summary == NULL) {
        return NULL;
    }
    summary->results = results;
    summary->measures = calloc(gest_readout_width(measures), sizeof *summary->measures);
    summary->are_numbers = calloc(gest_readout_width(measures), sizeof *summary->are_numbers);
    summary->row = calloc(results->session->key_count + SUMMARY_COLUMNS, sizeof *summary->row);
    summary->settings = calloc(results->session->key_count + 1, sizeof *summary->settings);
    if (summary->measures == NULL || summary->are_numbers == NULL || summary->row == NULL ||
        summary->settings == NULL) {
        release(summary);
        return NULL;
    }
    for (size_t column = 0; column < measures->column_count; column++) {
        for (size_t element = 0; element < measures->columns[column].count; element++) {
            summary->are_numbers[summary->width++] = is_number(&measures->columns[column]);
        }
    }
    return summary;
}

static gest_cell real_if(bool exists, double value) {
    return (gest_cell){.kind = exists && !isnan(value) ? GEST_CELL_REAL : GEST_CELL_EMPTY, .real = value};
}

static void give_row(struct gest_summary *summary, const char *name, const moments *measure) {
    const double count = (double)measure->count;
    if (measure->count > 1 && summary->degrees != measure->count - 1) {
        summary->degrees = measure->count - 1;
        summary->student = gest_student_95(summary->degrees);
    }
    const double deviation = sqrt(measure->squares / (count - 1));
    const double margin = summary->student * deviation / sqrt(count);
    const gest_cell cells[SUMMARY_COLUMNS] = {
        {.kind = GEST_CELL_NAME, .name = name},
        {.kind = GEST_CELL_INTEGER, .integer = (int64_t)measure->count},
        real_if(count > 0, measure->mean),
        real_if(count > 1, deviation),
        real_if(count > 1, measure->mean - margin),
        real_if(count > 1, measure->mean + margin),
        real_if(count > 0, measure->least),
        real_if(count > 0, measure->greatest),
    };
    memcpy(summary->row + summary->results->session->model->study.sweep_count, cells, sizeof cells);
    gest_deliver_row(summary->results, GEST_SUMMARY, summary->row);
}

static void give_point(struct gest_summary *summary) {
    const gest_session *session = summary->results->session;
    gest_describe_run(session, summary->run_count - 1, summary->settings, summary->row);
    for (size_t index = 0; index < summary->width; index++) {
        if (summary->are_numbers[index]) {
            give_row(summary, summary->results->outlets[GEST_MEASURES].names[session->key_count + index],
                     &summary->measures[index]);
        }
        summary->measures[index] = (moments){0};
    }
}

static void add_value(moments *measure, double value) {
    const double surprise = value - measure->mean;
    measure->count++;
    measure->mean += surprise / (double)measure->count;
    measure->squares += surprise * (value - measure->mean);
    measure->least = measure->count == 1 ? value : gest_lesser(measure->least, value);
    measure->greatest = measure->count == 1 ? value : gest_larger(measure->greatest, value);
}

void gest_summary_add(struct gest_summary *summary, const gest_cell *row_of_measures) {
    const gest_session *session = summary->results->session;
    for (size_t index = 0; index < summary->width; index++) {
        const gest_cell *cell = &row_of_measures[session->key_count + index];
        if (cell->kind != GEST_CELL_EMPTY) {
            add_value(&summary->measures[index], gest_cell_number(cell));
        }
    }
    if (++summary->run_count % session->replications == 0) {
        give_point(summary);
    }
}

void gest_summary_close(struct gest_summary *summary) {
    if (summary == NULL) {
        return;
    }
    if (summary->run_count % summary->results->session->replications != 0) {
        give_point(summary);
    }
    release(summary);
}
