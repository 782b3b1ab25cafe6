// Says, in a modeller's words, where there are too many constraints and where too few.
#ifndef MISFITS_H
#define MISFITS_H

#include "constraints/matching.h"

// `scene` is that in which the matching was made.
void report_misfits(const Matching *matching, const Mode *scene, Diagnostics *diagnostics);

#endif
