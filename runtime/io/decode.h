// Reads text files as editors and spreadsheets save them.
#ifndef GEST_DECODE_H
#define GEST_DECODE_H

#include <stddef.h>

// Returns the file as UTF-8 with plain line feeds, for the caller to free. It takes UTF-8 and UTF-16, with
// or without a byte-order mark, and otherwise Windows-1252. On failure it returns NULL and sets errno:
// EFBIG if the file has more than `largest` bytes, EILSEQ if it is not text.
char *gest_read_text(const char *path, size_t largest);

// The same for bytes in memory.
char *gest_decode_text(const unsigned char *bytes, size_t length);

// Why gest_read_text failed, in a user's words.
const char *gest_read_failure(int error);

#endif
