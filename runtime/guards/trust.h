// The search for roots takes the dense output as exact. These allow for its error: the first before a search,
// and the second after it.
#ifndef GEST_TRUST_H
#define GEST_TRUST_H

#include "guards/locate.h"

// Where a state has sunk into its absolute tolerance, its sign is only the solver's error. Either branch of a
// kink will do there, so this widens the bands of the kinks that read such states; and of any guard that
// is next to underflow.
void gest_overlook_sunk(gest_suspects suspects, gest_window window);

// Whether the step is accurate up to a root. In a stiff step a guard may also be smaller than the error of
// the dense output, as the voltage across a conducting diode is, and the wrong branch must not do harm
// meanwhile.
bool gest_is_root_trusted(gest_suspects suspects, gest_root first);

// Whether the guard has moved in the step, up to its root, by no more than a like of its error. Without
// stiffness, or a switch that may bring some, that is of no account.
bool gest_is_root_shallow(gest_suspects suspects, gest_root first);

#endif
