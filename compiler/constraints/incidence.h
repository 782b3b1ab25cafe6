// Which elements of the unknowns each element of each constraint reads, through terms too. Those are the
// *columns* and the *rows* of a matrix.
#ifndef INCIDENCE_H
#define INCIDENCE_H

#include "passes/block.h"
#include "system/system.h"

typedef VECTOR(size_t) Numbers;

typedef struct {
    const Constraint *constraint;
    size_t first; // in `reads`
    size_t end;
} Row;

typedef struct {
    Variable *unknown;
    int64_t element;
} UnknownElement;

typedef struct {
    VECTOR(Row) rows;
    VECTOR(UnknownElement) columns;
    Numbers reads;
} Incidence;

// It is taken while `scene` is active, and every other multimodel is in its first submodel. That may be NULL.
Incidence find_incidence(const Schedule *terms, Variables unknowns, Constraints constraints,
                         const Mode *scene);

// The terms that some constraints read, in their order.
Blocks blocks_read_by(const Schedule *terms, Constraints constraints);

#endif
