#include "gest/internal/arithmetic/arithmetic.h"

#include "io/names.h"

#include <inttypes.h>

void gest_fail_overflow(gest_context *context, gest_site_id site) {
    gest_advise(context, "an integer has 64 bits; a real holds larger numbers");
    gest_fail(context, site, "integer overflow in '%s' at time " GEST_TIME_FORMAT,
              gest_subject(context, site), gest_now(context));
}

void gest_fail_division(gest_context *context, gest_site_id site) {
    gest_fail(context, site, "'%s' divides by zero at time " GEST_TIME_FORMAT, gest_subject(context, site),
              gest_now(context));
}

void gest_fail_fraction(gest_context *context, double value, gest_site_id site) {
    if (fabs(value) >= 0x1p63) {
        gest_fail_overflow(context, site);
    }
    gest_fail(context, site, "'%s' must be a whole number, but is %.16g at time " GEST_TIME_FORMAT,
              gest_subject(context, site), value, gest_now(context));
}

void gest_fail_index(gest_context *context, int64_t index, int64_t size, gest_site_id site) {
    gest_fail(context, site,
              "index %" PRId64 " is out of range 1..%" PRId64 " in '%s' at time " GEST_TIME_FORMAT, index,
              size, gest_subject(context, site), gest_now(context));
}

void gest_fail_value(gest_context *context, double value, size_t element, gest_site_id site) {
    char name[GEST_NAME_SIZE];
    gest_element_name(name, gest_subject(context, site), element);
    gest_fail(context, site, "'%s' is %s at time " GEST_TIME_FORMAT, name,
              isnan(value) ? "not a number" : "infinite", gest_now(context));
}

void gest_fail_requirement(gest_context *context, const char *requirement, double given, gest_site_id site) {
    if (isnan(given)) {
        gest_fail(context, site,
                  "'%s' needs %s, but what it is given is not a number at time " GEST_TIME_FORMAT,
                  gest_subject(context, site), requirement, gest_now(context));
    }
    gest_fail(context, site, "'%s' needs %s, but is given %.10g at time " GEST_TIME_FORMAT,
              gest_subject(context, site), requirement, given, gest_now(context));
}

int64_t gest_integer_pow(gest_context *context, int64_t base, int64_t exponent, gest_site_id site) {
    if (exponent < 0) {
        return gest_to_integer(context, pow((double)base, (double)exponent), site);
    }
    int64_t power = 1;
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1) {
            power = gest_integer_multiply(context, power, base, site);
        }
        if (exponent > 1) {
            base = gest_integer_multiply(context, base, base, site);
        }
    }
    return power;
}
