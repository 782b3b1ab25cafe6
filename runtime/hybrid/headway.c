#include "hybrid/headway.h"

#include "gest/internal/hybrid/generated.h"

void gest_review_turns(gest_run *run, gest_site_id site) {
    if (run->headway.turns_counted_from == run->time) {
        gest_fail(&run->context, site,
                  "this loop has turned %d times at time " GEST_TIME_FORMAT " and shows no end",
                  GEST_MOST_TURNS, run->time);
    }
    run->headway.turns_counted_from = run->time;
    run->headway.turns = 0;
}

// The sample is far longer than any burst, and the limit is days of work. A run that can stop by itself may
// never have been meant to reach its end.
void gest_review_headway(gest_run *run) {
    enum { SAMPLE = 1 << 26 };
    const double most_events = 1e13;
    gest_kernel *kernel = &run->kernel;
    const uint64_t events = run->rules.event_count - run->headway.reviewed_events;
    if (events < SAMPLE) {
        return;
    }
    const double elapsed = run->time - gest_larger(run->headway.reviewed_time, run->span.start);
    const double gap = elapsed / (double)events;
    run->headway.reviewed_time = run->time;
    run->headway.reviewed_events = run->rules.event_count;
    if (!run->span.can_stop && isfinite(run->span.end) && run->span.end - run->time > most_events * gap &&
        gest_next_booking(kernel) <= run->time + elapsed) {
        const gest_site_id site =
            kernel->model->tasks[gest_activity_at(kernel, kernel->future[0].activity)->task].site;
        gest_advise(&run->context, "look for a delay that is far too short, or shorten the run");
        gest_fail(
            &run->context, site,
            "'%s' happens so often that the run cannot reach its end at %.10g: near time " GEST_TIME_FORMAT
            " events are %.2g apart",
            gest_subject(&run->context, site), run->span.end, run->time, gap);
    }
}
