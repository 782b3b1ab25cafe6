// Errors and warnings are collected as data, and shown in the order of their places.
#ifndef DIAGNOSTICS_H
#define DIAGNOSTICS_H

#include "support/map.h"
#include "support/suggestion.h"

#include <stdio.h>

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING } Severity;

typedef struct {
    Severity severity;
    Span span;
    const char *message;
    const char *label; // beside the underline, or NULL
    const char *help;  // below it, or NULL
    Suggestion suggestion;
} Diagnostic;

typedef struct {
    VECTOR(Diagnostic *) list;
    size_t error_count; // repeats included, so that a phase can tell whether it met any
    Map seen;
} Diagnostics;

// A model is analysed once for each use, so only the first report of a severity at a place is kept.
// The result is there to be given a label, help or a suggestion.
Diagnostic *report_error(Diagnostics *diagnostics, Span span, const char *pattern, ...) PRINTF_LIKE(3);
Diagnostic *report_warning(Diagnostics *diagnostics, Span span, const char *pattern, ...) PRINTF_LIKE(3);
// For a place that may have several faults, each about a declaration elsewhere.
Diagnostic *report_error_about(Diagnostics *diagnostics, Span span, Span subject, const char *message);

// As it is shown, with its suggestion put into words.
Diagnostic diagnostic_in_prose(const Diagnostic *diagnostic);
void diagnostics_sort(Diagnostics *diagnostics);
void diagnostics_print(Diagnostics *diagnostics, FILE *stream);
// All of them, in the shape that doc/advice.md gives.
void diagnostics_print_json(Diagnostics *diagnostics, FILE *stream);
// Says that work was cut short for lack of memory. It needs no arena.
void complain_of_memory(void);

#endif
