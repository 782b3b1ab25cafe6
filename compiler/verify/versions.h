// The versions of an experiment that are held against each other. Each differs from another only in its plan.
#ifndef VERSIONS_H
#define VERSIONS_H

#include "verify/trial.h"

// The same runs, made to write no trajectories that nobody asked for.
Code *first_version(const Code *code, const gest_options *options);
// Rows at steps and events fall at other times under another method. This version has fixed times in their
// place, taken from the trial. Returns `code` itself if it has no such rows.
Code *version_with_fixed_times(Code *code, const Trial *trial);
// With a tighter tolerance, and if possible by a method that did none of the trial's work.
Code *second_version(const Code *code, const Trial *trial);

#endif
