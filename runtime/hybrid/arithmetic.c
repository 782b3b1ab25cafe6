#include "gest/internal/hybrid/generated.h"

#include "hybrid/failure.h"
#include "io/names.h"

#include <inttypes.h>

void gest_fail_overflow(gest_run *run, gest_site_id site) {
    gest_advise(run, "an integer has 64 bits; a real holds larger numbers");
    gest_fail(run, site, "integer overflow in '%s' at time " GEST_TIME_FORMAT, gest_subject(run, site),
              run->time);
}

void gest_fail_division(gest_run *run, gest_site_id site) {
    gest_fail(run, site, "'%s' divides by zero at time " GEST_TIME_FORMAT, gest_subject(run, site),
              run->time);
}

void gest_fail_fraction(gest_run *run, double value, gest_site_id site) {
    if (fabs(value) >= 0x1p63) {
        gest_fail_overflow(run, site);
    }
    gest_fail(run, site, "'%s' must be a whole number, but is %.16g at time " GEST_TIME_FORMAT,
              gest_subject(run, site), value, run->time);
}

void gest_fail_index(gest_run *run, int64_t index, int64_t size, gest_site_id site) {
    gest_fail(run, site, "index %" PRId64 " is out of range 1..%" PRId64 " in '%s' at time " GEST_TIME_FORMAT,
              index, size, gest_subject(run, site), run->time);
}

void gest_fail_value(gest_run *run, double value, size_t element, gest_site_id site) {
    char name[GEST_NAME_SIZE];
    gest_element_name(name, gest_subject(run, site), element);
    gest_fail(run, site, "'%s' is %s at time " GEST_TIME_FORMAT, name,
              isnan(value) ? "not a number" : "infinite", run->time);
}

void gest_review_turns(gest_run *run, gest_site_id site) {
    if (run->turns_counted_from == run->time) {
        gest_fail(run, site, "this loop has turned %d times at time " GEST_TIME_FORMAT " and shows no end",
                  GEST_MOST_TURNS, run->time);
    }
    run->turns_counted_from = run->time;
    run->turns = 0;
}

int64_t gest_integer_pow(gest_run *run, int64_t base, int64_t exponent, gest_site_id site) {
    if (exponent < 0) {
        return gest_to_integer(run, pow((double)base, (double)exponent), site);
    }
    int64_t power = 1;
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1) {
            power = gest_integer_multiply(run, power, base, site);
        }
        if (exponent > 1) {
            base = gest_integer_multiply(run, base, base, site);
        }
    }
    return power;
}
