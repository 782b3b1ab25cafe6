// Habits from other tools that are sound in grammar, and so show only in analysis. The others are in
// syntax/hints.c. Each function gives the Gest spelling, or NULL if it sees no habit.
#ifndef HABITS_H
#define HABITS_H

#include "analysis/scope.h"

const char *hint_for_undefined_name(const char *name);
const char *hint_for_method(const char *name);

// The state that a name such as `dxdt` or `x_dot` is the derivative of.
const char *state_behind_derivative(const Scope *scope, const char *name);
bool names_stop_time(const char *name);

#endif
