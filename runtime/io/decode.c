#include "io/decode.h"

#include "io/utf8.h"

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD };

typedef struct {
    const unsigned char *at;
    const unsigned char *end;
    bool is_big_endian;
} byte_reader;

// Each of these takes one character from the reader.
static uint32_t next_windows_1252(byte_reader *reader) {
    // Where it differs from Latin-1, from the Unicode Consortium's CP1252.TXT.
    static const uint16_t from_0x80[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178,
    };
    const unsigned char byte = *reader->at++;
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

// A byte that starts no valid sequence is Windows-1252, so files pasted together from both read rightly.
static uint32_t next_utf8(byte_reader *reader) {
    uint32_t character = 0;
    const size_t length = gest_read_utf8(reader->at, (size_t)(reader->end - reader->at), &character);
    reader->at += length;
    return length > 0 ? character : next_windows_1252(reader);
}

static uint32_t next_unit(byte_reader *reader) {
    if (reader->end - reader->at < 2) {
        reader->at = reader->end;
        return REPLACEMENT;
    }
    reader->at += 2;
    return reader->is_big_endian ? (uint32_t)reader->at[-2] << 8 | reader->at[-1]
                                 : (uint32_t)reader->at[-1] << 8 | reader->at[-2];
}

static uint32_t next_utf16(byte_reader *reader) {
    const uint32_t first = next_unit(reader);
    if (first < 0xD800 || first >= 0xE000) {
        return first;
    }
    const uint32_t second = next_unit(reader);
    const bool is_pair = first < 0xDC00 && second >= 0xDC00 && second < 0xE000;
    return is_pair ? 0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00) : REPLACEMENT;
}

static char *put_utf8(char *out, uint32_t character) {
    const int following = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    *out++ = (char)(following == 0 ? character : (0xFF80U >> following) | character >> (6 * following));
    for (int index = following - 1; index >= 0; index--) {
        *out++ = (char)(0x80 | (character >> (6 * index) & 0x3F));
    }
    return out;
}

// Text in the other encodings has no zero bytes; in UTF-16 every ASCII character has one, on the same side.
static bool is_utf16(const unsigned char *bytes, size_t length, bool *is_big_endian) {
    if (length >= 2 && (memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0)) {
        *is_big_endian = bytes[0] == 0xFE;
        return true;
    }
    if (length == 0 || memchr(bytes, 0, length) == NULL) {
        return false;
    }
    size_t zeros[2] = {0, 0};
    for (size_t index = 0; index < length; index++) {
        zeros[index % 2] += bytes[index] == 0;
    }
    *is_big_endian = zeros[0] > zeros[1];
    return zeros[!*is_big_endian] > length / 8;
}

char *gest_decode_text(const unsigned char *bytes, size_t length) {
    byte_reader reader = {bytes, bytes + length, false};
    uint32_t (*next)(byte_reader *) = is_utf16(bytes, length, &reader.is_big_endian) ? next_utf16 : next_utf8;
    char *text = malloc(3 * length + 1);
    char *out = text;
    uint32_t previous = 0;
    while (text != NULL && reader.at < reader.end) {
        if (next == next_utf8 && *reader.at >= ' ' && *reader.at < 0x80) {
            previous = *reader.at++;
            *out++ = (char)previous;
            continue;
        }
        const uint32_t character = next(&reader);
        const bool is_end_of_file_mark = character == 0x1A && reader.at == reader.end;
        if (character == 0) {
            free(text);
            errno = EILSEQ;
            return NULL;
        }
        if (character != BYTE_ORDER_MARK && !is_end_of_file_mark &&
            !(character == '\n' && previous == '\r')) {
            out = put_utf8(out, character == '\r' ? '\n' : character);
        }
        previous = character;
    }
    if (text != NULL) {
        *out = '\0';
    }
    return text;
}

// Reads to the end without asking the size, so that a pipe will do.
static unsigned char *read_bytes(FILE *file, size_t largest, size_t *length) {
    unsigned char *bytes = NULL;
    for (size_t capacity = 1 << 16; *length <= largest; capacity *= 2) {
        unsigned char *larger = realloc(bytes, capacity);
        if (larger == NULL) {
            break;
        }
        bytes = larger;
        *length += fread(bytes + *length, 1, capacity - *length, file);
        if (ferror(file)) {
            break;
        }
        if (*length < capacity && *length <= largest) {
            return bytes;
        }
    }
    const int error = *length > largest ? EFBIG : errno;
    free(bytes);
    errno = error;
    return NULL;
}

char *gest_read_text(const char *path, size_t largest) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return NULL;
    }
    size_t length = 0;
    unsigned char *bytes = read_bytes(file, largest, &length);
    char *text = bytes != NULL ? gest_decode_text(bytes, length) : NULL;
    const int error = errno;
    free(bytes);
    fclose(file);
    errno = error;
    return text;
}

const char *gest_read_failure(int error) {
    switch (error) {
    case ENOENT:
        return "there is no such file";
    case EISDIR:
        return "it is a folder";
    case EFBIG:
        return "it is too large";
    case EILSEQ:
        return "it is not a text file";
    default:
        return strerror(error);
    }
}
