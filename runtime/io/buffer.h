// Bytes that grow. If memory runs out the buffer stops growing and remembers it, so callers check once.
#ifndef GEST_BUFFER_H
#define GEST_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char *bytes;
    size_t length;
    size_t capacity;
    bool has_failed;
} gest_buffer;

// Returns room for `size` more bytes, which the caller fills and then adds to the length; or NULL.
char *gest_buffer_reserve(gest_buffer *buffer, size_t size);
void gest_buffer_add(gest_buffer *buffer, const void *bytes, size_t size);
void gest_buffer_print(gest_buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
// The contents as a string.
const char *gest_buffer_text(gest_buffer *buffer);
void gest_buffer_free(gest_buffer *buffer);

#endif
