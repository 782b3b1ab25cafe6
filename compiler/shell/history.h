// What undoes each change of a session. A step holds only the words of the clauses that its change displaced,
// so the history grows with what is typed, and not with the size of the model.
#ifndef HISTORY_H
#define HISTORY_H

#include "shell/session.h"

// A history is known by its latest step, and is NULL while it is empty.
typedef struct Step Step;

// Adds a step, in the given arena, for a session that was made from another. `typed` is NULL for a change
// that does not show, which is undone together with the one before it.
const Step *add_step(Arena *arena, const Step *latest, Session before, Session after, const char *typed);
// Takes back the latest change that showed, and returns what was typed for it; NULL if there is none.
const char *take_back(const Step **latest, Session *session);

// A copy that needs no arena but the current one, and that of the file which the shell was started with.
Session copy_session(Session session);

#endif
