// Words the faults of a data file. Text from the file is cut and cleaned before it reaches a terminal.
#ifndef GEST_DATA_FAULT_H
#define GEST_DATA_FAULT_H

#include "data/data.h"
#include "data/span.h"

typedef struct {
    char text[80];
} gest_quotation;

// The text in single quotes.
gest_quotation gest_data_quote(gest_span text);

// Fills in the fault and returns false.
__attribute__((format(printf, 4, 5))) bool gest_data_fail(gest_data_fault *fault, size_t line,
                                                          const char *help, const char *format, ...);

// Quoted items with commas between them. A list that fills up ends in "...".
typedef struct {
    char text[GEST_DATA_MESSAGE_SIZE * 3 / 4];
    bool is_full;
} gest_data_list;

void gest_data_list_add(gest_data_list *list, gest_span item);

#endif
