// Says where processes wait for ever.
#include "discrete/kernel.h"

#include <stdio.h>

// The processes that are blocked at one statement.
typedef struct {
    gest_site_id site;
    size_t count;
    const char *process;
} crowd;

static bool is_blocked(const gest_activity *activity) {
    return activity->status == GEST_SLEEPING
               ? isinf(activity->time)
               : gest_is_suspended(activity) && activity->status != GEST_HOLDING;
}

// The crowd whose site comes next after `previous`. It is empty if there is none.
static crowd next_crowd(const gest_kernel *kernel, gest_site_id previous) {
    crowd next = {0};
    for (uint32_t number = 1; number < kernel->activity_end; number++) {
        const gest_activity *activity = gest_activity_at(kernel, number);
        const gest_site_id site =
            is_blocked(activity) ? gest_pause_of(kernel->model, activity) : GEST_NO_SITE;
        if (site > previous && (next.count == 0 || site < next.site)) {
            next = (crowd){site, 0, gest_subject(kernel->context, kernel->model->tasks[activity->task].site)};
        }
        next.count += site > previous && site == next.site;
    }
    return next;
}

void gest_warn_of_blocked(gest_kernel *kernel) {
    gest_context *context = kernel->context;
    for (crowd blocked = next_crowd(kernel, GEST_NO_SITE); blocked.count > 0;
         blocked = next_crowd(kernel, blocked.site)) {
        gest_warn(context, blocked.site,
                  "the run ends at time " GEST_TIME_FORMAT " with %zu process%s '%s' still waiting at '%s'",
                  *kernel->now, blocked.count, blocked.count == 1 ? "" : "es", blocked.process,
                  gest_subject(context, blocked.site));
    }
}

void gest_fail_unending(gest_kernel *kernel, gest_site_id run_site, double last_event) {
    char waiting[GEST_MESSAGE_SIZE] = "";
    size_t length = 0;
    for (crowd blocked = next_crowd(kernel, GEST_NO_SITE); blocked.count > 0 && length < sizeof waiting;
         blocked = next_crowd(kernel, blocked.site)) {
        const gest_site *site = &kernel->context->sites[blocked.site];
        length +=
            (size_t)snprintf(waiting + length, sizeof waiting - length,
                             "\n  %s:%d: %zu process%s '%s' still waiting at '%s'", site->file, site->line,
                             blocked.count, blocked.count == 1 ? "" : "es", blocked.process, site->subject);
    }
    gest_advise(kernel->context, "give the run an end with 'to'");
    gest_fail(kernel->context, run_site,
              "the run can never end: after time " GEST_TIME_FORMAT " nothing happens that could stop it%s",
              last_event, waiting);
}
