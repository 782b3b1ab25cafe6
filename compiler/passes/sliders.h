// A decision that makes a rate jump may push the solution back to its switching surface from both sides, if
// it reads a state whose rate it feeds. The solution then slides along the surface. This pass finds where
// that could be, so that no other model pays for it.
#ifndef SLIDERS_H
#define SLIDERS_H

#include "system/system.h"

typedef struct {
    const System *system;
    Set decisions;          // the expressions that may slide
    Spans places;           // of those, in the order in which they were found
    VECTOR(uint64_t) marks; // of the states that each reads
    Variables terms;        // that have a value of their own on each side of such a surface
    Set is_sided;           // the same
} Sliders;

// For a system that has been checked.
Sliders find_sliders(const System *system);

// Whether it reads what has no value between the two sides: a sided term that is no real, or a decision of
// its own.
bool reads_sided_truth(const Sliders *sliders, const Expression *expression);

#endif
