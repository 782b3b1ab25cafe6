// Runs a session through the ordinary compiler and cache, as a child process.
#ifndef RUNS_H
#define RUNS_H

#include "shell/review.h"

typedef enum { RUN_NONE, RUN_FAILED, RUN_PAUSED, RUN_ENDED } RunState;

// The latest run. One that is paused or has ended lies in a checkpoint, unless it was one of many.
typedef struct {
    RunState state;
    bool is_saved;
    const char *skeleton; // the session that it was made from, without the values of its facts
    const char *values;   // and those values
    const char *observe;  // the line that `plot` put in, or NULL
    const char *end;      // what `continue to` asked for, or NULL
} Run;

// All take a session that has no errors and no open questions.
Run start_run(Session session, const char *path, const char *observe);
// Whether nothing but the values of facts has changed since the run, so that it can go on.
bool can_go_on(Run run, Session session, const char *path);
Run continue_run(Run run, Session session, const char *path, const char *end);

// Prints the values of a `measure` line where the run stands, or if the model has changed, after a new run.
bool show_values(Run run, Session session, const char *path, const char *measure);

#endif
