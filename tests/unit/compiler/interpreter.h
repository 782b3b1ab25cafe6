// Works out expressions of a system at a point, in the way that generated code does: terms are supplied and
// loops hoisted first. Each guard keeps an arbitrary branch, each draw gives the same, and the past of signal
// n is sin(time + n).
#ifndef INTERPRETER_H
#define INTERPRETER_H

#include "passes/block.h"
#include "passes/partials.h"
#include "system/system.h"

typedef struct {
    const Variable *variable;
    int64_t element;
} Place;

typedef struct {
    const System *system;
    const Schedule *terms;
    double time;
    AddressMap values; // of a variable, a constant for each element
    Place nudged;      // a parameter that starts with `nudge` more than its default
    double nudge;
    Place given; // an element that counts as given a value from outside
} Point;

// Gives parameters and states their initial values.
void start_point(Point *point);
Expression **value_at(Point *point, Place place);
double value_of(Point *point, Expression *expression);

// Moves the time and the continuous states by a step of Euler's method.
void flow_by(Point *point, Equations rates, double step);

// The sum of the partials by an element, or with no variable by time. `reads` counts them.
double sum_partials(Point *point, Partials partials, Place place, int *reads);

#endif
