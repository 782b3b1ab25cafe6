// M/M/1 as a hand-written event loop.
#include "heap.h"
#include "peer.h"
#include "xoshiro.h"

#include <stdbool.h>

enum { ARRIVAL, DEPARTURE, KINDS };
enum { LONGEST_LINE = 1024 };

static const double mean_gap = 10;
static const double mean_service = 8;

typedef struct {
    Heap calendar;
    Generator generator;
    double line[LONGEST_LINE]; // a ring of arrival times
    size_t joined;
    size_t left;
    bool is_working;
    size_t customers;
    double total_wait;
} Queue;

static void schedule(Queue *queue, int kind, double now, double mean) {
    heap_push(&queue->calendar, (Event){now + draw_exponential(&queue->generator, mean), kind});
}

static void serve(Queue *queue, double now, double arrived) {
    queue->customers++;
    queue->total_wait += now - arrived;
    schedule(queue, DEPARTURE, now, mean_service);
}

static void arrive(Queue *queue, double now) {
    schedule(queue, ARRIVAL, now, mean_gap);
    if (queue->is_working) {
        require(queue->joined - queue->left < LONGEST_LINE, "the line is too long");
        queue->line[queue->joined++ % LONGEST_LINE] = now;
    } else {
        queue->is_working = true;
        serve(queue, now, now);
    }
}

static void depart(Queue *queue, double now) {
    if (queue->left < queue->joined) {
        serve(queue, now, queue->line[queue->left++ % LONGEST_LINE]);
    } else {
        queue->is_working = false;
    }
}

int main(int count, char **arguments) {
    require(count == 2, "usage: queue_loop END");
    const double end = strtod(arguments[1], NULL);
    const double started = clock_seconds();
    Event pending[KINDS];
    Queue queue = {.calendar = {pending, 0}, .generator = seeded_generator()};
    schedule(&queue, ARRIVAL, 0, mean_gap);
    while (pending[0].time <= end) {
        const Event event = heap_pop(&queue.calendar);
        if (event.kind == ARRIVAL) {
            arrive(&queue, event.time);
        } else {
            depart(&queue, event.time);
        }
    }
    const double customers = (double)queue.customers;
    report(started, (double[]){customers, queue.total_wait / customers}, 2);
    return 0;
}
