// Checks that each element of each variable has the equations it needs, and no two at once.
#ifndef COVERAGE_H
#define COVERAGE_H

#include "system/system.h"

// One turn of an equation's loops.
typedef struct Instance {
    const Equation *equation;
    size_t place;          // of the equation among those given
    struct Instance *next; // for the same element
    int64_t turn[];        // the values of the indices
} Instance;

// For each element, the instances that define it, in the order of the equations.
Instance **list_instances(const Variable *variable, Equations equations);

// Passes over the variables of which an error has already been reported.
void check_coverage(const System *system, const Set *reported, Diagnostics *diagnostics);

#endif
