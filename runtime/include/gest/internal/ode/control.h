// What the choice of steps rests on, at any width.
#ifndef GEST_ODE_CONTROL_H
#define GEST_ODE_CONTROL_H

#include "gest/internal/ode/solver.h"

// The step is scaled by last_error^memory / error^gain (Gustafsson, 1991).
typedef struct {
    double gain;
    double memory;
} gest_controller;

// Binary logarithms: of the safety factor 0.9, of the most that a step may grow or shrink, and of the least
// error that is remembered.
#define GEST_SAFETY_LOG (-0.152)
#define GEST_GROWTH_LOG 3.32
#define GEST_LEAST_ERROR_LOG (-13)

// A double's bits are nearly its logarithm. That is close enough to choose a step, and far quicker than pow.
typedef union {
    double real;
    int64_t bits;
} gest_double_bits;

// The exponent's bias of 1023, less the shift that balances the error over a binade.
#define GEST_ROUGH_BIAS 1022.957

GEST_INLINE double gest_rough_log2(double x) {
    return (double)(gest_double_bits){.real = x}.bits * 0x1p-52 - GEST_ROUGH_BIAS;
}

GEST_INLINE double gest_rough_exp2(double x) {
    return (gest_double_bits){.bits = (int64_t)((x + GEST_ROUGH_BIAS) * 0x1p52)}.real;
}

#endif
