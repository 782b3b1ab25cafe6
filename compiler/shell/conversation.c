// Asks for what is undefined, and tells answers, definitions and commands apart.
#include "shell/conversation.h"

#include "analysis/expressions/expressions.h"
#include "explain/explain.h"
#include "shell/console.h"
#include "shell/render.h"
#include "syntax/parser.h"

const char *source_path(const Conversation *conversation) {
    return conversation->source_path != NULL ? conversation->source_path : "listing";
}

bool adopt(Conversation *conversation, Session session, const char *typed) {
    const Review review = review_session(session, source_path(conversation));
    Diagnostics errors = new_errors(&review, &conversation->review);
    if (errors.error_count > 0) {
        diagnostics_print(&errors, stderr);
        return false;
    }
    const bool shows = !same(render(session, KIND_ANY).text, render(conversation->session, KIND_ANY).text) ||
                       !same(session.clock, conversation->session.clock);
    conversation->past = add_step(conversation->past_arena, conversation->past, conversation->session,
                                  session, shows ? typed : NULL);
    conversation->session = copy_session(session);
    conversation->review = review;
    conversation->is_asking = true;
    return true;
}

// A frame or a parameter set may still have the last word.
static void note_overridden(const Conversation *conversation, Clause clause) {
    const System *system = conversation->review.system;
    const bool gives_value = clause.value != NULL && clause.place != PLACE_EXPERIMENT &&
                             !IS_ONE_OF(clause.kind, ITEM_DERIVATIVE, ITEM_NEXT);
    const Variable *variable = gives_value && system != NULL ? find_variable(system, clause.name) : NULL;
    EACH (equation, variable != NULL ? variable->initial : (Equations){0}) {
        if (equation->precedence > PRECEDENCE_DEFAULT) {
            say("The experiment overrides this with '%s'; 'set %s = ...' comes after that.",
                span_excerpt(equation->span), clause.name);
        }
    }
}

bool take_clauses(Conversation *conversation, const char *typed) {
    Diagnostics diagnostics = {0};
    const Clauses clauses = read_typed("", typed, conversation->line, &diagnostics);
    if (clauses.count > 0) {
        clauses.items[0].preface = conversation->comments;
    }
    diagnostics_print(&diagnostics, stderr);
    Session session = conversation->session;
    Strings notes = {0};
    for (size_t number = 0; number < clauses.count; number++) {
        Clause clause = clauses.items[number];
        clause.turn = conversation->line;
        clause.typed = typed;
        clause.number = number;
        if (!add_clause(&session, clause, &notes)) {
            return complain("%s", LAST(notes));
        }
    }
    if (diagnostics.error_count > 0 || !adopt(conversation, session, typed)) {
        return false;
    }
    conversation->comments = "";
    EACH (note, notes) {
        say("%s", note);
    }
    EACH (clause, clauses) {
        note_overridden(conversation, clause);
    }
    return true;
}

static const Question *next_question(const Conversation *conversation) {
    for (size_t index = 0; conversation->is_asking && index < conversation->review.questions.count; index++) {
        if (!conversation->review.questions.items[index].is_called) {
            return &conversation->review.questions.items[index];
        }
    }
    return NULL;
}

static const char *prompt_for(const Conversation *conversation, const Question *question) {
    if (question == NULL) {
        return "gest> ";
    }
    return format("%s%s? ", question->name,
                  has_change(conversation->session, question->name) ? " at the start" : "");
}

static bool is_blank(const char *text) {
    return lex(source_from_text("", text)).items[0].span.start == strlen(text);
}

static const char *read_counted(Conversation *conversation, const char *prompt) {
    const char *line = read_line(prompt);
    conversation->lines_read += line != NULL;
    return line;
}

static void refuse_line(const Conversation *conversation, const char *whole, const char *line) {
    Diagnostics diagnostics = {0};
    read_typed("", whole, conversation->line, &diagnostics);
    diagnostics_sort(&diagnostics);
    // Errors on earlier lines are only about the `end`s that are still to come.
    Diagnostics shown = {0};
    EACH (error, diagnostics.list) {
        if (shown.list.count == 0 &&
            (span_line(error->span).end == error->span.source->length || error == LAST(diagnostics.list))) {
            PUSH(shown.list, error);
        }
    }
    diagnostics_print(&shown, stderr);
    remember(line);
    say("The lines before it are kept. Try it again, or give up with an empty line.");
}

// The further lines of a clause are indented for the user: by the blocks that are open, or else as the
// rest of an expression.
static const char *indented(const char *before, const char *line) {
    line += strspn(line, " \t");
    const Tokens tokens = lex(source_from_text("", line));
    const Token first = tokens.items[0];
    const bool steps_back = IS_ONE_OF(first.kind, T_END, T_ELSEIF) ||
                            (first.kind == T_ELSE && tokens.items[1].kind != T_GIVES) ||
                            (first.keyword == T_IN && tokens.items[1].keyword == T_THE);
    const int depth = count_open_blocks(before);
    const int columns = depth > 0 ? 2 * (depth - steps_back) : 4;
    return format("%*s%s", *line != '\0' ? columns : 0, "", line);
}

// Reads on until a block is closed. At a terminal an empty line gives up, and Ctrl-C drops the whole.
static const char *read_rest(Conversation *conversation, const char *start, const char *typed) {
    while (is_unfinished(format("%s%s", start, typed))) {
        const char *line = read_counted(conversation, "  ... ");
        if (line == NULL || (line[0] == '\0' && is_interactive())) {
            break;
        }
        line = indented(format("%s%s", start, typed), line);
        const char *whole = format("%s%s\n%s", start, typed, line);
        if (is_interactive() && !parses(whole) && !is_unfinished(whole)) {
            refuse_line(conversation, whole, line);
        } else {
            typed = format("%s\n%s", typed, line);
        }
    }
    remember(typed);
    return was_interrupted() ? NULL : format("%s%s", start, typed);
}

static bool was_asked(const Review *review, const char *name) {
    EACH (question, review->questions) {
        if (same(question.name, name)) {
            return true;
        }
    }
    return false;
}

static void comment_on_questions(const Review *review, const Review *earlier) {
    EACH (question, review->questions) {
        if (was_asked(earlier, question.name)) {
            continue;
        }
        if (question.suggestion.kind != MEANT_NOTHING) {
            say("'%s' is new (%s)", question.name, suggestion_in_prose(question.suggestion));
        }
        if (question.is_called) {
            say("Define it with 'function %s(x) = ...' or 'table %s = [(0, 0), (1, 1)]'.", question.name,
                question.name);
        }
    }
    if (is_interactive() && review->questions.count + review->errors.error_count == 0 &&
        earlier->questions.count > 0) {
        say("All is defined; type 'run'.");
    }
}

static bool take_definition(Conversation *conversation, const char *start, const char *line) {
    const char *typed = read_rest(conversation, start, line);
    if (typed == NULL || take_clauses(conversation, typed)) {
        return true;
    }
    if (is_interactive()) {
        say("Nothing has changed; the up arrow brings back what you typed.");
    }
    return false;
}

static Suggestion suggest_command(const Conversation *conversation, const char *line) {
    const char *word = substring(line, strcspn(line, " "));
    const System *system = conversation->review.system;
    const bool is_known =
        find_builtin(word) != NULL || (system != NULL && explain_name(system, word, AS_TEXT) != NULL);
    return is_known ? (Suggestion){0} : suggest_among(MEANT_COMMAND, word, (Span){0}, command_names());
}

static bool respond(Conversation *conversation, const Question *question, const char *line) {
    const char *argument = NULL;
    ShellCommand *command = find_command(line, &argument);
    if (command == NULL && opens_file_block(line)) {
        return complain("the shell writes the model and the experiment around what you type; "
                        "to work on a whole file, start with 'gest shell FILE'");
    }
    if (command == NULL && looks_like_clause(line)) {
        return take_definition(conversation, "", line);
    }
    if (command == NULL && question != NULL) {
        if (!is_interactive()) {
            say("%s%s", prompt_for(conversation, question), line);
        }
        return take_definition(conversation, format("%s = ", question->name), line);
    }
    remember(line);
    if (command != NULL) {
        return command(conversation, argument);
    }
    const char *slip = suggestion_in_prose(suggest_command(conversation, line));
    return slip != NULL ? complain("there is no such command or name; %s", slip)
                        : shell_show(conversation, line);
}

bool take_turn(Conversation *conversation) {
    const Question *question = next_question(conversation);
    const Review earlier = conversation->review;
    const char *line = read_counted(conversation, prompt_for(conversation, question));
    conversation->line = conversation->lines_read;
    if (line == NULL && !(is_interactive() && was_interrupted())) {
        return shell_quit(conversation, "") && !was_interrupted();
    }
    line = line != NULL ? line + strspn(line, " \t") : "";
    if (line[0] == '\0' && question != NULL && is_interactive()) {
        say("The questions can wait until the next definition or 'run'.");
        conversation->is_asking = false;
    }
    if (is_blank(line)) {
        conversation->comments = line[0] == '#' && line[1] != '!'
                                     ? format("%s%s\n", conversation->comments, line)
                                     : conversation->comments;
        return true;
    }
    const bool is_sound = respond(conversation, question, line);
    comment_on_questions(&conversation->review, &earlier);
    return is_sound;
}

static Strings vocabulary(const void *context) {
    const Conversation *conversation = context;
    Strings words =
        conversation->review.system != NULL ? explainable_names(conversation->review.system) : (Strings){0};
    PUSH_ALL(words, command_names());
    PUSH_ALL(words, builtin_names());
    PUSH_ALL(words, keyword_spellings(all_tokens()));
    return words;
}

void open_conversation(Conversation *conversation, const Program *program, const char *path) {
    conversation->session = program != NULL ? session_of_program(program) : empty_session();
    conversation->source_path = path;
    conversation->path = program != NULL ? path : NULL;
    conversation->comments = "";
    conversation->is_asking = true;
    conversation->review = review_session(conversation->session, source_path(conversation));
    conversation->saved_text = render(conversation->session, KIND_ANY).text;
    open_console(vocabulary, conversation);
    if (is_interactive() && program != NULL) {
        say("This is the model %s and its experiment %s. 'list' shows them; 'help' says more.",
            conversation->session.model.name, conversation->session.experiment.name);
    } else if (is_interactive()) {
        say("Say what you want to know, such as: profit = revenue - costs\nGest asks for the rest. 'help' "
            "says more.");
    }
    diagnostics_print(&conversation->review.errors, stderr);
    comment_on_questions(&conversation->review, &(Review){0});
}
