// Strings in the arena.
#ifndef TEXT_H
#define TEXT_H

#include "support/vector.h"

#include <stdarg.h>
#include <string.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

// A string under construction. A zeroed one is empty.
typedef struct {
    char *bytes;
    size_t length;
    size_t capacity;
} Text;

typedef VECTOR(const char *) Strings;

void text_add_bytes(Text *text, const char *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_print(Text *text, const char *pattern, ...) PRINTF_LIKE(2);
const char *text_string(const Text *text);

const char *format(const char *pattern, ...) PRINTF_LIKE(1);
const char *format_list(const char *pattern, va_list arguments);
const char *substring(const char *start, size_t length);
// Both pass NULL on. The second takes a string from malloc, and frees it.
const char *copy_string(const char *string);
const char *move_string(char *string);

// The shortest decimal that reads back as the same double.
const char *number_text(double value);

const char *join(Strings strings, const char *separator);
// "a, b or c"
const char *join_in_prose(Strings strings, const char *conjunction);

// The place of a string in a list, or -1.
int find_string(Strings strings, const char *wanted);
// With accents composed, so that a name is the same however it was typed. What is not UTF-8 stays as it is.
const char *composed(const char *text);
// A path without its folders.
const char *file_name(const char *path);

static inline bool same(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

static inline const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

#endif
