// The rates of ion channels divide by a value that passes through 0 with each spike, as in x/(1 - exp(-x)).
// Series would show each time that the zero cancels. Where it can be shown beforehand, they are spared.
#ifndef CANCELLATION_H
#define CANCELLATION_H

#include "system/expression.h"

typedef struct {
    // The dividend's linear factor, or a constant if the parameters keep its zero from being the divisor's
    // too. NULL if the quotient is not of this kind.
    Expression *factor;
    Expression *slope; // of the divisor
} Cancellation;

// For a frozen quotient whose divisor changes with one value alone, and whose dividend has a factor that is
// linear in that value.
Cancellation find_cancellation(const Expression *quotient);

#endif
