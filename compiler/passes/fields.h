// A field is an array whose elements act on one another, as the temperatures along a rod do, and not a row of
// independent copies. Its elements are one quantity, and so share a scale. That spares the steps which the
// tails of a front would cost.
//
// Elements with coefficients of their own may be as unlike as the nuclides of a decay chain, so they keep
// their own scales. But not if the equations switch on each element, for then the tails would set off events
// without number. An array whose logarithm is read keeps them in any case, since that shows the tails.
#ifndef FIELDS_H
#define FIELDS_H

#include "passes/block.h"
#include "system/system.h"

// The states whose repeated equations read another element of an array, or the same element of a field. The
// equations are frozen, and `switched` holds the variables on which they have a guard for each element.
Set find_fields(const System *system, Equations rates, Blocks terms, Set switched);

#endif
