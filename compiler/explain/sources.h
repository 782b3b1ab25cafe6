// The places in the source that give a name its value, and the names that they read.
#ifndef SOURCES_H
#define SOURCES_H

#include "system/system.h"

typedef VECTOR(const Mention *) Mentions;

// One equation or statement.
typedef struct {
    const char *text;
    const char *remark; // such as "parameter", or the rule that it stands in; may be NULL
    Spans spans;        // its own, and those of the conditions and locals that it rests on
    const Mode *mode;   // the submodel in which it holds, if any
} Definition;
typedef VECTOR(Definition) Definitions;

// Never empty: what lacks a definition gets one that says so.
Definitions definitions_of(const System *system, const Mention *subject);
// Whether something that it needs has not been given.
bool is_open(const System *system, const Mention *subject);

// The names in some spans, in order and once each, as they are meant in the component that holds `owner`.
Mentions mentions_within(const System *system, Spans spans, const char *owner);

// "constraint, differentiated twice"
const char *constraint_remark(const Constraint *constraint);

// On one line, without comments.
const char *source_text(Span span);
// "h" of "plant.h"
const char *last_part(const char *name);
// With what Graphviz would misread escaped, and in quotes. A line that ends is set flush left.
const char *dot_string(const char *text);

// For sources.c and assignments.c.
Spans with_place(Spans spans, Span span);
const char *qualified(const char *name, Span span);
const char *in_mode(const char *remark, const Mode *mode);
void add_assignments(Definitions *definitions, const System *system, const Variable *target);

#endif
