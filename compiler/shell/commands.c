// The shell's own words. All else that is typed is the language.
#include "shell/conversation.h"

#include "explain/explain.h"
#include "gest/internal/base/base.h"
#include "shell/console.h"
#include "shell/render.h"
#include "syntax/parser.h"

static bool takes_nothing(const char *command, const char *argument) {
    return *argument == '\0' ||
           complain("'%s' stands alone, but here it is followed by '%s'", command, argument);
}

static bool shell_list(Conversation *conversation, const char *argument) {
    return takes_nothing("list", argument) &&
           fputs(tidy_text(conversation->session, source_path(conversation)), stdout) >= 0;
}

static bool shell_explain(Conversation *conversation, const char *name) {
    const System *system = conversation->review.system;
    const Strings formulas = formula_names(conversation->session);
    const Strings names = formulas.count > 0 ? formulas : variable_names(conversation->session);
    if (system == NULL || (*name == '\0' && names.count == 0)) {
        return complain("there is nothing to explain yet");
    }
    name = *name != '\0' ? substring(name, strcspn(name, "'[")) : names.items[0];
    const char *text =
        same(name, system->model_name) ? explain_model(system, AS_TEXT) : explain_name(system, name, AS_TEXT);
    if (text == NULL) {
        return complain("there is no '%s' in this model", name);
    }
    fputs(text, stdout);
    return true;
}

static bool shell_forget(Conversation *conversation, const char *words) {
    Session session = conversation->session;
    if (lex(source_from_text("", words)).items[0].kind == T_NEWLINE) {
        return complain("say what to forget: a name, or the first words of a line");
    }
    const Clauses removed = forget(&session, words);
    if (removed.count == 0) {
        return complain("nothing is called '%s' or starts so; 'list' shows what there is", words);
    }
    if (!adopt(conversation, session, format("forget %s", words))) {
        return false;
    }
    EACH (clause, removed) {
        say("Forgotten: %s", clause_text(clause));
    }
    return true;
}

static bool shell_undo(Conversation *conversation, const char *argument) {
    if (!takes_nothing("undo", argument)) {
        return false;
    }
    const char *typed = take_back(&conversation->past, &conversation->session);
    if (typed == NULL) {
        return complain("there is nothing to undo");
    }
    conversation->review = review_session(conversation->session, source_path(conversation));
    conversation->is_asking = true;
    say("Undone: %s", typed);
    return true;
}

bool shell_quit(Conversation *conversation, const char *argument) {
    if (!takes_nothing("quit", argument)) {
        return false;
    }
    const char *text = render(conversation->session, KIND_ANY).text;
    const bool is_warned = conversation->warned_text != NULL && same(text, conversation->warned_text);
    conversation->is_over = !is_interactive() || same(text, conversation->saved_text) || is_warned;
    if (!conversation->is_over) {
        say("The model is not saved. 'save FILE' keeps it; leaving again drops it.");
        conversation->warned_text = text;
    }
    return true;
}

static ShellCommand shell_help;

static const struct {
    const char *name;
    ShellCommand *act;
    const char *argument;
    const char *summary; // NULL for another name of a command
} commands[] = {
    {"run", shell_run, "[to T]", "work out the results; Ctrl-C pauses"},
    {"plot", shell_plot, "[x, y]", "run, and draw these over time"},
    {"show", shell_show, "[x, y]",
     "values where the run ends or is paused; an expression alone does the same"},
    {"continue", shell_continue, "[to T]", "go on with the run, with any facts that have changed"},
    {"explain", shell_explain, "[NAME]", "what a name depends on"},
    {"list", shell_list, "", "the whole model, as it would be saved"},
    {"forget", shell_forget, "WORDS", "remove a name, or the lines that start with these words"},
    {"undo", shell_undo, "", "take back the last change"},
    {"save", shell_save, "[FILE]", "write an ordinary .gest file"},
    {"help", shell_help, "", "this text"},
    {"quit", shell_quit, "", "leave; so does Ctrl-D"},
    {"exit", shell_quit, "", NULL},
};

static bool shell_help(GEST_UNUSED Conversation *conversation, GEST_UNUSED const char *argument) {
    puts("Define things in any order. Gest asks for what is missing: answer with a number or a formula,\n"
         "or put the question off with an empty line. A new definition of a name replaces the old.\n\n"
         "  price = 12         a fact\n"
         "  sales = price*n    a formula\n"
         "  x' = -k*x          a derivative; x = 5 then gives the first value\n"
         "  next n = 2*n       a step at each tick; 'transition every 0.5' sets the clock\n\n"
         "Rules, tables, functions and the lines of an experiment are written as in a file.\n");
    for (size_t index = 0; index < COUNT_OF(commands); index++) {
        if (commands[index].summary != NULL) {
            printf("  %-18s %s\n", format("%s %s", commands[index].name, commands[index].argument),
                   commands[index].summary);
        }
    }
    return true;
}

Strings command_names(void) {
    Strings names = {0};
    for (size_t index = 0; index < COUNT_OF(commands); index++) {
        PUSH(names, commands[index].name);
    }
    return names;
}

// A command's word is still a name where an operator or `=` follows it. A path may start like an operator,
// and what is shown may start with a sign.
static bool is_used_as_name(const Token *word) {
    const Token *next = word + 1;
    const bool is_prefix =
        word->span.end < next->span.start && next->span.end == next[next->kind != T_END_OF_FILE].span.start;
    if (IS_ONE_OF(next->kind, T_MINUS, T_DIVIDE, T_DOT, T_RANGE)) {
        return !is_prefix;
    }
    return is_joining_sign(next->kind) || IS_ONE_OF(next->kind, T_PRIME, T_COLON);
}

ShellCommand *find_command(const char *line, const char **argument) {
    const Tokens tokens = lex(source_from_text("", line));
    const Token *word = &tokens.items[0];
    for (size_t index = 0; word->kind == T_NAME && index < COUNT_OF(commands); index++) {
        if (same(word->text, commands[index].name) && !is_used_as_name(word)) {
            const char *start = line + word[1].span.start;
            const char *comment = strstr(start, " #");
            size_t length = comment != NULL ? (size_t)(comment - start) : strlen(start);
            while (length > 0 && start[length - 1] == ' ') {
                length--;
            }
            *argument = substring(start, length);
            return commands[index].act;
        }
    }
    return NULL;
}
