// Holds the dense output of the last step against the equations, to tell what in it is only error.
#ifndef GEST_ODE_DEFECT_H
#define GEST_ODE_DEFECT_H

#include "gest/internal/ode/solver.h"

// Writes the states as they would be at `time`, had the slope of the dense output been as wrong for all of
// `duration` as it is there. None moves by more than its tolerance.
void gest_interpolate_corrected(gest_solver *solver, double time, double duration, double *state);

// Whether the part of the step up to a time is as accurate as a step that ended there must be.
bool gest_is_accurate_until(gest_solver *solver, double time);

// About the largest error, in tolerances, that the equations show within the last step.
double gest_error_by_defect(gest_solver *solver);
// Writes the states at a time, less about the error that they show there.
void gest_interpolate_without_error(gest_solver *solver, double time, double *state);

// For how long the states could follow the slope of the dense output at a time, in the place of the
// equations' own rates there, and keep within the tolerance. A stiff method allows that to be far less than a
// step.
double gest_time_of_trust(gest_solver *solver, double time);

// Where forces cancel, a rate is nothing but the rounding of the states that it reads, and a state drifts by
// it. To measure that costs evaluations, so a run does it only from when it asks to.
void gest_heed_drift(gest_solver *solver);

void gest_measure_drift(gest_solver *solver);
// How far a state may have drifted between the start of the step that was measured and `time`.
double gest_drift_until(const gest_solver *solver, size_t position, double time);

#endif
