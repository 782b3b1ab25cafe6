// Moves a run between the scalar code and the lane `bank->lane`.
#ifndef GEST_HANDOVER_H
#define GEST_HANDOVER_H

#include "gest/run.h"

// Returns false if memory runs out. The caller supplies the runs.
bool gest_bank_create(gest_bank *bank, const gest_model *model);
void gest_bank_destroy(gest_bank *bank);

// For a run that has yielded. Returns false if it fails.
bool gest_enter_lane(gest_bank *bank);

// Returns false if the lane has spoilt the run, which must then be made again without lanes.
bool gest_leave_lane(gest_bank *bank);

#endif
