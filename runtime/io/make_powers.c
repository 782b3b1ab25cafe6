// Prints powers_of_ten.inc, the table that number.c includes. An entry is the leading 126 bits of a power of
// ten, plus one: Schubfach's proof needs an overestimate even where the power is exact.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { LEAST_POWER = -292, GREATEST_POWER = 324, ENTRY_BITS = 126 };

// Fixed point, with room for 10^324 above the point and for 126 bits of 10^-292 below it.
enum { LIMB_BITS = 32, LIMB_COUNT = 80, UNIT_LIMB = 40 };

typedef struct {
    uint32_t limbs[LIMB_COUNT]; // least significant first
} big_number;

static void multiply_by_ten(big_number *number) {
    uint64_t carry = 0;
    for (int index = 0; index < LIMB_COUNT; index++) {
        uint64_t product = (uint64_t)number->limbs[index] * 10 + carry;
        number->limbs[index] = (uint32_t)product;
        carry = product >> LIMB_BITS;
    }
}

// Truncating at every division gives the same as truncating once at the end.
static void divide_by_ten(big_number *number) {
    uint64_t remainder = 0;
    for (int index = LIMB_COUNT - 1; index >= 0; index--) {
        uint64_t dividend = remainder << LIMB_BITS | number->limbs[index];
        number->limbs[index] = (uint32_t)(dividend / 10);
        remainder = dividend % 10;
    }
}

static big_number power_of_ten(int exponent) {
    big_number power = {.limbs[UNIT_LIMB] = 1};
    for (int count = 0; count < exponent; count++) {
        multiply_by_ten(&power);
    }
    for (int count = 0; count < -exponent; count++) {
        divide_by_ten(&power);
    }
    return power;
}

static uint64_t bit_at(const big_number *number, int place) {
    return number->limbs[place / LIMB_BITS] >> (place % LIMB_BITS) & 1;
}

static void print_entry(int exponent) {
    big_number power = power_of_ten(exponent);
    int leading = LIMB_COUNT * LIMB_BITS - 1;
    while (!bit_at(&power, leading)) {
        leading--;
    }

    uint64_t high = 0;
    uint64_t low = 0;
    for (int count = 0; count < ENTRY_BITS; count++) {
        high = high << 1 | low >> 63;
        low = low << 1 | bit_at(&power, leading - count);
    }
    low++;
    if (low == 0) {
        high++;
    }
    printf("    {0x%016" PRIx64 ", 0x%016" PRIx64 "}, // 1e%d\n", high, low, exponent);
}

int main(void) {
    printf("// Printed by make_powers.c.\n");
    printf("enum { LEAST_POWER = %d };\n", LEAST_POWER);
    printf("static const double_word powers_of_ten[] = {\n");
    for (int exponent = LEAST_POWER; exponent <= GREATEST_POWER; exponent++) {
        print_entry(exponent);
    }
    printf("};\n");
    return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
