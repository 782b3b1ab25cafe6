#include "data/numerals.h"

#include <float.h>
#include <stdint.h>
#include <stdlib.h>

enum {
    KEPT_DIGITS = 770, // more than any midpoint between two doubles has
    EXPONENT_SIZE = sizeof "e-9999",
    GROUP_SIZE = 3,
};

// digits * 10^exponent
typedef struct {
    char digits[KEPT_DIGITS + 1 + EXPONENT_SIZE];
    size_t count;
    long long exponent;
} decimal;

static void add_digit(decimal *number, char digit) {
    if (number->count == 0 && digit == '0') {
        return;
    }
    if (number->count <= KEPT_DIGITS) {
        number->digits[number->count++] = digit;
        return;
    }
    // Rounding depends only on whether the rest is zero.
    number->exponent++;
    if (digit != '0') {
        number->digits[KEPT_DIGITS] = digit;
    }
}

static size_t take_digits(gest_span *text, decimal *number) {
    gest_span rest = *text;
    for (; gest_span_starts_with_digit(rest); rest.at++) {
        add_digit(number, *rest.at);
    }
    const size_t count = (size_t)(rest.at - text->at);
    *text = rest;
    return count;
}

// Returns whether it is a minus: a hyphen, U+2212 or an en dash.
static bool take_sign(gest_span *text) {
    if (gest_span_take(text, "+")) {
        return false;
    }
    return gest_span_take(text, "-") || gest_span_take(text, "\xE2\x88\x92") ||
           gest_span_take(text, "\xE2\x80\x93");
}

static bool take_group_mark(gest_span *text, char decimal_mark) {
    return gest_span_take(text, decimal_mark == '.' ? "," : ".") || gest_span_take(text, "'") ||
           gest_span_take(text, "\xE2\x80\x99") || gest_span_take_space(text);
}

static bool take_mantissa(gest_span *text, char decimal_mark, decimal *number) {
    const bool starts_with_zero = gest_span_peek(*text) == '0';
    const size_t leading = take_digits(text, number);
    const bool may_group = leading > 0 && leading <= GROUP_SIZE && !starts_with_zero;
    while (may_group && take_group_mark(text, decimal_mark)) {
        if (take_digits(text, number) != GROUP_SIZE) {
            return false;
        }
        // Nobody groups thousands before an exponent, so 1.234e5 has a decimal point.
        if (gest_span_peek(*text) == 'e' || gest_span_peek(*text) == 'E') {
            return false;
        }
    }
    size_t decimals = 0;
    if (gest_span_peek(*text) == decimal_mark) {
        text->at++;
        decimals = take_digits(text, number);
        number->exponent -= (long long)decimals;
    }
    return leading + decimals > 0;
}

static bool take_exponent(gest_span *text, decimal *number) {
    if (!gest_span_take(text, "e") && !gest_span_take(text, "E")) {
        return true;
    }
    const bool is_negative = take_sign(text);
    const bool has_digits = gest_span_starts_with_digit(*text);
    long long exponent = 0;
    for (; gest_span_starts_with_digit(*text); text->at++) {
        if (exponent < INT32_MAX) {
            exponent = exponent * 10 + (*text->at - '0');
        }
    }
    number->exponent += is_negative ? -exponent : exponent;
    return has_digits;
}

// Without a decimal mark, strtod reads alike in every locale. snprintf would double the cost.
static double convert_in_library(decimal *number) {
    enum { LARGEST_EXPONENT = 9999 }; // far beyond the range of a double, whatever the digits
    const long long size = llabs(number->exponent);
    const int exponent = size < LARGEST_EXPONENT ? (int)size : LARGEST_EXPONENT;
    char *out = number->digits + number->count;
    *out++ = 'e';
    *out++ = number->exponent < 0 ? '-' : '+';
    for (int place = 1000; place > 0; place /= 10) {
        *out++ = (char)('0' + exponent / place % 10);
    }
    *out = '\0';
    return strtod(number->digits, NULL);
}

static double to_double(decimal *number) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    const size_t power = (size_t)llabs(number->exponent);
    if (number->count == 0) {
        return 0;
    }
    if (number->count > DBL_DIG || power >= sizeof powers / sizeof *powers) {
        return convert_in_library(number);
    }
    // Both operands are exact, so the result is rounded only once.
    int64_t whole = 0;
    for (size_t index = 0; index < number->count; index++) {
        whole = whole * 10 + (number->digits[index] - '0');
    }
    return number->exponent < 0 ? (double)whole / powers[power] : (double)whole * powers[power];
}

// Keeps a number within the quick path of to_double. Large ones stay whole, since they may overflow.
static void shorten(decimal *number) {
    if (number->count > DBL_DIG && number->exponent < 0 && number->count < DBL_MAX_10_EXP) {
        number->exponent += (long long)number->count - DBL_DIG;
        number->count = DBL_DIG;
    }
}

typedef enum { EXACT, ESTIMATED } precision;

static bool parse(gest_span text, char decimal_mark, precision wanted, double *value) {
    decimal number; // clearing the digits would cost more than reading them
    number.count = 0;
    number.exponent = 0;
    const bool is_negative = take_sign(&text);
    if (!take_mantissa(&text, decimal_mark, &number) || !take_exponent(&text, &number) ||
        !gest_span_is_empty(text)) {
        return false;
    }
    if (wanted == ESTIMATED) {
        shorten(&number);
    }
    *value = is_negative ? -to_double(&number) : to_double(&number);
    return true;
}

bool gest_parse_numeral(gest_span text, char decimal_mark, double *value) {
    return parse(text, decimal_mark, EXACT, value);
}

bool gest_estimate_numeral(gest_span text, char decimal_mark, double *value) {
    return parse(text, decimal_mark, ESTIMATED, value);
}
