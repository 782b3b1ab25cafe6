// Uses several libraries at once. Runs the test that its argument names, and prints only what goes wrong.
#include "Blowup.h"
#include "Decay.h"
#include "Precise.h"
#include "Timer.h"
#include "Valve.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check(bool holds, int line, const char *condition) {
    if (!holds) {
        printf("caller.c:%d: %s\n", line, condition);
        exit(1);
    }
}

#define CHECK(condition) check(condition, __LINE__, #condition)

static bool is_near(double value, double expected) {
    return fabs(value - expected) < 1e-5 * fabs(expected);
}

static bool mentions(const char *message, const char *words) {
    return strstr(message, words) != NULL;
}

// The solution of x' = source - rate*x.
static double decayed(double start, double source, double rate, double time) {
    return source / rate + (start - source / rate) * exp(-rate * time);
}

static void initial_values(void) {
    Decay_instance *decay = Decay_create();
    double x = 0;
    CHECK(!Decay_advance(decay, 1) &&
          mentions(Decay_error(decay), "models.gest:4:9: 'source' has no default"));
    CHECK(Decay_set_source(decay, 1) && Decay_get_x(decay, &x) && x == 2);
    CHECK(Decay_set_rate(decay, 3) && Decay_get_x(decay, &x) && x == 6);
    CHECK(Decay_advance(decay, 1) && Decay_get_x(decay, &x) && is_near(x, decayed(6, 1, 1.5, 1)));
    Decay_destroy(decay);
}

static void changes(void) {
    Decay_instance *decay = Decay_create();
    double x = 0;
    int64_t alarms = 0;
    CHECK(Decay_set_source(decay, 0.5) && Decay_advance(decay, 1));
    // No rule sees the source above the rate, since the two change together.
    CHECK(Decay_set_source(decay, 3) && Decay_set_rate(decay, 4) && Decay_advance(decay, 2));
    CHECK(Decay_get_x(decay, &x) && is_near(x, decayed(decayed(2, 0.5, 0.5, 1), 3, 2, 1)));
    CHECK(Decay_get_alarms(decay, &alarms) && alarms == 0);
    CHECK(Decay_set_source(decay, 5) && Decay_get_alarms(decay, &alarms) && alarms == 1);
    CHECK(Decay_set_x(decay, 7) && Decay_advance(decay, 3));
    CHECK(Decay_get_x(decay, &x) && is_near(x, decayed(7, 5, 2, 1)));
    Decay_destroy(decay);
}

static void refusals(void) {
    Decay_instance *decay = Decay_create();
    double x = 0;
    CHECK(Decay_set_source(decay, -0.5) && Decay_advance(decay, 1));
    CHECK(!Decay_get_root(decay, &x) && mentions(Decay_error(decay), "root"));
    CHECK(!Decay_set_rate(decay, NAN) && mentions(Decay_error(decay), "'rate' must be set to a finite"));
    CHECK(!Decay_advance(decay, 0.5) && !Decay_advance(decay, NAN) && !Decay_advance(decay, INFINITY));
    CHECK(!Decay_seed(decay, 2));
    CHECK(!Decay_save(decay, "no/such/folder") && mentions(Decay_error(decay), "no/such/folder"));
    CHECK(!Decay_restore(decay, "boost.csv") && mentions(Decay_error(decay), "not a Gest checkpoint"));
    CHECK(Decay_set_source(decay, 1) && Decay_advance(decay, 2));
    CHECK(Decay_get_x(decay, &x) && is_near(x, decayed(decayed(2, -0.5, 0.5, 1), 1, 0.5, 1)));
    Decay_destroy(decay);
    CHECK(!Decay_advance(NULL, 1) && !Decay_set_x(NULL, 1) && mentions(Decay_error(NULL), "no instance"));
    Decay_destroy(NULL);
}

static void failure(void) {
    Blowup_instance *blowup = Blowup_create();
    double x = 0;
    CHECK(Blowup_advance(blowup, 0.5) && Blowup_save(blowup, "half"));
    CHECK(!Blowup_advance(blowup, 2) && mentions(Blowup_error(blowup), "'x'"));
    CHECK(!Blowup_get_x(blowup, &x) && !Blowup_set_x(blowup, 1) && !Blowup_has_ended(blowup));
    CHECK(Blowup_restore(blowup, "half") && Blowup_advance(blowup, 0.75));
    CHECK(Blowup_get_x(blowup, &x) && is_near(x, 4));
    Blowup_destroy(blowup);
}

static void saving(void) {
    Decay_instance *first = Decay_create();
    Decay_instance *second = Decay_create();
    Blowup_instance *other = Blowup_create();
    double x = 0;
    CHECK(Decay_set_source(first, 1) && Decay_set_rate(first, 2) && Decay_advance(first, 1));
    CHECK(Decay_set_rate(first, 6) && Decay_save(first, "saved"));
    CHECK(Decay_set_half_rate(second, 100) && Decay_restore(second, "saved") && Decay_time(second) == 1);
    CHECK(Decay_set_source(second, 2) && Decay_advance(second, 2) && Decay_get_x(second, &x));
    CHECK(is_near(x, decayed(decayed(4, 1, 1, 1), 2, 3, 1)));
    CHECK(!Blowup_restore(other, "saved") && mentions(Blowup_error(other), "the model 'Decay'"));
    Decay_destroy(first);
    Decay_destroy(second);
    Blowup_destroy(other);
}

static void experiment(void) {
    Precise_instance *precise = Precise_create();
    double x = 0;
    CHECK(Precise_time(precise) == 10 && Precise_set_x(precise, 5) && Precise_advance(precise, 13));
    CHECK(Precise_get_x(precise, &x) && fabs(x - decayed(5, 1, 0.5, 3)) < 1e-9);
    CHECK(!Precise_advance(precise, 21) && Precise_has_ended(precise) && Precise_time(precise) == 20);
    Precise_destroy(precise);
}

static void types_and_submodels(void) {
    Valve_instance *valve = Valve_create();
    Valve_submodel_of_Valve active = Valve_Open;
    const double weights[10] = {1, 2, 3, 5, 6, 4, 7, 8, 9, 10};
    double value = 0;
    CHECK(Valve_set_weights(valve, weights) && Valve_advance(valve, 1));
    CHECK(Valve_get_active(valve, &active) && active == Valve_Shut);
    CHECK(!Valve_get_Open_passed(valve, &value) && mentions(Valve_error(valve), "not active"));
    CHECK(!Valve_set_gear(valve, (Valve_Gear)2));
    CHECK(Valve_set_is_open(valve, true) && Valve_get_flow(valve, &value) && value == 8);
    CHECK(Valve_advance(valve, 6) && Valve_set_gear(valve, Valve_high));
    CHECK(!Valve_advance(valve, 100) && Valve_has_ended(valve) && is_near(Valve_time(valve), 18));
    CHECK(Valve_get_Open_passed(valve, &value) && is_near(value, 1000) && !Valve_set_is_open(valve, false));
    Valve_destroy(valve);
}

static double last_noise(uint64_t seed, bool is_interrupted) {
    Timer_instance *timer = Timer_create();
    int64_t beats = 0;
    double noise = 0;
    CHECK(Timer_seed(timer, seed) && Timer_advance(timer, 2) && Timer_get_beats(timer, &beats) && beats == 2);
    if (is_interrupted) {
        CHECK(Timer_save(timer, "timer"));
        Timer_destroy(timer);
        timer = Timer_create();
        CHECK(Timer_restore(timer, "timer"));
    }
    CHECK(Timer_set_gap(timer, 10) && Timer_advance(timer, 13) && Timer_get_beats(timer, &beats) &&
          beats == 4);
    CHECK(Timer_advance(timer, 100) && Timer_advance(timer, 200) && !Timer_has_ended(timer));
    CHECK(Timer_get_noise(timer, &noise));
    Timer_destroy(timer);
    return noise;
}

static void events(void) {
    CHECK(last_noise(7, false) == last_noise(7, true));
    CHECK(last_noise(7, false) != last_noise(8, false));
}

static void *steer(void *argument) {
    const double rate = *(const double *)argument;
    Decay_instance *decay = Decay_create();
    double expected = 2 * rate;
    double x = 0;
    CHECK(Decay_set_rate(decay, rate));
    for (int step = 1; step <= 20000; step++) {
        const double source = 1 + step % 10;
        expected = decayed(expected, source, rate / 2, 0.125);
        CHECK(Decay_set_source(decay, source) && Decay_advance(decay, 0.125 * step));
        CHECK(Decay_get_x(decay, &x) && is_near(x, expected));
    }
    Decay_destroy(decay);
    return NULL;
}

static void threads(void) {
    enum { COUNT = 6 };
    pthread_t workers[COUNT];
    double rates[COUNT];
    for (int index = 0; index < COUNT; index++) {
        rates[index] = 1 + index;
        CHECK(pthread_create(&workers[index], NULL, steer, &rates[index]) == 0);
    }
    for (int index = 0; index < COUNT; index++) {
        pthread_join(workers[index], NULL);
    }
}

int main(int argument_count, char **arguments) {
    static const struct {
        const char *name;
        void (*run)(void);
    } tests[] = {
        {"initial_values", initial_values},
        {"changes", changes},
        {"refusals", refusals},
        {"failure", failure},
        {"saving", saving},
        {"experiment", experiment},
        {"types_and_submodels", types_and_submodels},
        {"events", events},
        {"threads", threads},
    };
    for (size_t index = 0; argument_count == 2 && index < sizeof tests / sizeof *tests; index++) {
        if (strcmp(tests[index].name, arguments[1]) == 0) {
            tests[index].run();
            return 0;
        }
    }
    return 2;
}
