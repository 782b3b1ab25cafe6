// Finds a data file's delimiter and header: those with which a row names both of the columns asked for.
#ifndef GEST_DATA_HEADER_H
#define GEST_DATA_HEADER_H

#include "data/data.h"
#include "data/fields.h"

typedef struct {
    gest_fields body; // just below the header
    size_t line;
    size_t width;
    size_t named_width; // without the empty cells at the end
    size_t time_index;
    size_t value_index;
} gest_data_header;

bool gest_data_find_header(const char *text, const gest_data_request *request, gest_data_header *header,
                           gest_data_fault *fault);

#endif
