// Checks that each element of each variable has the equations it needs, and no two at once.
#ifndef COVERAGE_H
#define COVERAGE_H

#include "system/system.h"

// One turn of an equation's loops.
typedef struct Instance {
    Equation *equation;
    int64_t *turn;         // the values of the indices
    struct Instance *next; // for the same element
} Instance;

// For each element, the instances that define it, in the order of the equations.
Instance **list_instances(const Variable *variable, Equations equations);

void check_coverage(const System *system, Diagnostics *diagnostics);

#endif
