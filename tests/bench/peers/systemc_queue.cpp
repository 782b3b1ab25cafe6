// M/M/1 in SystemC: two threads and a FIFO. A thread for each customer would be far slower.
#include "peer.h"
#include "xoshiro.h"

#include <systemc>

namespace {

constexpr int longest_line = 1024;

// A unit of the model's time is a microsecond, which the default resolution divides finely enough.
const auto unit = sc_core::SC_US;

struct Queue : sc_core::sc_module {
    SC_HAS_PROCESS(Queue);

    sc_core::sc_fifo<sc_core::sc_time> line{longest_line};
    Generator generator = seeded_generator();
    double customers = 0;
    sc_core::sc_time total_wait;

    explicit Queue(const sc_core::sc_module_name &name) : sc_module(name) {
        SC_THREAD(admit);
        SC_THREAD(serve);
    }

    void admit() {
        for (;;) {
            wait(draw_exponential(&generator, 10), unit);
            line.write(sc_core::sc_time_stamp());
        }
    }

    void serve() {
        for (;;) {
            const sc_core::sc_time arrived = line.read();
            customers++;
            total_wait += sc_core::sc_time_stamp() - arrived;
            wait(draw_exponential(&generator, 8), unit);
        }
    }
};

} // namespace

int sc_main(int count, char **arguments) {
    require(count == 2, "usage: systemc_queue END");
    Queue queue("queue");
    const double started = clock_seconds();
    sc_core::sc_start(strtod(arguments[1], nullptr), unit);
    const double answers[] = {queue.customers, queue.total_wait / sc_core::sc_time(queue.customers, unit)};
    report(started, answers, 2);
    return 0;
}
