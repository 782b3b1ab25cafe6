#include "report/palette.h"

#include <math.h>
#include <stdio.h>

typedef struct {
    unsigned char red;
    unsigned char green;
    unsigned char blue;
} mixture;

// The first six are Okabe and Ito's, which colour-blind readers can tell apart.
static const mixture distinct[] = {
    {0, 114, 178},  {213, 94, 0},  {0, 158, 115},  {204, 121, 167}, {230, 159, 0}, {86, 180, 233},
    {102, 68, 170}, {140, 86, 75}, {130, 150, 30}, {170, 30, 70},   {20, 90, 90},  {120, 120, 120},
};

// Lightness rises all along, so the order survives printing in grey.
static const mixture ramp[] = {{45, 25, 105}, {35, 100, 175}, {20, 155, 145}, {120, 185, 65}, {240, 175, 30}};

enum {
    DISTINCT_COUNT = sizeof distinct / sizeof *distinct,
    RAMP_STEPS = sizeof ramp / sizeof *ramp - 1,
    LEAST_FOR_RAMP = 5,
};

static unsigned char between(unsigned char from, unsigned char to, double weight) {
    return (unsigned char)lround(from + (to - from) * weight);
}

static gest_colour blend(mixture from, mixture to, double weight) {
    gest_colour colour;
    snprintf(colour.text, sizeof colour.text, "#%02x%02x%02x", between(from.red, to.red, weight),
             between(from.green, to.green, weight), between(from.blue, to.blue, weight));
    return colour;
}

gest_colour gest_colour_distinct(size_t index) {
    return blend(distinct[index % DISTINCT_COUNT], (mixture){0}, 0);
}

gest_colour gest_colour_ordered(size_t index, size_t count) {
    if (count < LEAST_FOR_RAMP) {
        return gest_colour_distinct(index);
    }
    const double place = (double)index / (double)(count - 1) * RAMP_STEPS;
    return blend(ramp[(size_t)floor(place)], ramp[(size_t)ceil(place)], place - floor(place));
}

gest_colour gest_colour_tint(size_t index) {
    return blend(distinct[index % DISTINCT_COUNT], (mixture){255, 255, 255}, 0.5);
}

gest_colour gest_colour_ink(void) {
    return (gest_colour){"#1c2128"};
}
