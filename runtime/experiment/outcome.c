// What a run gives when it is over: its measures, its comparisons, and what it has to say.
#include "experiment/worker.h"

#include "io/csv.h"
#include "io/names.h"

#include <inttypes.h>

static void pack_message(gest_worker *worker, gest_record_kind kind, gest_buffer *text) {
    if (worker->session->key_count > 0) {
        gest_buffer_print(text, "  in the run with ");
        gest_add_keys_text(worker->session, text, worker->row);
        gest_buffer_print(text, "\n");
    }
    gest_parcel_add_text(&worker->parcel, kind, gest_buffer_text(text));
    gest_buffer_free(text);
}

// The cells of one `expect`. The sides are empty unless it is a comparison.
enum { CONDITION, LEFT_SIDE, RIGHT_SIDE, EXPECTATION_CELLS };

static void add_finding(gest_buffer *text, const gest_cell cells[EXPECTATION_CELLS]) {
    if (cells[CONDITION].kind == GEST_CELL_EMPTY) {
        gest_buffer_print(text, "it has no value");
    } else if (cells[LEFT_SIDE].kind == GEST_CELL_EMPTY) {
        gest_buffer_print(text, "it is false");
    } else {
        gest_buffer_print(text, "the two sides are ");
        gest_add_cell_text(text, &cells[LEFT_SIDE]);
        gest_buffer_print(text, " and ");
        gest_add_cell_text(text, &cells[RIGHT_SIDE]);
    }
}

static void check_expectations(gest_worker *worker) {
    const gest_readout *expected = &worker->session->model->expected;
    if (expected->column_count == 0 || !gest_run_read(worker->run, expected, worker->expected)) {
        return;
    }
    for (size_t first = 0; first < expected->column_count; first += EXPECTATION_CELLS) {
        const gest_cell *cells = &worker->expected[first];
        if (cells[CONDITION].kind != GEST_CELL_EMPTY && cells[CONDITION].integer != 0) {
            continue;
        }
        gest_buffer text = {0};
        gest_add_place(worker->session, &text, expected->columns[first].site,
                       worker->session->options->tests ? "error" : "warning");
        gest_buffer_print(&text, "expected %s, but ", expected->columns[first].name);
        add_finding(&text, cells);
        gest_buffer_print(&text, "\n");
        pack_message(worker, GEST_RECORD_UNMET, &text);
    }
}

static void warn_of_unused_observations(gest_worker *worker, size_t comparison) {
    const gest_session *session = worker->session;
    const uint64_t unused =
        session->observations[comparison].count - worker->scorer.scores[comparison].points;
    // In a sweep the first run speaks for all that end where it does.
    if (unused == 0 || (worker->number > 0 && worker->run->time >= worker->run->span.end)) {
        return;
    }
    gest_buffer text = {0};
    gest_add_place(session, &text, session->model->compared.columns[comparison].site, "warning");
    gest_buffer_print(
        &text,
        "%" PRIu64
        " of the %zu observations lie outside the run, from %.10g to %.10g, and are not compared\n",
        unused, session->observations[comparison].count, worker->run->span.start, worker->run->time);
    pack_message(worker, GEST_RECORD_WARNING, &text);
}

static void pack_comparisons(gest_worker *worker, bool has_failed) {
    const gest_session *session = worker->session;
    const gest_readout *compared = &session->model->compared;
    gest_cell *cells = worker->row + session->key_count;
    for (size_t comparison = 0; comparison < compared->column_count; comparison++) {
        char name[GEST_NAME_SIZE];
        gest_element_name(name, compared->columns[comparison].name, 0);
        cells[0] = (gest_cell){.kind = GEST_CELL_NAME, .name = name};
        gest_score_cells(&worker->scorer, comparison, cells);
        for (size_t index = 1; has_failed && index < 5; index++) {
            cells[index].kind = GEST_CELL_EMPTY;
        }
        gest_pack_row(session->results, &worker->parcel, GEST_COMPARISON, worker->row);
        if (!has_failed) {
            warn_of_unused_observations(worker, comparison);
        }
    }
    if (session->options->tests && compared->column_count > 0 && !has_failed &&
        gest_meets_all(&worker->scorer, worker->run)) {
        gest_buffer keys = {0};
        gest_add_keys_text(session, &keys, worker->row);
        gest_parcel_add_text(&worker->parcel, GEST_RECORD_EXPLANATION, gest_buffer_text(&keys));
        gest_buffer_free(&keys);
    }
}

// A failed run among others keeps its row, with empty cells.
static void pack_measures(gest_worker *worker) {
    const gest_session *session = worker->session;
    const gest_readout *measures = &session->model->measures;
    gest_cell *cells = worker->row + session->key_count;
    const bool is_read = gest_run_read(worker->run, measures, cells);
    for (size_t index = 0; !is_read && index < gest_readout_width(measures); index++) {
        cells[index].kind = GEST_CELL_EMPTY;
    }
    if (is_read || session->key_count > 0) {
        gest_pack_row(session->results, &worker->parcel, GEST_MEASURES, worker->row);
    }
}

void gest_pack_failure(gest_worker *worker) {
    gest_buffer text = {0};
    gest_add_failure(worker->session, &text, worker->run);
    pack_message(worker, GEST_RECORD_FAILURE, &text);
}

void gest_pack_outcome(gest_worker *worker) {
    const gest_session *session = worker->session;
    const gest_run *run = worker->run;
    if (run->context.warning[0] != '\0') {
        gest_buffer text = {0};
        gest_buffer_print(&text, "%s", run->context.warning);
        pack_message(worker, GEST_RECORD_WARNING, &text);
    }
    if (isfinite(run->course.warmup) && !gest_has_failed(run)) {
        gest_buffer text = {0};
        gest_add_warmup_warning(session, &text, run);
        pack_message(worker, GEST_RECORD_WARNING, &text);
    }
    if (gest_is_wanted(session->results, GEST_MEASURES) ||
        (session->options->tests && session->model->measures.column_count > 0)) {
        pack_measures(worker);
    }
    check_expectations(worker);
    if (!gest_has_failed(run) || session->key_count > 0) {
        pack_comparisons(worker, gest_has_failed(run));
    }
    if (gest_has_failed(run)) {
        gest_pack_failure(worker);
    }
}
