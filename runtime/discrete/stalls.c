// Runs that get nowhere: processes that wait for ever, and events between which next to no time passes.
#include "discrete/kernel.h"

#include "hybrid/failure.h"

#include <stdio.h>

// The processes that are blocked at one statement.
typedef struct {
    gest_site_id site;
    size_t count;
    const char *process;
} crowd;

static bool is_blocked(const gest_activity *activity) {
    return activity->status >= GEST_REQUESTING ||
           (activity->status == GEST_SLEEPING && isinf(activity->time));
}

// The crowd whose site comes next after `previous`. It is empty if there is none.
static crowd next_crowd(const gest_run *run, gest_site_id previous) {
    crowd next = {0};
    for (uint32_t number = 1; number < run->kernel.activity_end; number++) {
        const gest_activity *activity = gest_activity_at(&run->kernel, number);
        const gest_site_id site = is_blocked(activity) ? gest_pause_of(run->model, activity) : GEST_NO_SITE;
        if (site > previous && (next.count == 0 || site < next.site)) {
            next = (crowd){site, 0, gest_subject(run, run->model->tasks[activity->task].site)};
        }
        next.count += site > previous && site == next.site;
    }
    return next;
}

void gest_warn_of_blocked(gest_run *run) {
    size_t length = 0;
    for (crowd blocked = next_crowd(run, GEST_NO_SITE); blocked.count > 0 && length < sizeof run->warning;
         blocked = next_crowd(run, blocked.site)) {
        const gest_site *site = &run->model->sites[blocked.site];
        length += (size_t)snprintf(run->warning + length, sizeof run->warning - length,
                                   "%s:%d:%d: warning: the run ends at time " GEST_TIME_FORMAT
                                   " with %zu process%s '%s' still waiting at '%s'\n",
                                   site->file, site->line, site->column, run->time, blocked.count,
                                   blocked.count == 1 ? "" : "es", blocked.process, site->subject);
    }
}

void gest_fail_unending(gest_run *run, double last_event) {
    char waiting[GEST_MESSAGE_SIZE] = "";
    size_t length = 0;
    for (crowd blocked = next_crowd(run, GEST_NO_SITE); blocked.count > 0 && length < sizeof waiting;
         blocked = next_crowd(run, blocked.site)) {
        const gest_site *site = &run->model->sites[blocked.site];
        length +=
            (size_t)snprintf(waiting + length, sizeof waiting - length,
                             "\n  %s:%d: %zu process%s '%s' still waiting at '%s'", site->file, site->line,
                             blocked.count, blocked.count == 1 ? "" : "es", blocked.process, site->subject);
    }
    gest_advise(run, "give the run an end with 'to'");
    gest_fail(run, run->model->run_site,
              "the run can never end: after time " GEST_TIME_FORMAT " nothing happens that could stop it%s",
              last_event, waiting);
}

// The sample is far longer than any burst, and the limit is days of work. A run that can stop by itself may
// never have been meant to reach its end.
void gest_review_headway(gest_run *run) {
    enum { SAMPLE = 1 << 26 };
    const double most_events = 1e13;
    gest_kernel *kernel = &run->kernel;
    const uint64_t events = run->event_count - kernel->reviewed_events;
    if (events < SAMPLE) {
        return;
    }
    const double span = run->time - gest_greater(kernel->reviewed_time, run->start);
    const double gap = span / (double)events;
    kernel->reviewed_time = run->time;
    kernel->reviewed_events = run->event_count;
    if (!run->model->can_stop && isfinite(run->end) && run->end - run->time > most_events * gap &&
        gest_next_booking(kernel) <= run->time + span) {
        const gest_site_id site =
            run->model->tasks[gest_activity_at(kernel, kernel->future[0].activity)->task].site;
        gest_advise(run, "look for a delay that is far too short, or shorten the run");
        gest_fail(
            run, site,
            "'%s' happens so often that the run cannot reach its end at %.10g: near time " GEST_TIME_FORMAT
            " events are %.2g apart",
            gest_subject(run, site), run->end, run->time, gap);
    }
}
