#include "io/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *gest_buffer_reserve(gest_buffer *buffer, size_t size) {
    if (buffer->capacity - buffer->length <= size && !buffer->has_failed) {
        const size_t capacity = 2 * (buffer->length + size) + 64;
        char *moved = realloc(buffer->bytes, capacity);
        buffer->has_failed = moved == NULL;
        buffer->bytes = moved != NULL ? moved : buffer->bytes;
        buffer->capacity = moved != NULL ? capacity : buffer->capacity;
    }
    return buffer->has_failed ? NULL : buffer->bytes + buffer->length;
}

void gest_buffer_add(gest_buffer *buffer, const void *bytes, size_t size) {
    char *room = gest_buffer_reserve(buffer, size);
    if (room != NULL && size > 0) {
        memcpy(room, bytes, size);
        buffer->length += size;
    }
}

void gest_buffer_print(gest_buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *room = gest_buffer_reserve(buffer, size + 1);
    if (room != NULL) {
        va_start(arguments, format);
        vsnprintf(room, size + 1, format, arguments);
        va_end(arguments);
        buffer->length += size;
    }
}

const char *gest_buffer_text(gest_buffer *buffer) {
    char *end = gest_buffer_reserve(buffer, 1);
    if (end == NULL) {
        return "";
    }
    *end = '\0';
    return buffer->bytes;
}

void gest_buffer_free(gest_buffer *buffer) {
    free(buffer->bytes);
    *buffer = (gest_buffer){0};
}
