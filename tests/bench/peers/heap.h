// A calendar as a binary heap. Its owner gives it room for all that can be pending.
#ifndef BENCH_HEAP_H
#define BENCH_HEAP_H

#include <stddef.h>

typedef struct {
    double time;
    int kind;
} Event;

typedef struct {
    Event *events;
    size_t count;
} Heap;

static inline void heap_push(Heap *heap, Event event) {
    size_t hole = heap->count++;
    while (hole > 0 && event.time < heap->events[(hole - 1) / 2].time) {
        heap->events[hole] = heap->events[(hole - 1) / 2];
        hole = (hole - 1) / 2;
    }
    heap->events[hole] = event;
}

static inline Event heap_pop(Heap *heap) {
    Event *events = heap->events;
    const Event first = events[0];
    const Event last = events[--heap->count];
    size_t hole = 0;
    for (size_t child = 1; child < heap->count; child = 2 * hole + 1) {
        child += child + 1 < heap->count && events[child + 1].time < events[child].time;
        if (last.time <= events[child].time) {
            break;
        }
        events[hole] = events[child];
        hole = child;
    }
    events[hole] = last;
    return first;
}

#endif
