#include "io/utf8.h"

#include <stdbool.h>

size_t gest_read_utf8(const unsigned char *bytes, size_t available, uint32_t *character) {
    static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const unsigned char lead = bytes[0];
    const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (lead < 0xC0 || lead >= 0xF8 || length > available) {
        return 0;
    }
    uint32_t code = lead & (0x7FU >> length);
    for (size_t index = 1; index < length; index++) {
        if ((bytes[index] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (bytes[index] & 0x3FU);
    }
    const bool is_surrogate = code >= 0xD800 && code < 0xE000;
    *character = code;
    return code < least[length] || code > 0x10FFFF || is_surrogate ? 0 : length;
}
