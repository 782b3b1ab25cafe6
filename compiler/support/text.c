#include "support/text.h"

#include "io/number.h"

#include <stdio.h>
#include <utf8proc.h>

void text_add_bytes(Text *text, const char *bytes, size_t length) {
    if (text->length + length >= text->capacity) {
        text->capacity = 2 * (text->length + length) + 16;
        text->bytes = memcpy(allocate(text->capacity), text_string(text), text->length);
    }
    memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_add(Text *text, const char *string) {
    text_add_bytes(text, string, strlen(string));
}

void text_print(Text *text, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    text_add(text, format_list(pattern, arguments));
    va_end(arguments);
}

const char *text_string(const Text *text) {
    return text->bytes != NULL ? text->bytes : "";
}

const char *format_list(const char *pattern, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const size_t size = (size_t)vsnprintf(NULL, 0, pattern, again) + 1;
    va_end(again);
    char *string = allocate(size);
    vsnprintf(string, size, pattern, arguments);
    return string;
}

const char *format(const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const char *string = format_list(pattern, arguments);
    va_end(arguments);
    return string;
}

const char *substring(const char *start, size_t length) {
    return memcpy(allocate(length + 1), start, length);
}

const char *copy_string(const char *string) {
    return string != NULL ? duplicate(string, strlen(string) + 1) : NULL;
}

const char *move_string(char *string) {
    return string != NULL ? move_to_arena(string, strlen(string) + 1) : NULL;
}

const char *number_text(double value) {
    char *text = allocate(GEST_NUMBER_SIZE);
    gest_format_number(value, text);
    return text;
}

const char *join(Strings strings, const char *separator) {
    Text text = {0};
    for (size_t index = 0; index < strings.count; index++) {
        text_add(&text, index > 0 ? separator : "");
        text_add(&text, strings.items[index]);
    }
    return text_string(&text);
}

const char *join_in_prose(Strings strings, const char *conjunction) {
    if (strings.count < 2) {
        return join(strings, "");
    }
    const char *last = strings.items[--strings.count];
    return format("%s %s %s", join(strings, ", "), conjunction, last);
}

int find_string(Strings strings, const char *wanted) {
    for (size_t index = 0; index < strings.count; index++) {
        if (same(strings.items[index], wanted)) {
            return (int)index;
        }
    }
    return -1;
}

const char *composed(const char *text) {
    const char *normal = move_string((char *)utf8proc_NFC((const utf8proc_uint8_t *)text));
    return normal != NULL ? normal : copy_string(text);
}

const char *file_name(const char *path) {
    const char *last_slash = strrchr(path, '/');
    return last_slash != NULL ? last_slash + 1 : path;
}
