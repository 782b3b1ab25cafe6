#include "gest/internal/base/clock.h"

static bool is_nearly_whole(double x) {
    return fabs(x) < 1e15 && fabs(x - round(x)) <= 2 * DBL_EPSILON * fabs(x);
}

static bool makes_whole(double scale, double period, double from) {
    return is_nearly_whole(period * scale) && is_nearly_whole(from * scale);
}

// The denominator that a person had in mind: a power of ten, or that of a fraction such as 2/3 or 1/365.
static double denominator(double period, double from) {
    enum { MOST_DECIMALS = 12, LARGEST_NUMERATOR = 12 };
    double scale = 1;
    for (int decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
        if (makes_whole(scale, period, from)) {
            return scale;
        }
        scale *= 10;
    }
    for (int numerator = 1; numerator <= LARGEST_NUMERATOR; numerator++) {
        scale = round(numerator / period);
        if (scale > 0 && makes_whole(scale, period, from)) {
            return scale;
        }
    }
    return 0;
}

static void set_tick(gest_clock *clock, double tick) {
    clock->tick = tick;
    clock->next = gest_clock_time(clock, tick);
}

gest_clock gest_clock_periodic(double period, double from, double first_tick) {
    const double scale = denominator(period, from);
    gest_clock clock = {.period = period, .from = from, .passed = -INFINITY, .is_set = true};
    clock.origin = scale > 0 ? round(from * scale) : from;
    clock.stride = scale > 0 ? round(period * scale) : period;
    clock.scale = scale > 0 ? scale : 1;
    set_tick(&clock, first_tick);
    return clock;
}

// Moves on to the first tick that is later than `time`.
static void skip_to(gest_clock *clock, double time) {
    if (clock->next > time) {
        return;
    }
    if (clock->period == 0) {
        clock->next = INFINITY;
        return;
    }
    set_tick(clock, clock->tick + 1);
    if (clock->next <= time) {
        set_tick(clock, clock->tick + floor((time - clock->next) / clock->period));
    }
    // Bounded, because at absurd times neighbouring ticks are the same double.
    for (int nudge = 0; nudge < 4 && clock->next <= time; nudge++) {
        set_tick(clock, clock->tick + 1);
    }
}

// A clock that starts far from zero has ticks near zero that are rounded on the scale of its start.
static double clock_slack(const gest_clock *clock, double time) {
    return gest_slack(clock->period != 0 ? fabs(time) + fabs(clock->from) : time);
}

void gest_clock_catch_up(gest_clock *clock, double time) {
    skip_to(clock, time - clock_slack(clock, time) - DBL_MIN);
}

void gest_clock_pass(gest_clock *clock, double time) {
    skip_to(clock, time + clock_slack(clock, time));
    clock->passed = time;
}
