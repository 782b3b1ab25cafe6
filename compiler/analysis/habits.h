// Habits from other tools that are sound in grammar, and so show only in analysis. The others are in
// syntax/hints.c.
#ifndef HABITS_H
#define HABITS_H

#include "analysis/scope.h"

Suggestion habit_behind_name(Name name);
Suggestion habit_behind_method(Name name);

// The state that a name such as `dxdt` or `x_dot` is the derivative of, or NULL.
const char *state_behind_derivative(const Scope *scope, const char *name);
bool names_stop_time(const char *name);

#endif
