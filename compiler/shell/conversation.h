// A conversation: the session so far, the way back from it, and the latest run.
#ifndef CONVERSATION_H
#define CONVERSATION_H

#include "shell/history.h"
#include "shell/runs.h"

typedef struct {
    Session session;
    Review review;
    const Step *past;
    Arena *past_arena;
    Run run;
    const char *source_path; // that the shell was started with, or NULL
    const char *comments;    // typed on lines of their own, and waiting for the next clause
    const char *path;        // of the file that it came from or was saved to, or NULL
    const char *saved_text;  // as it was then
    const char *warned_text; // as it was when the user was told that leaving would lose it
    size_t line;             // on which the latest input starts
    size_t lines_read;
    bool is_asking; // until the user puts the questions off
    bool is_over;
} Conversation;

// turns.c
// Talks until the input ends. `program` is NULL for a new model. Returns whether a script had no errors.
bool converse(const Program *program, const char *path);

// conversation.c
// Starts with an empty model, or with that of a file. It opens the console too.
void open_conversation(Conversation *conversation, const Program *program, const char *path);
// Reads a line and answers it. Returns whether all went well.
bool take_turn(Conversation *conversation);
// The name under which messages mention the session's text.
const char *source_path(const Conversation *conversation);
// Moves on to another session, unless that has new errors, which are then shown.
bool adopt(Conversation *conversation, Session session, const char *typed);
// Reads clauses and adopts them.
bool take_clauses(Conversation *conversation, const char *typed);

// commands.c
typedef bool ShellCommand(Conversation *conversation, const char *argument);
// NULL unless the line is a command.
ShellCommand *find_command(const char *line, const char **argument);
Strings command_names(void);
ShellCommand shell_quit;

// run_commands.c and save.c
ShellCommand shell_run, shell_plot, shell_show, shell_continue, shell_save;

#endif
