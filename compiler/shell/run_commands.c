// The commands that run the model.
#include "shell/conversation.h"

#include "shell/console.h"

#include <math.h>
#include <stdlib.h>

static bool is_ready(Conversation *conversation) {
    Review *review = &conversation->review;
    Strings names = {0};
    EACH (question, review->questions) {
        PUSH(names, question.name);
    }
    diagnostics_print(&review->errors, stderr);
    if (names.count > 0) {
        conversation->is_asking = true;
        return complain("%s %s still undefined", join_in_prose(names, "and"),
                        names.count == 1 ? "is" : "are");
    }
    return review->errors.error_count == 0;
}

static bool changes_with_time(const System *system) {
    bool changes = system->rules.count + system->tasks.count > 0;
    EACH (mention, system->mentions) {
        changes |= mention->kind == MENTION_TIME ||
                   (mention->variable != NULL && mention->variable->role == ROLE_STATE);
    }
    return changes;
}

static bool ensure_end(Conversation *conversation) {
    const System *system = conversation->review.system;
    if (system->plan.has_run || !changes_with_time(system)) {
        return true;
    }
    say("Running to time 10; 'run to T' chooses another end.");
    return take_clauses(conversation, "run to 10");
}

static bool report_run(Conversation *conversation, Run run) {
    conversation->run = run;
    if (run.state == RUN_PAUSED && run.is_saved) {
        say("\nPaused. Look around with 'show', change a fact if you like, and 'continue'.");
    } else if (was_interrupted() && run.state != RUN_ENDED) {
        say("\nInterrupted.");
    }
    return run.state == RUN_ENDED;
}

bool shell_run(Conversation *conversation, const char *ending) {
    if ((*ending != '\0' && !take_clauses(conversation, format("run %s", ending))) ||
        !is_ready(conversation) || !ensure_end(conversation)) {
        return false;
    }
    const Plan *plan = &conversation->review.system->plan;
    if (plan->observed.count + plan->measures.count + plan->compared.count == 0) {
        return complain(
            "there is nothing to work out yet; give a formula, such as: profit = revenue - costs");
    }
    return report_run(conversation, start_run(conversation->session, source_path(conversation), NULL));
}

// The one line of an experiment that a command stands for, or NULL after saying what is wrong with it.
static const Clause *read_readout(const Conversation *conversation, const char *word, const char *entries) {
    Diagnostics diagnostics = {0};
    const Clauses clauses = read_typed(format("%s ", word), entries, conversation->line, &diagnostics);
    if (diagnostics.error_count == 0 && (clauses.count != 1 || clauses.items[0].place != PLACE_EXPERIMENT)) {
        report_error(&diagnostics, (Span){0}, "expected names or expressions, with commas between them");
    }
    diagnostics_print(&diagnostics, stderr);
    return diagnostics.error_count == 0 ? &clauses.items[0] : NULL;
}

bool shell_plot(Conversation *conversation, const char *entries) {
    if (!is_ready(conversation) || !ensure_end(conversation)) {
        return false;
    }
    const Session session = conversation->session;
    if (!conversation->review.system->plan.has_run) {
        return complain(
            "nothing here changes with time; to see the effect of a fact, 'sweep k in [1, 2, 3]' and 'run'");
    }
    const Clause *own = find_clause(session, ITEM_OBSERVE, NULL);
    const char *observe = own != NULL ? own->head : "";
    if (*entries != '\0' || (own == NULL && variable_names(session).count > 0)) {
        const Clause *clause = read_readout(conversation, "observe",
                                            *entries != '\0' ? entries : join(variable_names(session), ", "));
        if (clause == NULL) {
            return false;
        }
        const AstTiming timing = clause->item->observe.timing;
        const bool has_timing =
            timing.period != NULL || timing.times.count > 0 || clause->item->observe.with_events;
        observe = format("%s%s", clause->head, has_timing ? "" : fine_timing(session));
    }
    return report_run(conversation, start_run(session, source_path(conversation), observe));
}

// What the name of one of the session's measures stands for; anything else stands for itself.
static const char *spelled_out(Session session, const char *entries) {
    EACH (clause, session.clauses) {
        EACH (entry, clause.kind == ITEM_MEASURE ? clause.item->expressions : (AstExpressions){0}) {
            if (entry->kind == AST_NAMED && same(entry->member.name.text, entries)) {
                return clause.head + strlen("measure");
            }
        }
    }
    return entries;
}

bool shell_show(Conversation *conversation, const char *entries) {
    if (!is_ready(conversation) || !ensure_end(conversation)) {
        return false;
    }
    if (*entries == '\0') {
        const Strings names = variable_names(conversation->session);
        if (names.count == 0) {
            return complain("say what to show, as in: show profit");
        }
        entries =
            format("%s%s", conversation->review.system->plan.has_run ? "time, " : "", join(names, ", "));
    }
    const Clause *measure =
        read_readout(conversation, "measure", spelled_out(conversation->session, entries));
    return measure != NULL &&
           show_values(conversation->run, conversation->session, source_path(conversation), measure->head);
}

bool shell_continue(Conversation *conversation, const char *ending) {
    const Run run = conversation->run;
    const char *end = strncmp(ending, "to ", strlen("to ")) == 0
                          ? ending + strlen("to") + strspn(ending + strlen("to"), " ")
                          : NULL;
    char *rest = NULL;
    if (*ending != '\0' && (end == NULL || !isfinite(strtod(end, &rest)) || *rest != '\0')) {
        return complain("write 'continue', or 'continue to' and a number");
    }
    if (!run.is_saved) {
        return complain(run.state == RUN_PAUSED || run.state == RUN_ENDED
                            ? "only a single run can go on, and this experiment makes several"
                            : "there is no run to go on with; 'run' starts one");
    }
    if (!is_ready(conversation)) {
        return false;
    }
    if (!can_go_on(run, conversation->session, source_path(conversation))) {
        return complain(
            "more than the value of a fact has changed since the run; 'undo' that, or 'run' afresh");
    }
    if (run.state == RUN_ENDED && end == NULL) {
        return complain("the run has reached its end; 'continue to T' takes it further");
    }
    // After a failure the checkpoint is still the one from before.
    const Run further = continue_run(run, conversation->session, source_path(conversation), end);
    return further.state != RUN_FAILED && report_run(conversation, further);
}
