// The elements of a field are one quantity, and a front that spreads through them has tails of every size. So
// they share a scale, below which they lose their relative accuracy. That is harmless unless the equations
// multiply what is in the tails, as a population does that spreads into empty land.
#ifndef GEST_TAILS_H
#define GEST_TAILS_H

#include "gest/internal/ode/solver.h"

// Gives each element of a field its share of the field's scale.
void gest_share_among_fields(gest_solver *solver, const double *values);

// At a restart, and from time to time after a step. If the tails can grow and have lost nothing yet, each
// element keeps its own scale from here on. If they have, and do grow, the run gets a warning.
void gest_test_tails(gest_solver *solver);

#endif
