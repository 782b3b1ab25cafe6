// The method is Raffaello Giulietti's, from "The Schubfach way to render doubles". The reals that round to a
// double form an interval. Scaled by a power of ten to a width from 1 to below 10, it holds at least one
// integer and at most one multiple of ten, so there are only four candidates to try.
#include "io/number.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { FRACTION_BITS = 52, LEAST_BINARY_EXPONENT = -1074, MOST_DIGITS = 17 };
enum { LEAST_PLAIN_EXPONENT = -5, GREATEST_PLAIN_EXPONENT = 15 };

typedef struct {
    uint64_t high;
    uint64_t low;
} double_word;

// significand * radix^exponent
typedef struct {
    uint64_t significand;
    int exponent;
} floating;

// Defines LEAST_POWER and powers_of_ten; make_powers.c prints it.
#include "powers_of_ten.inc"

static double_word multiply(uint64_t left, uint64_t right) {
#ifdef __SIZEOF_INT128__
    __uint128_t product = (__uint128_t)left * right;
    return (double_word){(uint64_t)(product >> 64), (uint64_t)product};
#else
    uint64_t lowest = (left & UINT32_MAX) * (right & UINT32_MAX);
    uint64_t first_cross = (left >> 32) * (right & UINT32_MAX) + (lowest >> 32);
    uint64_t second_cross = (left & UINT32_MAX) * (right >> 32) + (first_cross & UINT32_MAX);
    uint64_t high = (left >> 32) * (right >> 32) + (first_cross >> 32) + (second_cross >> 32);
    return (double_word){high, left * right};
#endif
}

// power * factor / 2^127, made odd when inexact so that it compares with even numbers as the exact quotient
// does. The product's lowest word holds only the table's rounding error, and is ignored.
static uint64_t scale_to_odd(double_word power, uint64_t factor) {
    double_word upper = multiply(power.high, factor);
    uint64_t middle = upper.low + multiply(power.low, factor).high;
    uint64_t top = upper.high + (middle < upper.low);
    bool inexact = middle << 1 != 0;
    return top << 1 | middle >> 63 | inexact;
}

// The logarithms below are in fixed point, precise enough for every exponent of a double.
static int floor_of_fixed(int64_t fixed) {
    const int64_t one = INT64_C(1) << 32;
    const int64_t bias = 2048; // division floors only what is not negative
    return (int)((fixed + bias * one) / one - bias);
}

// floor(log10(2^exponent)), or of three quarters of that power.
static int decimal_exponent_of(int exponent, bool three_quarters) {
    const int64_t log10_of_two = 1292913986;
    const int64_t log10_of_three_quarters = -536607788;
    return floor_of_fixed(exponent * log10_of_two + (three_quarters ? log10_of_three_quarters : 0));
}

// floor(log2(10^exponent))
static int binary_exponent_of(int exponent) {
    const int64_t log2_of_ten = 14267572527;
    return floor_of_fixed(exponent * log2_of_ten);
}

static floating decode(double magnitude) {
    const uint64_t hidden_bit = UINT64_C(1) << FRACTION_BITS;
    uint64_t bits;
    memcpy(&bits, &magnitude, sizeof bits);
    int biased_exponent = (int)(bits >> FRACTION_BITS);
    if (biased_exponent == 0) {
        return (floating){bits, LEAST_BINARY_EXPONENT};
    }
    return (floating){hidden_bit | (bits & (hidden_bit - 1)), LEAST_BINARY_EXPONENT + biased_exponent - 1};
}

// The best integer near `middle` from `lower` to `upper` inclusive. All three count quarters.
static uint64_t choose_integer(uint64_t lower, uint64_t middle, uint64_t upper) {
    uint64_t below = middle / 4;
    uint64_t ten_below = below / 10 * 10;
    if (lower <= 4 * ten_below) {
        return ten_below;
    }
    if (4 * (ten_below + 10) <= upper) {
        return ten_below + 10;
    }

    bool below_fits = lower <= 4 * below;
    bool above_fits = 4 * (below + 1) <= upper;
    uint64_t halfway = 4 * below + 2;
    bool above_is_nearer = middle + (below & 1) > halfway; // a tie goes to the even one
    return below + (!below_fits || (above_fits && above_is_nearer));
}

static floating shortest_decimal(floating binary) {
    // Below a power of two the doubles are twice as dense.
    bool lopsided =
        binary.significand == UINT64_C(1) << FRACTION_BITS && binary.exponent > LEAST_BINARY_EXPONENT;
    int exponent = decimal_exponent_of(binary.exponent, lopsided);
    double_word power = powers_of_ten[-exponent - LEAST_POWER];
    int shift = binary.exponent + binary_exponent_of(-exponent) + 2;

    // Reading rounds ties to even, so the ends of an odd significand's interval belong to its neighbours.
    uint64_t excluded = binary.significand & 1;
    uint64_t quarters = 4 * binary.significand;
    uint64_t lower = scale_to_odd(power, (quarters - (lopsided ? 1 : 2)) << shift) + excluded;
    uint64_t middle = scale_to_odd(power, quarters << shift);
    uint64_t upper = scale_to_odd(power, (quarters + 2) << shift) - excluded;
    return (floating){choose_integer(lower, middle, upper), exponent};
}

static void write_two_digits(char *text, uint32_t value) {
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    memcpy(text, pairs + 2 * (size_t)value, 2);
}

static void write_eight_digits(char *text, uint32_t value) {
    uint32_t upper = value / 10000;
    uint32_t lower = value % 10000;
    write_two_digits(text, upper / 100);
    write_two_digits(text + 2, upper % 100);
    write_two_digits(text + 4, lower / 100);
    write_two_digits(text + 6, lower % 100);
}

static void write_padded_digits(char text[MOST_DIGITS], uint64_t value) {
    const uint32_t eight_digits = 100000000;
    uint32_t upper = (uint32_t)(value / eight_digits);
    text[0] = (char)('0' + upper / eight_digits);
    write_eight_digits(text + 1, upper % eight_digits);
    write_eight_digits(text + 9, (uint32_t)(value % eight_digits));
}

// The functions from here on return the end of what they wrote.
static char *append(char *text, const char *source, int count) {
    memcpy(text, source, (size_t)count);
    return text + count;
}

static char *append_zeros(char *text, int count) {
    memset(text, '0', (size_t)count);
    return text + count;
}

// `whole_count` digits go before the point; it may be negative, or more than there are.
static char *append_plain(char *text, const char *digits, int count, int whole_count) {
    if (whole_count <= 0) {
        text = append(text, "0.", 2);
        text = append_zeros(text, -whole_count);
        return append(text, digits, count);
    }
    if (whole_count >= count) {
        text = append(text, digits, count);
        return append_zeros(text, whole_count - count);
    }
    text = append(text, digits, whole_count);
    *text++ = '.';
    return append(text, digits + whole_count, count - whole_count);
}

static char *append_exponent(char *text, int exponent) {
    *text++ = 'e';
    if (exponent < 0) {
        *text++ = '-';
        exponent = -exponent;
    }
    if (exponent >= 100) {
        *text++ = (char)('0' + exponent / 100);
    }
    if (exponent >= 10) {
        *text++ = (char)('0' + exponent / 10 % 10);
    }
    *text++ = (char)('0' + exponent % 10);
    return text;
}

static char *append_decimal(char *text, floating decimal) {
    char padded[MOST_DIGITS];
    write_padded_digits(padded, decimal.significand);
    const char *digits = padded;
    int count = MOST_DIGITS;
    while (*digits == '0') {
        digits++;
        count--;
    }
    int leading_exponent = decimal.exponent + count - 1;
    while (digits[count - 1] == '0') {
        count--;
    }

    if (leading_exponent >= LEAST_PLAIN_EXPONENT && leading_exponent <= GREATEST_PLAIN_EXPONENT) {
        return append_plain(text, digits, count, leading_exponent + 1);
    }
    text = append_plain(text, digits, count, 1);
    return append_exponent(text, leading_exponent);
}

static char *append_magnitude(char *text, double magnitude) {
    if (isnan(magnitude)) {
        return append(text, "nan", 3);
    }
    if (isinf(magnitude)) {
        return append(text, "inf", 3);
    }
    if (magnitude == 0) {
        return append(text, "0", 1);
    }
    return append_decimal(text, shortest_decimal(decode(magnitude)));
}

size_t gest_format_number(double value, char text[GEST_NUMBER_SIZE]) {
    // Signs are hard to predict, so the minus is always written, and overwritten if unwanted.
    text[0] = '-';
    char *end = append_magnitude(text + (value < 0), fabs(value));
    *end = '\0';
    return (size_t)(end - text);
}
