// What can happen in a system: the values that its enumerations and truth values can take, the submodels that
// can be active, and the events and processes that can run. Every answer errs towards "it can". Parameters
// and inputs may have any value, and a comparison of numbers may go either way.
#ifndef POSSIBLE_H
#define POSSIBLE_H

#include "system/system.h"

typedef struct Possibilities Possibilities;

// `entries` are the events and processes that something outside the system may set going.
typedef VECTOR(const Task *) Entries;
Possibilities *find_possibilities(const System *system, Entries entries);

bool can_take(const Possibilities *known, const Variable *variable, size_t value);
bool can_be_active(Possibilities *known, const Mode *mode);
bool can_run(const Possibilities *known, const Task *task);

#endif
