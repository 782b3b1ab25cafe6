#include "experiment/session.h"

#include "checkpoint/checkpoint.h"
#include "experiment/convoy.h"
#include "experiment/progress.h"
#include "experiment/results.h"
#include "io/paths.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

static bool is_lone_run(const gest_session *session) {
    return gest_count_runs(session) == 1;
}

static gest_exit_status check_checkpoints(gest_session *session) {
    const gest_options *options = session->options;
    const gest_study *study = &session->model->study;
    if ((options->save != NULL || options->resume != NULL) &&
        (!is_lone_run(session) || study->unknown_count + study->sensitivity_count > 0)) {
        gest_complain(options->program,
                      "--save and --resume are for a single run, and the experiment '%s' makes several",
                      session->model->name);
        return GEST_EXIT_USAGE;
    }
    if (options->save != NULL && !gest_can_replace_file(options->save)) {
        gest_complain(options->program, "cannot save to '%s': %s", options->save, strerror(errno));
        return GEST_EXIT_RUN_FAILED;
    }
    char reason[GEST_MESSAGE_SIZE];
    if (options->resume != NULL &&
        (session->checkpoint = gest_checkpoint_read(options->resume, session->model, reason)) == NULL) {
        gest_complain(options->program, "cannot resume from '%s': %s", options->resume, reason);
        return GEST_EXIT_FAULTY;
    }
    if (options->resume != NULL && options->has_seed) {
        gest_checkpoint_reseed(session->checkpoint, options->seed);
    }
    return GEST_EXIT_DONE;
}

static gest_exit_status prepare(gest_session *session) {
    if (!gest_read_settings(session) || !gest_plan_points(session)) {
        return GEST_EXIT_USAGE;
    }
    const gest_exit_status status = check_checkpoints(session);
    if (status != GEST_EXIT_DONE) {
        return status;
    }
    return gest_read_inputs(session) ? gest_open_results(session) : GEST_EXIT_FAULTY;
}

static bool needs_runs(const gest_session *session) {
    bool is_any_wanted = session->options->tests || session->model->expected.column_count > 0;
    for (gest_table_kind table = 0; table < GEST_SENSITIVITY; table++) {
        is_any_wanted |= gest_is_wanted(session->results, table);
    }
    return is_any_wanted;
}

// A lone run has no batch to count, so a timer interrupts it now and then to show how far it is.
static void set_timer(long microseconds) {
    setitimer(ITIMER_REAL, &(struct itimerval){{0, microseconds}, {0, microseconds}}, NULL);
}

static bool carry_out(gest_session *session) {
    enum { PROGRESS_MICROSECONDS = 100000 };
    const gest_study *study = &session->model->study;
    if (study->fit != NULL && !study->fit(session)) {
        return false;
    }
    if (gest_is_wanted(session->results, GEST_SENSITIVITY) && !gest_find_sensitivities(session)) {
        return false;
    }
    if (!needs_runs(session)) {
        return true;
    }
    set_timer(session->shows_progress && is_lone_run(session) ? PROGRESS_MICROSECONDS : 0);
    const bool has_run = gest_make_runs(session);
    set_timer(0);
    return has_run;
}

// Zeigler's procedure: a model survives an observation if some run, as from some initial state, explains it.
static bool give_verdict(const gest_session *session, bool is_sound) {
    gest_results *results = session->results;
    const bool compares = session->model->compared.column_count > 0;
    const bool passes = is_sound && results->unmet == 0 && (!compares || results->explanations > 0);
    printf("%s %s", passes ? "ok    " : "FAILED", session->model->name);
    if (compares && results->explanations == 0) {
        printf(": no run explains the observations");
    } else if (compares && session->key_count > 0) {
        printf(": explained by %s", gest_buffer_text(&results->explained_by));
        printf(" (%" PRIu64 " of %" PRIu64 " runs)", results->explanations, gest_count_runs(session));
    }
    printf("\n");
    return passes;
}

static void mention_interruption(const gest_session *session) {
    const gest_options *options = session->options;
    fprintf(stderr, "%s: interrupted; the rows so far are written", options->program);
    if (options->save != NULL && session->results->failures == 0) {
        fprintf(stderr, ", and --resume %s goes on from here", options->save);
    }
    fprintf(stderr, "\n");
}

static gest_exit_status conclude(gest_session *session, bool has_run) {
    const gest_options *options = session->options;
    gest_erase_progress(session);
    // The shell says in its own words how to go on.
    if (session->flags->stop && session->results->write_error == 0 &&
        strcmp(session->command, "gest shell") != 0) {
        mention_interruption(session);
    }
    const bool is_sound = has_run && !session->flags->stop && session->results->failures == 0;
    if (options->tests) {
        return give_verdict(session, is_sound) ? GEST_EXIT_DONE : GEST_EXIT_FAULTY;
    }
    return is_sound ? GEST_EXIT_DONE : GEST_EXIT_RUN_FAILED;
}

gest_exit_status gest_conduct(const gest_model *model, const gest_options *options, const char *command,
                              gest_flags *flags) {
    gest_session session = {
        .model = model, .options = options, .command = command, .flags = flags, .thread_count = 1};
    gest_exit_status status = prepare(&session);
    const bool is_prepared = status == GEST_EXIT_DONE;
    session.shows_progress = gest_shows_progress(options);
    session.started_at = gest_seconds();
    if (is_prepared) {
        session.lane_obstacle = gest_why_no_lanes(&session);
        status = conclude(&session, carry_out(&session));
    } else if (options->tests) {
        printf("FAILED %s\n", model->name);
    }
    const double seconds = gest_seconds() - session.started_at;
    if (!gest_close_results(&session) && status == GEST_EXIT_DONE) {
        status = GEST_EXIT_RUN_FAILED;
    }
    if (options->shows_stats && is_prepared) {
        gest_print_stats(&session, seconds);
    }
    gest_checkpoint_free(session.checkpoint);
    gest_free_inputs(&session);
    free(session.settings);
    free(session.axes);
    return status;
}
