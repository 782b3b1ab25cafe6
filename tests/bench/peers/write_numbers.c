// Writes a million doubles by Gest's formatter or by printf, and counts those that read back exactly.
#include "io/number.h"
#include "peer.h"
#include "xoshiro.h"

#include <string.h>

enum { NUMBERS = 1000000 };

typedef size_t Formatter(double value, char text[GEST_NUMBER_SIZE]);

static size_t format_by_printf(double value, char text[GEST_NUMBER_SIZE]) {
    return (size_t)snprintf(text, GEST_NUMBER_SIZE, "%.17g", value);
}

// Like a trajectory's: of either sign and a few magnitudes, and with all their digits.
static void fill_values(double *values) {
    Generator generator = seeded_generator();
    for (size_t index = 0; index < NUMBERS; index++) {
        values[index] = draw_exponential(&generator, 10) - draw_exponential(&generator, 10);
    }
}

static void write_all(Formatter *format, const double *values, char *text) {
    for (size_t index = 0; index < NUMBERS; index++) {
        text += format(values[index], text);
        *text++ = '\n';
    }
    *text = '\0';
}

static double count_exact(const double *values, char *text) {
    double exact = 0;
    for (size_t index = 0; index < NUMBERS; index++) {
        exact += strtod(text, &text) == values[index];
    }
    return exact;
}

int main(int count, char **arguments) {
    static double values[NUMBERS];
    static char text[NUMBERS * GEST_NUMBER_SIZE];
    require(count == 2, "usage: write_numbers gest|printf");
    Formatter *format = strcmp(arguments[1], "gest") == 0 ? gest_format_number : format_by_printf;
    fill_values(values);
    // Touches the pages now, so that their faults are not timed.
    memset(text, ' ', sizeof text);
    const double started = clock_seconds();
    write_all(format, values, text);
    const double seconds = clock_seconds() - started;
    const double exact = count_exact(values, text);
    report(clock_seconds() - seconds, &exact, 1);
    return 0;
}
