#include "io/ticks.h"

#include "io/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// gest_format_number gives anything smaller an exponent.
enum { LEAST_PLAIN_EXPONENT = -5 };

// The bounds also keep a step from underflowing and its multiples exact.
bool gest_ticks_is_flat(double low, double high) {
    return high - low <= fmax(1e-13 * fmax(fabs(low), fabs(high)), 1e-300);
}

gest_tick_step gest_ticks_finest(double low, double high) {
    double half_span = high / 2 - low / 2; // the whole span may overflow
    return (gest_tick_step){1, (int)floor(log10(half_span)) - 1};
}

gest_tick_step gest_ticks_coarser(gest_tick_step step) {
    if (step.digit == 5) {
        return (gest_tick_step){1, step.exponent + 1};
    }
    return (gest_tick_step){step.digit == 1 ? 2 : 5, step.exponent};
}

double gest_ticks_value(gest_tick_step step, int64_t multiple) {
    // Multiplying would round twice, and make 3 steps of 0.1 into 0.30000000000000004.
    char text[2 * GEST_NUMBER_SIZE];
    snprintf(text, sizeof text, "%" PRId64 "e%d", multiple * step.digit, step.exponent);
    return strtod(text, NULL);
}

static void pad_decimals(gest_label *label, int decimal_count) {
    int point = (int)strcspn(label->text, ".");
    label->text[point] = '.';
    if (point == label->width) {
        label->width++;
    }
    while (label->width <= point + decimal_count) {
        label->text[label->width++] = '0';
    }
    label->text[label->width] = '\0';
}

gest_label gest_ticks_label(gest_tick_step step, int64_t multiple) {
    gest_label label;
    label.width = (int)gest_format_number(gest_ticks_value(step, multiple), label.text);
    bool plain = !strchr(label.text, 'e') && (multiple != 0 || step.exponent >= LEAST_PLAIN_EXPONENT);
    if (step.exponent < 0 && plain) {
        pad_decimals(&label, -step.exponent);
    }
    return label;
}
