// Moves a run between the scalar code and the lane `bank->lane`.
#ifndef GEST_HANDOVER_H
#define GEST_HANDOVER_H

#include "gest/internal/hybrid/run.h"
#include "gest/internal/lanes/bank.h"

// Returns false if memory runs out. The caller supplies the runs.
bool gest_bank_create(gest_bank *bank, const gest_model *model);
void gest_bank_destroy(gest_bank *bank);

// Both advance the run in the scalar code until it offers a handover, and load it. They return false if
// instead it has ended, failed or been interrupted. The first is for a run that has just started, the second
// for one that its lane gives up.
bool gest_enter_lane(gest_bank *bank);
bool gest_attend_lane(gest_bank *bank);

#endif
