// Explanations of a system, which may be incomplete. They quote the source, and never run anything.
#ifndef EXPLAIN_H
#define EXPLAIN_H

#include "system/system.h"

typedef enum { AS_TEXT, AS_DOT } Notation;

// The tree of what a name depends on, or NULL if the system does not have that name.
const char *explain_name(const System *system, const char *name, Notation notation);

// The couplings and the switches.
const char *explain_model(const System *system, Notation notation);

// All that `explain_name` knows.
Strings explainable_names(const System *system);

#endif
