// The facts are compiled in with a stand-in value and given with `--set`, so changing one compiles nothing.
#include "shell/runs.h"

#include "experiment/options.h"
#include "native/native.h"
#include "shell/console.h"
#include "shell/render.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
    Session skeleton;
    Strings settings; // as arguments
} Split;

static bool is_swept(const System *system, const Variable *variable) {
    EACH (sweep, system->plan.sweeps) {
        if (sweep.knob.variable == variable) {
            return true;
        }
    }
    return false;
}

// NULL unless the clause gives a real number that the experiment leaves alone.
static const char *settable_value(const System *system, Clause clause) {
    const bool is_fact =
        clause.place == PLACE_DECLARATION &&
        (clause.kind == ITEM_PARAMETER || clause.kind == ITEM_STATE || clause.kind == ITEM_INPUT) &&
        clause.value != NULL && is_literal(clause.item->binding.value) && strchr(clause.value, '\n') == NULL;
    const Variable *variable = is_fact ? find_variable(system, clause.name) : NULL;
    if (variable == NULL || variable->sizes.count > 0 || variable->initial.count != 1 ||
        is_swept(system, variable) || variable->initial.items[0]->precedence > PRECEDENCE_DEFAULT ||
        !is_constant(variable->initial.items[0]->value)) {
        return NULL;
    }
    const Constant value = variable->initial.items[0]->value->constant;
    return variable->type == &real_type && isfinite(value.real) ? number_text(value.real)
           : variable->type == &integer_type                    ? format("%" PRId64, value.whole)
                                                                : NULL;
}

static Split split_facts(Session session, const char *path) {
    const System *system = review_session(session, path).system;
    Split split = {.skeleton = session};
    split.skeleton.clauses = (Clauses){0};
    EACH (clause, session.clauses) {
        const char *value = settable_value(system, clause);
        if (value != NULL) {
            PUSH(split.settings, format("--set=%s=%s", clause.name, value));
            clause.value = "1";
        }
        PUSH(split.skeleton.clauses, clause);
    }
    return split;
}

static const char *checkpoint_path(void) {
    return format("%s/run", temporary_folder());
}

static bool is_lone_run(const Plan *plan) {
    return plan->sweeps.count + plan->sensitivities.count + plan->unknowns.count == 0 &&
           plan->replications <= 1;
}

// Says why if the review is not that of a whole and sound model.
static bool is_runnable(Review *review) {
    diagnostics_print(&review->errors, stderr);
    EACH (question, review->questions) {
        const char *hint = suggestion_in_prose(question.suggestion);
        complain("'%s' is not defined%s%s", question.name, hint != NULL ? "; " : "",
                 hint != NULL ? hint : "");
    }
    return review->errors.error_count + review->questions.count == 0;
}

// Ctrl-C is held back meanwhile: a C compiler that is cut short would look like a fault of ours.
static const char *compile(Review *review) {
    Codes codes = {0};
    PUSH(codes, make_code(review->system, has_sundials(), &review->errors));
    if (review->errors.error_count > 0) {
        diagnostics_print(&review->errors, stderr);
        return NULL;
    }
    hold_interruption(true);
    const char *executable = cached_executable(emit_file(review->program, codes, ENTRY_MAIN));
    hold_interruption(false);
    return executable;
}

static RunState launch(Review *review, Strings settings, Strings options) {
    const char *executable = compile(review);
    if (executable == NULL || was_interrupted()) {
        return RUN_FAILED;
    }
    Strings command = {0};
    PUSH(command, executable);
    PUSH_ALL(command, settings);
    PUSH_ALL(command, options);
    setenv("GEST_COMMAND", "gest shell", 1);
    fflush(stdout);
    const int status = run_as("gest", command);
    if (status < 0) {
        complain("cannot start the compiled model: %s", strerror(errno));
    }
    return status == GEST_EXIT_DONE                              ? RUN_ENDED
           : status == GEST_EXIT_RUN_FAILED && was_interrupted() ? RUN_PAUSED
                                                                 : RUN_FAILED;
}

static Session as_run(Session skeleton, Run run) {
    return run.observe != NULL ? with_line(skeleton, run.observe) : skeleton;
}

static Run advance(Run run, Split split, const char *path, bool resumes) {
    Review review = review_session(as_run(split.skeleton, run), path);
    if (!is_runnable(&review) || temporary_folder() == NULL) {
        return (Run){.state = RUN_FAILED};
    }
    Strings options = {0};
    if (is_lone_run(&review.system->plan)) {
        PUSH(options, format("--save=%s", checkpoint_path()));
    }
    if (resumes) {
        PUSH(options, format("--resume=%s", checkpoint_path()));
    } else {
        unlink(checkpoint_path());
    }
    if (run.end != NULL) {
        PUSH(options, format("--to=%s", run.end));
    }
    if (run.observe != NULL) {
        PUSH(options, "--table=trajectory");
    }
    run.state = launch(&review, split.settings, options);
    run.is_saved = access(checkpoint_path(), R_OK) == 0;
    run.skeleton = render(split.skeleton, KIND_ANY).text;
    run.values = join(split.settings, " ");
    return run;
}

Run start_run(Session session, const char *path, const char *observe) {
    return advance((Run){.observe = observe}, split_facts(session, path), path, false);
}

static bool fits(Run run, Split split) {
    return run.is_saved && same(run.skeleton, render(split.skeleton, KIND_ANY).text);
}

bool can_go_on(Run run, Session session, const char *path) {
    return fits(run, split_facts(session, path));
}

Run continue_run(Run run, Session session, const char *path, const char *end) {
    run.end = end != NULL ? end : run.end;
    return advance(run, split_facts(session, path), path, true);
}

// A checkpoint fits only a system that keeps the same statistics, so those of the run are kept beside the
// values that are asked for.
static bool review_for_checkpoint(Review *review, Session ran, const char *path, const char *measure) {
    const size_t wanted = review_session(ran, path).system->variables.count;
    const Clause *own = find_clause(ran, ITEM_MEASURE, NULL);
    if (review->system->variables.count != wanted && own != NULL) {
        *review =
            review_session(with_line(ran, format("%s, %s", measure, own->head + strlen("measure"))), path);
    }
    return review->errors.error_count + review->questions.count == 0 &&
           review->system->variables.count == wanted;
}

bool show_values(Run run, Session session, const char *path, const char *measure) {
    static const char *look[] = {"--table=measures", "--quiet"};
    const Split split = split_facts(session, path);
    const bool is_current =
        fits(run, split) && (run.state == RUN_PAUSED || same(run.values, join(split.settings, " ")));
    Session ran = is_current ? as_run(split.skeleton, run) : split.skeleton;
    // The default observation would give way to the measure, and the checkpoint holds its clock.
    ran = default_readout(ran) != NULL ? with_line(ran, default_readout(ran)) : ran;
    Review review = review_session(with_line(without_kind(ran, ITEM_EXPECT), measure), path);
    if (!is_runnable(&review)) {
        return false;
    }
    Strings options = {look, COUNT_OF(look), COUNT_OF(look)};
    Review resumed = review;
    if (is_current && review_for_checkpoint(&resumed, ran, path, measure)) {
        review = resumed;
        PUSH(options, format("--resume=%s", checkpoint_path()));
        PUSH(options, "--to=now");
    } else if (is_current && (run.state == RUN_PAUSED || run.end != NULL)) {
        return complain("the run has not kept this statistic; give it in a 'measure' line, and 'run' again");
    }
    return launch(&review, split.settings, options) == RUN_ENDED;
}
