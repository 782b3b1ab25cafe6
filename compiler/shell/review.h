// What the compiler makes of a session: its errors, and apart from those, the names that are still undefined.
#ifndef REVIEW_H
#define REVIEW_H

#include "analysis/analysis.h"
#include "shell/session.h"

typedef struct {
    const char *name;
    Suggestion suggestion;
    bool is_called; // so it wants a function or a table, and no value
} Question;

typedef struct {
    const Program *program;
    System *system; // of the session's experiment; NULL if it could not be made
    Diagnostics errors;
    VECTOR(Question)
    questions; // those of the latest clause first, so that one thought is finished before the next
} Review;

// The path is for messages, and for finding imports and data.
Review review_session(Session session, const char *path);

// The errors that the earlier review did not have.
Diagnostics new_errors(const Review *review, const Review *earlier);

// The text to list or save, with the strongest promise that the model keeps.
const char *tidy_text(Session session, const char *path);

// The model's variable of this name, or NULL.
const Variable *find_variable(const System *system, const char *name);

#endif
