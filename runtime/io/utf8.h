// Reads one character of UTF-8.
#ifndef GEST_IO_UTF8_H
#define GEST_IO_UTF8_H

#include <stddef.h>
#include <stdint.h>

// Returns the length of the valid sequence of two to four bytes that starts here, or 0 if there is none. It
// reads no more than `available` bytes, and none after a NUL.
size_t gest_read_utf8(const unsigned char *bytes, size_t available, uint32_t *character);

#endif
