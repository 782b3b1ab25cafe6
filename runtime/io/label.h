// Short texts made fit for a terminal: names and rounded numbers. Text is UTF-8 and widths count character
// cells, whatever the locale.
#ifndef GEST_IO_LABEL_H
#define GEST_IO_LABEL_H

enum { GEST_LABEL_SIZE = 256 };

typedef struct {
    char text[GEST_LABEL_SIZE];
    int width;
} gest_label;

// Text that is too wide or too long is cut and ends in an ellipsis. Control characters and bytes that are not
// UTF-8 become question marks.
gest_label gest_label_from_text(const char *text, int width_limit);

// Rounds to seven significant digits, but not before the point of a number written without an exponent.
gest_label gest_label_from_real(double value);

#endif
