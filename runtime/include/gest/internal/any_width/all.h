// Stepping and locating are written once, for one run (ode/scalar.h) and for a vector of runs (lanes/step.h).
// Each of those defines the few operations in which widths differ, and these macros, and then includes this:
//
//   NUMBER, MASK, INTERVAL   a real, a condition and a range of reals
//   SOLVER, EQUATIONS        what holds the workspace, and what is known of the problem when it is compiled
//   WIDE(name)               the width's own name of a function or a type
#include "gest/internal/any_width/stages.h"

#include "gest/internal/any_width/bracket.h"
#include "gest/internal/any_width/control.h"
#include "gest/internal/any_width/dop853.h"
#include "gest/internal/any_width/dopri5.h"

#undef NUMBER
#undef MASK
#undef INTERVAL
#undef SOLVER
#undef EQUATIONS
#undef WIDE
