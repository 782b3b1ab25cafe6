// Error control knows the rates only at a step's stages. This shows that nothing lies between them: that
// along the step each rate is, to within the tolerance, a few polynomials, whose every feature the stages
// must see.
#ifndef GEST_RESOLUTION_H
#define GEST_RESOLUTION_H

#include "gest/internal/ode/solver.h"

// For a last step over which some bend is not gentle. Returns the length to try in its place, or infinity if
// it can stand. Fails if it holds a pole.
double gest_resolved_length(gest_solver *solver);

#endif
