// Within a step that is longer than its lag, a delay reads a past that is not yet known. The runtime
// extrapolates, and the frozen expression corrects that by how far the signal has left the extrapolation:
//
//     past(time - lag) + weight*(signal - past(time))
//
// So a short delay depends on the states as its signal does, and is in the Jacobian. The runtime sets the
// weight, and an added term holds the signal's present value.
#ifndef BLEND_H
#define BLEND_H

#include "passes/block.h"
#include "system/system.h"

// The equations of those terms, by a delay's number. A delay has none if its signal only jumps, or if the
// signal reads the delay itself, which would make an algebraic loop.
Equations add_presents(const System *system, Schedule *schedule);

// Completes a delay's equation, once its signal is frozen.
void define_present(Equation *present, const Delay *delay, Expression *signal);

// For a frozen reading of the past.
Expression *blend(Expression *past, const Equation *present);

#endif
