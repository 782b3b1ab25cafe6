// A bend is a place where a smooth expression can turn sharply: an exponential, a quotient, a high power.
// While what it bends on moves little, the expression is much like a polynomial of low degree, and a solver's
// stages see all there is to it. This pass says how little, so that a step which goes further can be
// examined.
#ifndef BENDS_H
#define BENDS_H

#include "passes/block.h"
#include "system/system.h"

typedef struct {
    const Schedule *terms;
    Groups groups;
    AddressMap degrees; // of each term, as a polynomial in the states, the time and what is watched already
} Bender;

// Adds a statement for each bend of a frozen equation, under the conditions that reach it. Terms must come
// before what reads them.
void add_bends(Bender *bender, const Equation *equation, Statements *out);

#endif
