#include "io/label.h"

#include "io/number.h"
#include "io/utf8.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char ellipsis[] = "…";

typedef struct {
    uint32_t first;
    uint32_t last;
} code_range;

// wcwidth needs a UTF-8 locale, which the host program may not have chosen. These are the combining marks of
// the commoner scripts, and the main blocks that Unicode calls East Asian Wide or Fullwidth.
static const code_range zero_width[] = {
    {0x0300, 0x036F}, {0x0483, 0x0489}, {0x0591, 0x05BD}, {0x0610, 0x061A}, {0x064B, 0x065F},
    {0x0900, 0x0902}, {0x093C, 0x093C}, {0x0941, 0x0948}, {0x094D, 0x094D}, {0x0E31, 0x0E31},
    {0x0E34, 0x0E3A}, {0x0E47, 0x0E4E}, {0x1160, 0x11FF}, {0x1AB0, 0x1AFF}, {0x1DC0, 0x1DFF},
    {0x200B, 0x200F}, {0x2060, 0x2064}, {0x20D0, 0x20FF}, {0x3099, 0x309A}, {0xFE00, 0xFE0F},
    {0xFE20, 0xFE2F}, {0xFEFF, 0xFEFF},
};
static const code_range double_width[] = {
    {0x1100, 0x115F},   {0x2E80, 0x303E},   {0x3041, 0x4DBF},   {0x4E00, 0xA4CF},
    {0xA960, 0xA97F},   {0xAC00, 0xD7A3},   {0xF900, 0xFAFF},   {0xFE10, 0xFE19},
    {0xFE30, 0xFE6F},   {0xFF01, 0xFF60},   {0xFFE0, 0xFFE6},   {0x1F300, 0x1F64F},
    {0x1F680, 0x1F6FF}, {0x1F900, 0x1F9FF}, {0x1FA70, 0x1FAFF}, {0x20000, 0x3FFFD},
};

typedef struct {
    const char *bytes; // what to print
    size_t length;     // the same in the source and in print
    int width;
} character;

static bool is_among(uint32_t code, const code_range *ranges, size_t count) {
    for (size_t index = 0; index < count && ranges[index].first <= code; index++) {
        if (code <= ranges[index].last) {
            return true;
        }
    }
    return false;
}

static int width_of(uint32_t code) {
    if (is_among(code, zero_width, sizeof zero_width / sizeof *zero_width)) {
        return 0;
    }
    return is_among(code, double_width, sizeof double_width / sizeof *double_width) ? 2 : 1;
}

static character read_character(const char *text) {
    enum { LAST_CONTROL = 0x9F };
    if (*text >= ' ' && *text <= '~') {
        return (character){text, 1, 1};
    }
    uint32_t code = 0;
    const size_t length = gest_read_utf8((const unsigned char *)text, SIZE_MAX, &code);
    return length > 0 && code > LAST_CONTROL ? (character){text, length, width_of(code)}
                                             : (character){"?", 1, 1};
}

// Copies as many characters as fit, leaving bytes for an ellipsis. Returns whether that was all of them.
static bool copy_start(gest_label *label, const char *text, int width_limit) {
    size_t length = 0;
    label->width = 0;
    while (text[length]) {
        character next = read_character(text + length);
        if (label->width + next.width > width_limit ||
            length + next.length + sizeof ellipsis > GEST_LABEL_SIZE) {
            break;
        }
        memcpy(label->text + length, next.bytes, next.length);
        length += next.length;
        label->width += next.width;
    }
    label->text[length] = '\0';
    return text[length] == '\0';
}

gest_label gest_label_from_text(const char *text, int width_limit) {
    gest_label label;
    if (!copy_start(&label, text, width_limit)) {
        copy_start(&label, text, width_limit - 1);
        const size_t length = strlen(label.text);
        snprintf(label.text + length, sizeof label.text - length, "%s", ellipsis);
        label.width++;
    }
    return label;
}

static double round_for_display(double value) {
    // 123456789 must not pass for 123456800.
    if (fabs(value) >= 1e7 && fabs(value) < 1e16) {
        return round(value);
    }
    // The locale's decimal point cancels out between printing and reading.
    char text[GEST_NUMBER_SIZE];
    snprintf(text, sizeof text, "%.6e", value);
    return strtod(text, NULL);
}

gest_label gest_label_from_real(double value) {
    gest_label label;
    label.width = (int)gest_format_number(round_for_display(value), label.text);
    return label;
}
