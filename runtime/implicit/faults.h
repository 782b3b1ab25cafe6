// Says, in a modeller's words, why a group has no solution.
#ifndef GEST_FAULTS_H
#define GEST_FAULTS_H

#include "implicit/group.h"

typedef enum {
    GEST_NO_FAULT,
    GEST_NOT_SQUARE,
    GEST_SINGULAR,
    GEST_NOT_FOUND,
    GEST_CEASES, // the branch that the run has followed
} gest_fault_kind;

typedef struct {
    gest_fault_kind kind;
    const gest_block *block;
} gest_fault;

// Keeps the words for it, in case the run cannot get round it by shorter steps.
void gest_note_fault(gest_group *group, gest_fault fault);

// These two are for the fault that was last noted, at the run's time.
_Noreturn void gest_fail_by_fault(gest_run *run);
void gest_explain_by_fault(gest_run *run);

// The one of a list to which a row belongs.
const gest_constraint *gest_constraint_of(const gest_constraint *constraints, size_t row);

#endif
