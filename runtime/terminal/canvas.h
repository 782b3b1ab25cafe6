// Line drawing in braille characters. Dots and rows are counted from the bottom left.
#ifndef GEST_TERMINAL_CANVAS_H
#define GEST_TERMINAL_CANVAS_H

#include "terminal/terminal.h"

#include <stdint.h>

enum { GEST_DOTS_ACROSS = 2, GEST_DOTS_UP = 4 }; // in one character
enum { GEST_CANVAS_COLUMNS = 128, GEST_CANVAS_ROWS = 24 };

typedef struct {
    int x;
    int y;
} gest_dot;

// All zero is a blank canvas.
typedef struct {
    uint8_t dots[GEST_CANVAS_ROWS][GEST_CANVAS_COLUMNS][GEST_SERIES_LIMIT];
} gest_canvas;

// Dots outside the canvas are dropped.
void gest_canvas_draw_line(gest_canvas *canvas, gest_dot from, gest_dot to, int series);

// Prints up to the row's last dot, with no newline.
void gest_canvas_print_row(const gest_canvas *canvas, int row, const gest_terminal *terminal);

#endif
