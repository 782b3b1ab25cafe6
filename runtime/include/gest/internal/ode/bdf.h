// Backward differentiation formulas for large stiff systems: SUNDIALS CVODE with the sparse solver KLU.
// Only executables that name these two link those libraries.
#ifndef GEST_ODE_BDF_H
#define GEST_ODE_BDF_H

#include "gest/internal/ode/drive.h"

extern const gest_method gest_bdf;

gest_progress gest_bdf_advance(gest_solver *solver);

#endif
