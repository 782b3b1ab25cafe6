// What has been said in a conversation: one model and one experiment on it, as an ordered list of clauses.
// A session is a value: changing one makes another.
#ifndef SESSION_H
#define SESSION_H

#include "shell/clauses.h"

typedef struct {
    const char *name;
    const char *preface;
    const char *comment;    // after its `end`
    const char *postscript; // below that
} Title;

typedef struct {
    Clauses clauses;
    Title model, experiment;
    ModelKind kind;    // the promise that a file made; it is kept for as long as it holds
    const char *base;  // the model that it refines, or NULL
    const char *clock; // for new transitions
} Session;

Session empty_session(void);
// Takes apart a file's first experiment and its model. All else in the file is kept as it is.
Session session_of_program(const Program *program);

// Puts a clause in the place of those that it supersedes. Adds to `notes` what may come as a surprise.
// Returns false, with the reason as the last note, if it is unclear what the clause is to replace.
bool add_clause(Session *session, Clause clause, Strings *notes);
// Adds a line that the shell itself has written, and knows to be sound.
Session with_line(Session session, const char *line);
Session without_kind(Session session, AstItemKind kind);
// Removes all about a name, or the clauses that start with these words. Returns what was removed.
Clauses forget(Session *session, const char *words);

// The first clause of a kind, and with this name unless that is NULL; NULL if there is none.
const Clause *find_clause(Session session, AstItemKind kind, const char *name);
// Whether it gives a name in the model its meaning.
bool declares(Clause clause);
Clause *find_declaration(Session session, const char *name);
// Whether the name has a derivative or a transition.
bool has_change(Session session, const char *name);

// The model's own formulas, or its states and formulas.
Strings formula_names(Session session);
Strings variable_names(Session session);
// " every 0.05 with events", or whatever else draws a good curve over the run.
const char *fine_timing(Session session);
// The line that shows the results if the user has given none, or NULL.
const char *default_readout(Session session);

#endif
