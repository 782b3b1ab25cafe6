// Real time. Each moment is due at a fixed distance from the start on a monotonic clock, so nothing drifts.
#include "experiment/worker.h"

#include <errno.h>
#include <time.h>

// In seconds. A busy machine is often a little late, and catches up.
static const double tolerated_lateness = 0.25;

static void sleep_until(double moment, const volatile int *stop) {
    const double whole = floor(gest_lesser(moment, 1e15));
    const struct timespec deadline = {(time_t)whole, (long)(gest_lesser(moment - whole, 0.999999999) * 1e9)};
    while (!*stop && clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline, NULL) == EINTR) {
    }
}

static void warn_of_lateness(gest_worker *worker, double time, double lateness) {
    gest_buffer text = {0};
    gest_add_place(worker->session, &text, worker->session->model->run_site, "warning");
    gest_buffer_print(&text, "the model cannot keep up with --pace %g: at time %.6g it is %.2g s behind\n",
                      worker->session->options->pace, time, lateness);
    gest_parcel_add_text(&worker->parcel, GEST_RECORD_WARNING, gest_buffer_text(&text));
    gest_buffer_free(&text);
    worker->is_late = true;
    worker->flush(worker);
}

void gest_keep_pace(gest_worker *worker, double time) {
    const double now = gest_seconds();
    if (worker->paced_from == 0) {
        worker->paced_from = now;
        worker->paced_start = time;
    }
    const double due = worker->paced_from + (time - worker->paced_start) / worker->session->options->pace;
    if (due > now) {
        sleep_until(due, &worker->session->flags->stop);
    } else if (now - due > tolerated_lateness && !worker->is_late) {
        warn_of_lateness(worker, time, now - due);
    }
}
