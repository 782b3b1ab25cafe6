// What an executable says on standard error.
#include "experiment/session.h"

#include "ode/method.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>

double gest_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void gest_add_place(const gest_session *session, gest_buffer *text, gest_site_id site, const char *severity) {
    if (site == GEST_NO_SITE) {
        gest_buffer_print(text, "%s: %s: ", session->options->program, severity);
        return;
    }
    const gest_site *place = &session->model->sites[site];
    gest_buffer_print(text, "%s:%d:%d: %s: ", place->file, place->line, place->column, severity);
}

void gest_add_failure(const gest_session *session, gest_buffer *text, const gest_run *run) {
    gest_add_place(session, text, run->context.failure.site, "error");
    gest_buffer_print(text, "%s\n", run->context.failure.message);
    if (run->context.failure.help[0] != '\0') {
        gest_buffer_print(text, "  help: %s\n", run->context.failure.help);
    }
}

void gest_add_warmup_warning(const gest_session *session, gest_buffer *text, const gest_run *run) {
    gest_add_place(session, text, session->model->run_site, "warning");
    gest_buffer_print(text,
                      "the run ends at time %.10g, before the warm-up does at %.10g, so its statistics are "
                      "those of the warm-up\n",
                      run->time, run->course.warmup);
}

void gest_add_method_text(const gest_model *model, gest_buffer *text) {
    const gest_problem *dynamics = &model->dynamics;
    const gest_method *first =
        dynamics->nonstiff.method != NULL ? dynamics->nonstiff.method : dynamics->stiff.method;
    gest_buffer_print(text, "%s", first->name);
    if (dynamics->stiff.method != NULL && dynamics->stiff.method != first) {
        gest_buffer_print(text, ", and %s where stiff", dynamics->stiff.method->name);
    }
    if (first->has_fixed_step) {
        gest_buffer_print(text, "; step %g", dynamics->fixed_step);
    } else if (dynamics->absolute_tolerance == 0) {
        gest_buffer_print(text, "; tolerance %g", dynamics->relative_tolerance);
    } else {
        gest_buffer_print(text, "; tolerance %g, %g", dynamics->relative_tolerance,
                          dynamics->absolute_tolerance);
    }
    if (dynamics->longest_step > 0) {
        gest_buffer_print(text, "; step at most %g", dynamics->longest_step);
    }
}

static void print_effort(const char *kind, const gest_method *method, gest_effort effort) {
    if (method != NULL && effort.steps + effort.rejections > 0) {
        fprintf(stderr, "method:   %s (%s): %" PRIu64 " steps, %" PRIu64 " rejected\n", method->name,
                method->has_fixed_step ? "fixed step" : kind, effort.steps, effort.rejections);
    }
}

static void print_slides(const gest_model *model, const gest_slides *slides) {
    for (const gest_slide *slide = slides->items; slide < slides->items + slides->count; slide++) {
        const gest_site *place = &model->sites[slide->site];
        fprintf(stderr, "sliding:  %s:%d '%s': %" PRIu64 " spell%s, for a time of %.6g in all\n", place->file,
                place->line, place->subject, slide->spells, slide->spells == 1 ? "" : "s", slide->duration);
    }
    if (slides->unlisted_spells > 0) {
        fprintf(stderr, "sliding:  %" PRIu64 " more spells elsewhere\n", slides->unlisted_spells);
    }
}

void gest_print_stats(const gest_session *session, double seconds) {
    const gest_problem *dynamics = &session->model->dynamics;
    const gest_work *work = &session->work;
    print_effort("nonstiff", dynamics->nonstiff.method, work->nonstiff);
    print_effort("stiff", dynamics->stiff.method, work->stiff);
    if (work->method_switches > 0) {
        fprintf(stderr, "switches: %" PRIu64 " between the methods\n", work->method_switches);
    }
    fprintf(stderr, "events:   %" PRIu64 "\n", work->events);
    print_slides(session->model, &work->slides);
    fprintf(stderr, "runs:     %" PRIu64 " on %u thread%s\n", work->runs, session->thread_count,
            session->thread_count == 1 ? "" : "s");
    if (session->lane_obstacle == NULL) {
        fprintf(stderr, "lanes:    %zu runs to a vector\n", session->model->lanes.width);
    } else if (work->runs > 1) {
        fprintf(stderr, "lanes:    not used: %s\n", session->lane_obstacle);
    }
    fprintf(stderr, "seconds:  %.6f\n", seconds);
}
