#include "hybrid/failure.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void gest_advise(gest_run *run, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(run->failure.help, sizeof run->failure.help, format, arguments);
    va_end(arguments);
}

void gest_fail(gest_run *run, gest_site_id site, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(run->failure.message, sizeof run->failure.message, format, arguments);
    va_end(arguments);
    run->failure.site = site;
    run->failure.has_failed = true;
    longjmp(*(jmp_buf *)run->escape, 1);
}

void gest_fail_memory(gest_run *run) {
    gest_fail(run, GEST_NO_SITE, "out of memory at time " GEST_TIME_FORMAT, run->time);
}

bool gest_protect(gest_run *run, void (*action)(gest_run *run, void *argument), void *argument) {
    jmp_buf escape;
    run->escape = &escape;
    if (setjmp(escape) == 0) {
        action(run, argument);
    }
    run->escape = NULL;
    return !run->failure.has_failed;
}

void *gest_allocate(gest_run *run, size_t count, size_t size) {
    void *items = calloc(count > 0 ? count : 1, size > 0 ? size : 1);
    if (items == NULL) {
        gest_fail_memory(run);
    }
    return items;
}

void *gest_grow(gest_run *run, void *items, size_t *capacity, size_t size) {
    const size_t larger = *capacity > 0 ? 2 * *capacity : 16;
    void *moved = realloc(items, larger * size);
    if (moved == NULL) {
        gest_fail_memory(run);
    }
    *capacity = larger;
    return moved;
}

void gest_charge(gest_run *run, size_t bytes, size_t count, gest_site_id site) {
    if (run->memory_used + bytes > run->memory_limit) {
        gest_advise(run,
                    "if they are meant to pile up, raise the limit with --memory MB; otherwise look for work "
                    "that arrives faster than it leaves");
        gest_fail(run, site,
                  "'%s' runs away: %zu have piled up by time " GEST_TIME_FORMAT
                  ", and the run's memory limit is %zu MB",
                  site != GEST_NO_SITE ? gest_subject(run, site) : "the run", count, run->time,
                  run->memory_limit >> 20);
    }
    run->memory_used += bytes;
}
