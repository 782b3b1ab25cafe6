// The hold model on a binary heap: each of a million pending events schedules another.
#include "heap.h"
#include "peer.h"
#include "xoshiro.h"

enum { PENDING = 1000000 };

int main(void) {
    const double end = 2;
    const double started = clock_seconds();
    Heap calendar = {allocate(PENDING, sizeof(Event)), 0};
    Generator generator = seeded_generator();
    for (int index = 0; index < PENDING; index++) {
        heap_push(&calendar, (Event){.time = draw_exponential(&generator, 1)});
    }
    size_t ticks = 0;
    while (calendar.events[0].time <= end) {
        Event event = heap_pop(&calendar);
        event.time += draw_exponential(&generator, 1);
        heap_push(&calendar, event);
        ticks++;
    }
    report(started, (double[]){(double)ticks}, 1);
    free(calendar.events);
    return 0;
}
