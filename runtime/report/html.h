// Writes markup. The template is trusted and its arguments are not, so a user's text cannot become markup.
// Numbers are the same in every locale.
#ifndef GEST_REPORT_HTML_H
#define GEST_REPORT_HTML_H

#include <stdio.h>

// Copies the template, with an argument in place of each of these:
//   $s  a string, escaped for an element or a quoted attribute
//   $p  a double that is a coordinate, to a tenth of a pixel
//   $g  a double, rounded for reading
//   $e  a double, exactly
//   $u  a uint64_t, its digits in threes
//   $z  a size_t, likewise
void gest_html(FILE *stream, const char *template, ...);

#endif
