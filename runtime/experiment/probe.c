#include "experiment/probe.h"

bool gest_report_probe(gest_worker *worker, const char *purpose) {
    if (gest_has_failed(worker->run)) {
        gest_buffer text = {0};
        gest_add_failure(worker->session, &text, worker->run);
        gest_buffer_print(&text, "  in a run %s\n", purpose);
        gest_deliver_text(worker->session->results, GEST_RECORD_FAILURE, gest_buffer_text(&text));
        gest_buffer_free(&text);
    }
    return false;
}

bool gest_warn_of_short_probe(gest_worker *worker) {
    if (isinf(worker->run->course.warmup)) {
        return false;
    }
    gest_buffer text = {0};
    gest_add_warmup_warning(worker->session, &text, worker->run);
    gest_deliver_text(worker->session->results, GEST_RECORD_WARNING, gest_buffer_text(&text));
    gest_buffer_free(&text);
    return true;
}

bool gest_read_knob(gest_worker *worker, uint64_t replication, const gest_knob *knob, double *value) {
    gest_configure(worker, replication, NULL, 0);
    if (!gest_run_prepare(worker->run)) {
        return gest_report_probe(worker, "for the initial values");
    }
    *value = gest_run_get(worker->run, knob->variable, knob->first).real;
    return true;
}

gest_setting gest_knob_setting(const gest_knob *knob, double value) {
    return (gest_setting){knob->variable, knob->first, knob->count, {.kind = GEST_CELL_REAL, .real = value}};
}

bool gest_probe(gest_worker *worker, uint64_t replication, const gest_setting *settings, size_t count) {
    gest_configure(worker, replication, settings, count);
    if (gest_run_start(worker->run)) {
        gest_scores_reset(&worker->scorer, worker->run);
    }
    return gest_complete(worker) && !worker->session->flags->stop;
}
