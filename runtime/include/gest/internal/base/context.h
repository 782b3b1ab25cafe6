// The little that all parts of one simulation share: the time, the places in the source, an account of
// memory, and the way out. A failure unwinds to the gest_protect that is in progress. The context holds
// whatever its parts allocate, so nothing is lost on the way, and they have nothing to destroy.
#ifndef GEST_CONTEXT_H
#define GEST_CONTEXT_H

#include "gest/internal/base/base.h"

// Below hybrid/ a run is opaque. A part only hands it back to generated code.
typedef struct gest_run gest_run;

// A place in the source, and the name or expression that stands there.
typedef struct {
    const char *file;
    int line;
    int column;
    const char *subject;
} gest_site;

// An index into the table of those places.
typedef int gest_site_id;
enum { GEST_NO_SITE = -1, GEST_MESSAGE_SIZE = 1024 };

// Enough digits to tell events apart, and few enough to hide rounding.
#define GEST_TIME_FORMAT "%.10g"

typedef struct {
    bool has_failed;
    gest_site_id site;
    char message[GEST_MESSAGE_SIZE];
    char help[GEST_MESSAGE_SIZE];
} gest_failure;

// The time that is to be simulated.
typedef struct {
    double start;
    double end;    // may be infinite
    bool can_stop; // before the end
} gest_span;

// 0 for a span without an end.
GEST_INLINE double gest_known_length(const gest_span *span) {
    return isfinite(span->end) ? span->end - span->start : 0;
}

typedef struct {
    gest_run *run;
    double *time; // a part moves it only to say when a failure came about
    const gest_span *span;
    const gest_site *sites;
    struct gest_allocation *blocks;
    size_t memory_used; // in bytes, by what can pile up: queues, bookings, processes and histories
    size_t memory_limit;
    void *escape; // the jmp_buf of the call in progress
    gest_failure failure;
    char warning[GEST_MESSAGE_SIZE]; // whole lines
} gest_context;

GEST_INLINE double gest_now(const gest_context *context) {
    return *context->time;
}

GEST_INLINE const char *gest_subject(const gest_context *context, gest_site_id site) {
    return context->sites[site].subject;
}

// Calls `action`, and returns whether it came back without a failure.
bool gest_protect(gest_context *context, void (*action)(void *argument), void *argument);

// Lets work go on after a failure that did it no harm, or start again.
GEST_INLINE void gest_clear_failure(gest_context *context) {
    context->failure.has_failed = false;
    context->failure.help[0] = '\0';
}

// Adds a line to the warning, for as long as there is room.
void gest_warn(gest_context *context, gest_site_id site, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Sets the help that the next failure will carry.
void gest_advise(gest_context *context, const char *format, ...) __attribute__((format(printf, 2, 3)));
_Noreturn void gest_fail(gest_context *context, gest_site_id site, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
_Noreturn void gest_fail_memory(gest_context *context);
// For a part of the site's statement, such as its "delay", that is not a number.
_Noreturn void gest_fail_nan(gest_context *context, const char *part, gest_site_id site);

// Each gives memory or fails. What gest_allocate gives is zeroed, and gest_grow doubles a capacity.
void *gest_allocate(gest_context *context, size_t count, size_t size);
void *gest_resize(gest_context *context, void *items, size_t count, size_t size);
void *gest_grow(gest_context *context, void *items, size_t *capacity, size_t size);
void gest_free(void *items);
void gest_free_all(gest_context *context);

// Counts more memory against the limit, for the `count` things that have piled up at a site.
void gest_charge(gest_context *context, size_t bytes, size_t count, gest_site_id site);

#endif
