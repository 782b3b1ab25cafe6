// A flow such as that of q*abs(q) = h comes to rest where it is infinitely stiff. Steps tremble around that
// point, and so meet it one after another.
#ifndef GEST_TREMBLING_H
#define GEST_TREMBLING_H

#include "implicit/group.h"

// For each new step: whether the unknowns are rough over it.
void gest_note_roughness(gest_run *run, bool is_rough);

// Where the run has come to. If it trembles, it is given the stiff method, and loses the last drops of what
// runs dry.
void gest_calm_trembling(gest_run *run);

#endif
