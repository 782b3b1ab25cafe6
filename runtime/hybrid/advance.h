// The simulation loop, which alternates between the flow of time and instants.
#ifndef GEST_ADVANCE_H
#define GEST_ADVANCE_H

#include "gest/run.h"

// Closes the statistics if the last instant has ended the run.
void gest_finish_if_over(gest_run *run);

// Finishes an instant whose transitions were made in a lane.
void gest_answer_tick(gest_run *run);

#endif
