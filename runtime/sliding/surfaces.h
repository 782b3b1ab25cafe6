// Finds the surfaces that the solution is on. Guards that are on their levels and have parallel normals are
// on one surface, however they are spelt, and change their branches together.
#ifndef GEST_SURFACES_H
#define GEST_SURFACES_H

#include "sliding/slider.h"

// Gives every guard a placing.
void gest_make_placings(gest_slider *slider);

// A survey leaves the guards on branches of its own. These two enclose any number of them.
void gest_keep_branches(gest_slider *slider);
void gest_restore_branches(gest_slider *slider);

// Lists the surfaces afresh. Each guard takes the branch that its value gives, and each surface that side.
void gest_find_surfaces(gest_slider *slider);

// Gives the guards the branches of the surfaces' sides, as they are flipped. It may find more surfaces, which
// are reached only from there.
void gest_take_sides(gest_slider *slider);

// The same, and makes it last for the guards of a pass, whose numbers are `shift` above the model's own.
void gest_place_guards(gest_slider *slider, size_t shift);

// Works the gaps and the normals out again, on the branches that the guards have.
void gest_find_normals(gest_slider *slider, double time, const double *state);

// How fast a gap changes at these rates; and the sum of the sizes of that one's terms.
double gest_rate_of_gap(const gest_slider *slider, const gest_surface *surface, const double *rates);
double gest_size_of_rate(const gest_slider *slider, const gest_surface *surface, const double *rates);

#endif
