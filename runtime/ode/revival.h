// Long steps would damp the growth of a lost state unseen. So where the equations favour it, what is left of
// the state is followed again, however much further it sinks.
#ifndef GEST_REVIVAL_H
#define GEST_REVIVAL_H

#include "gest/internal/ode/solver.h"

// After a step: tests whether any could grow, and plans the next test. Returns false if it has taken the step
// back, which it does only to a stiff method.
bool gest_test_growth(gest_solver *solver);

// At a restart. A state that sets out from 0 on a feed below its tolerance is as good as lost, so it is
// followed from the first if it could multiply that.
void gest_test_seeds(gest_solver *solver);

// Lets the cutoffs of those that are followed sink with them.
void gest_lower_cutoffs(gest_solver *solver);

#endif
