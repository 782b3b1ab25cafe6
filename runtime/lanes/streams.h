// Moves a run's random streams to and from the lane `bank->lane`.
#ifndef GEST_LANE_STREAMS_H
#define GEST_LANE_STREAMS_H

#include "gest/internal/hybrid/run.h"
#include "gest/internal/lanes/bank.h"

void gest_load_streams(const gest_run *run, gest_bank *bank);
void gest_unload_streams(gest_run *run, const gest_bank *bank);

#endif
