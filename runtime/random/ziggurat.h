// A density is covered by layers of equal area. A point that is drawn in a layer, and lies left of the next
// layer's edge, is under the curve without further ado.
#ifndef GEST_ZIGGURAT_H
#define GEST_ZIGGURAT_H

#include "gest/internal/random/random.h"

void gest_build_ziggurats(gest_ziggurats *ziggurats);

#endif
