// What all peers share. Like a Gest executable, a peer prints its answers as CSV, and on standard error the
// time of its work alone.
#ifndef BENCH_PEER_H
#define BENCH_PEER_H

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static inline double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static inline void require(int holds, const char *complaint) {
    if (!holds) {
        fprintf(stderr, "%s\n", complaint);
        exit(EXIT_FAILURE);
    }
}

static inline void *allocate(size_t count, size_t size) {
    void *memory = calloc(count, size);
    require(memory != NULL, "out of memory");
    return memory;
}

// Stops the clock before it prints.
static inline void report(double started, const double *answers, size_t count) {
    fprintf(stderr, "seconds: %.9f\n", clock_seconds() - started);
    puts("answer");
    for (size_t index = 0; index < count; index++) {
        printf("%.17g\n", answers[index]);
    }
}

#endif
