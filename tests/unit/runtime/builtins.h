// Each built-in function on doubles, on intervals and on series, and arguments to try them with.
#ifndef BUILTINS_H
#define BUILTINS_H

#include "chance.h"
#include "gest/internal/enclosure/series.h"

typedef struct {
    const char *name;
    double (*on_doubles)(double);
    gest_interval (*on_intervals)(gest_interval);
    gest_series (*on_series)(gest_series);
    double smooth_at;
} UnaryBuiltin;

typedef struct {
    const char *name;
    double (*on_doubles)(double, double);
    gest_interval (*on_intervals)(gest_interval, gest_interval);
    gest_series (*on_series)(gest_series, gest_series);
} BinaryBuiltin;

enum { UNARY_BUILTIN_COUNT = 25, BINARY_BUILTIN_COUNT = 9 };
extern const UnaryBuiltin unary_builtins[UNARY_BUILTIN_COUNT];
extern const BinaryBuiltin binary_builtins[BINARY_BUILTIN_COUNT];

// Of any size, and often at or just beside an edge of a domain, a pole or a crest.
double awkward_number(Chance *chance);

// From nothing to far wider than the number that it surrounds.
double awkward_width(Chance *chance, double middle);

#endif
