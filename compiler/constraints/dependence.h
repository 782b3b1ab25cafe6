// What an expression depends on, as seen from one group.
#ifndef DEPENDENCE_H
#define DEPENDENCE_H

#include "passes/block.h"
#include "system/system.h"

typedef enum {
    ON_NOTHING = 0,
    ON_OWN = 1,   // the group's unknowns
    ON_OUTER = 2, // anything else that may change between instants
} Dependence;

typedef struct {
    Set own;       // the unknowns, and the *inner* terms, which read them
    Set outer;     // terms and other unknowns
    Blocks blocks; // all that the constraints read, in order
} View;

View view_from(const Schedule *terms, const Group *group);
Dependence dependence_of(const View *view, const Expression *expression);

#endif
