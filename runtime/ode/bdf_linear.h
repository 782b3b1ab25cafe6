// The linear systems of CVODE's Newton iteration, solved by KLU. Their unknowns are those of the Jacobian:
// the states, and then the terms that are too wide to chain.
#ifndef GEST_BDF_LINEAR_H
#define GEST_BDF_LINEAR_H

#include "gest/internal/ode/solver.h"

#include <cvode/cvode.h>

typedef struct gest_bdf_linear gest_bdf_linear;

gest_bdf_linear *gest_bdf_linear_create(gest_solver *solver, const double *origin);
// For a CVODE that has been initialised. Returns false for lack of memory.
bool gest_bdf_linear_attach(gest_bdf_linear *linear, void *cvode, SUNContext context);
// Takes NULL too.
void gest_bdf_linear_release(gest_bdf_linear *linear);

#endif
