#include "data/cells.h"

#include "data/numerals.h"

#include <math.h>
#include <string.h>

bool gest_data_read_number(gest_span cell, double readings[2]) {
    readings[GEST_DECIMAL_POINT] = NAN;
    readings[GEST_DECIMAL_COMMA] = NAN;
    const bool takes_point = gest_estimate_numeral(cell, '.', &readings[GEST_DECIMAL_POINT]);
    const size_t length = gest_span_length(cell);
    if (memchr(cell.at, '.', length) == NULL && memchr(cell.at, ',', length) == NULL) {
        readings[GEST_DECIMAL_COMMA] = readings[GEST_DECIMAL_POINT];
        return takes_point;
    }
    const bool takes_comma = gest_estimate_numeral(cell, ',', &readings[GEST_DECIMAL_COMMA]);
    return takes_point || takes_comma;
}

bool gest_data_is_number(gest_span cell) {
    double readings[2];
    return gest_data_read_number(cell, readings);
}

bool gest_data_is_missing(gest_span cell) {
    static const char *const spellings[] = {
        "",     "na",  "n/a",  "n.a.", "#n/a",         "#nv",          "<na>", "nan",
        "-nan", "nat", "null", "none", "missing",      "\\N",          "-",    "--",
        "---",  ".",   "..",   "?",    "\xE2\x80\x93", "\xE2\x80\x94", NULL};
    return !gest_span_has_digit(cell) && gest_span_resembles_any(cell, spellings);
}

static bool are_truth_values(const char *const *names) {
    return names[0] != NULL && strcmp(names[0], "false") == 0 && names[1] != NULL &&
           strcmp(names[1], "true") == 0 && names[2] == NULL;
}

static bool find_truth_value(gest_span cell, size_t *place) {
    static const char *const spellings[2][7] = {
        {"no", "n", "f", "off", "falsch", "faux", NULL},
        {"yes", "y", "t", "on", "wahr", "vrai", NULL},
    };
    double readings[2];
    gest_data_read_number(cell, readings);
    for (*place = 0; *place < 2; (*place)++) {
        if (readings[GEST_DECIMAL_POINT] == (double)*place ||
            readings[GEST_DECIMAL_COMMA] == (double)*place ||
            gest_span_resembles_any(cell, spellings[*place])) {
            return true;
        }
    }
    return false;
}

bool gest_data_find_name(gest_span cell, const char *const *names, size_t *place) {
    size_t loose_matches = 0;
    for (size_t index = 0; names[index] != NULL; index++) {
        if (gest_span_equals(cell, names[index])) {
            *place = index;
            return true;
        }
        if (gest_span_resembles(cell, names[index])) {
            *place = index;
            loose_matches++;
        }
    }
    return loose_matches == 1 || (are_truth_values(names) && find_truth_value(cell, place));
}
