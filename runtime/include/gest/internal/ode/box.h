// Bends that are gentle over a box are so over any part of it, and one box serves for several steps.
#ifndef GEST_ODE_BOX_H
#define GEST_ODE_BOX_H

#include "gest/internal/ode/scalar.h"

// Up to this size the bounds of the states stay in registers, and unused ones are never computed.
enum { GEST_SMALL_SYSTEM = 16 };

typedef struct {
    gest_interval time;
    gest_interval states[GEST_SMALL_SYSTEM];
} gest_box;

GEST_INLINE bool gest_is_in_box(const gest_solver *solver, const gest_equations *equations,
                                const gest_interval *ranges, const gest_box *box) {
    bool is_inside = solver->end <= box->time.high;
    for (size_t i = 0; i < equations->size; i++) {
        is_inside &= (ranges[i].low >= box->states[i].low) & (ranges[i].high <= box->states[i].high);
    }
    return is_inside;
}

// The next box reaches further if this one will do, and less far if not. Below one step none is tried.
GEST_INLINE bool gest_find_box(gest_solver *solver, const gest_equations *equations,
                               const gest_interval *ranges, gest_box *box) {
    const double reach = solver->box_reach;
    solver->box_reach = gest_lesser(1.25 * reach, 16);
    if (reach < 2) {
        return false;
    }
    box->time = (gest_interval){solver->start, solver->end + reach * (solver->end - solver->start)};
    for (size_t i = 0; i < equations->size; i++) {
        box->states[i] = gest_interval_widen(ranges[i], reach * (ranges[i].high - ranges[i].low));
    }
    if (equations->bends(solver->user, box->time, box->states)) {
        return true;
    }
    box->time.high = -INFINITY;
    solver->box_reach = reach / 3;
    return false;
}

#endif
