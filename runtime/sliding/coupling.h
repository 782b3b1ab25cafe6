// The *coupling* says how much the share of one surface turns the heading of another. The shares of those
// that slide make their headings 0. Where the motion is unique, every pivot of that matrix is positive.
#ifndef GEST_COUPLING_H
#define GEST_COUPLING_H

#include "sliding/slider.h"

// Of a surface, from the outputs on the base sides.
void gest_find_heading(gest_slider *slider, gest_surface *surface);

double gest_coupling_of(const gest_slider *slider, const gest_surface *turned, const gest_surface *turning);
// With all the shares as they are.
double gest_mixed_heading(const gest_slider *slider, const gest_surface *surface);

// Gives each surface that slides a line, so that neighbours are near each other.
void gest_list_lines(gest_slider *slider);
void gest_factor_coupling(gest_slider *slider);

// Factors, and works out the shares and the margins of those that slide. The others keep their shares.
void gest_find_shares(gest_slider *slider);

#endif
