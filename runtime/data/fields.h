// Splits delimited text into rows of fields, in linear time and without copying. A field in double quotes may
// hold delimiters and line feeds. A quote that is not closed at the end of a field is an ordinary character.
#ifndef GEST_DATA_FIELDS_H
#define GEST_DATA_FIELDS_H

#include "data/span.h"

// A place in the text. A copy reads the same fields again.
typedef struct {
    const char *at; // the text ends with NUL
    size_t line;
    char delimiter;
    bool is_within_row;
    bool is_in_comment;
    bool is_row_over;
} gest_fields;

// Gives the next field without its quotes and outer spaces; doubled quotes stay doubled. After a row's last
// field it returns false once, and then goes on with the next row.
bool gest_fields_next(gest_fields *fields, gest_span *field);

// These two are for the start of a row. A comment is a line that begins with '#'. Its quotes do not
// reach into the next line.
bool gest_fields_at_comment(const gest_fields *fields);
void gest_fields_skip_line(gest_fields *fields);

#endif
