#include "terminal/canvas.h"

#include <math.h>
#include <stdlib.h>

static void draw_dot(gest_canvas *canvas, gest_dot dot, int series) {
    // Unicode numbers the bottom two dots last, because braille began with six.
    static const uint8_t bits[GEST_DOTS_UP][GEST_DOTS_ACROSS] = {
        {0x40, 0x80}, {0x04, 0x20}, {0x02, 0x10}, {0x01, 0x08}};
    int row = dot.y / GEST_DOTS_UP;
    int column = dot.x / GEST_DOTS_ACROSS;
    if (dot.x >= 0 && dot.y >= 0 && row < GEST_CANVAS_ROWS && column < GEST_CANVAS_COLUMNS) {
        canvas->dots[row][column][series] |= bits[dot.y % GEST_DOTS_UP][dot.x % GEST_DOTS_ACROSS];
    }
}

void gest_canvas_draw_line(gest_canvas *canvas, gest_dot from, gest_dot to, int series) {
    int across = to.x - from.x;
    int up = to.y - from.y;
    int length = abs(across) > abs(up) ? abs(across) : abs(up);
    draw_dot(canvas, from, series);
    for (int step = 1; step <= length; step++) {
        double share = (double)step / length;
        gest_dot dot = {from.x + (int)lround(share * across), from.y + (int)lround(share * up)};
        draw_dot(canvas, dot, series);
    }
}

static unsigned pattern_of(const uint8_t layers[GEST_SERIES_LIMIT]) {
    unsigned pattern = 0;
    for (int series = 0; series < GEST_SERIES_LIMIT; series++) {
        pattern |= layers[series];
    }
    return pattern;
}

// A character has one colour. The series that share it take turns by column, so that none hides another.
static int style_of(const uint8_t layers[GEST_SERIES_LIMIT], int column) {
    int present[GEST_SERIES_LIMIT];
    int count = 0;
    for (int series = 0; series < GEST_SERIES_LIMIT; series++) {
        if (layers[series]) {
            present[count++] = series;
        }
    }
    return count == 0 ? GEST_STYLE_PLAIN : GEST_STYLE_SERIES + present[column % count];
}

// U+2800 plus the pattern, in UTF-8.
static void print_pattern(unsigned pattern, FILE *stream) {
    fputc(0xE2, stream);
    fputc((int)(0xA0 | pattern >> 6), stream);
    fputc((int)(0x80 | (pattern & 0x3F)), stream);
}

void gest_canvas_print_row(const gest_canvas *canvas, int row, const gest_terminal *terminal) {
    int current_style = GEST_STYLE_PLAIN;
    int printed = 0;
    for (int column = 0; column < GEST_CANVAS_COLUMNS; column++) {
        const uint8_t *layers = canvas->dots[row][column];
        unsigned pattern = pattern_of(layers);
        if (pattern == 0) {
            continue;
        }
        gest_terminal_pad(terminal, column - printed);
        int style = style_of(layers, column);
        if (style != current_style) {
            gest_terminal_style(terminal, style);
        }
        current_style = style;
        print_pattern(pattern, terminal->stream);
        printed = column + 1;
    }
    if (current_style != GEST_STYLE_PLAIN) {
        gest_terminal_style(terminal, GEST_STYLE_PLAIN);
    }
}
