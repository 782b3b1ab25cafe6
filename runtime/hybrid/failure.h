// A failure unwinds to the public function that is in progress, which returns false. Everything a run
// allocates hangs from the run, so nothing is lost on the way.
#ifndef GEST_FAILURE_H
#define GEST_FAILURE_H

#include "gest/internal/hybrid/run.h"

// Enough digits to tell events apart, and few enough to hide rounding.
#define GEST_TIME_FORMAT "%.10g"

// Sets the help that the next failure will carry.
void gest_advise(gest_run *run, const char *format, ...) __attribute__((format(printf, 2, 3)));

_Noreturn void gest_fail(gest_run *run, gest_site_id site, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
_Noreturn void gest_fail_memory(gest_run *run);

// Calls `action`, and returns whether it came back without a failure.
bool gest_protect(gest_run *run, void (*action)(gest_run *run, void *argument), void *argument);

// Zeroed memory, or a failure.
void *gest_allocate(gest_run *run, size_t count, size_t size);
// Doubles an array's capacity.
void *gest_grow(gest_run *run, void *items, size_t *capacity, size_t size);

// Counts more memory against the run's limit, for the `count` things that have piled up at a site.
void gest_charge(gest_run *run, size_t bytes, size_t count, gest_site_id site);

static inline const char *gest_subject(const gest_run *run, gest_site_id site) {
    return run->model->sites[site].subject;
}

#endif
