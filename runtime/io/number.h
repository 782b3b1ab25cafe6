// Doubles as text that reads back exactly, the same in every locale.
#ifndef GEST_IO_NUMBER_H
#define GEST_IO_NUMBER_H

#include <stddef.h>

enum { GEST_NUMBER_SIZE = 32 };

// Writes the shortest decimal that reads back as `value`, and of several such the closest. Returns its
// length; a NUL follows it. Magnitudes from 1e-5 to below 1e16 are plain (3, -2.5, 0.00001) and the rest have
// an exponent (1e-7, 1.5e21). Both zeros are 0, and the other special values are inf, -inf and nan.
size_t gest_format_number(double value, char text[GEST_NUMBER_SIZE]);

#endif
