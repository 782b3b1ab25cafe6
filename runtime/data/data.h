// Reads two named columns from a delimited text file, in the forms in which people really save them.
#ifndef GEST_DATA_H
#define GEST_DATA_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *path;
    const char *time_column;
    const char *value_column;
    const char *const *names; // if not NULL, values are these names (ended by NULL), read as their places
} gest_data_request;

// Rows whose value is missing are left out. Times rise strictly; dates count days from the first row.
typedef struct {
    size_t count; // at least 1
    double *times;
    double *values;
} gest_data;

enum { GEST_DATA_MESSAGE_SIZE = 1024 };

typedef struct {
    size_t line; // in the data file, from 1; 0 if the fault has no line
    char message[GEST_DATA_MESSAGE_SIZE];
    char help[GEST_DATA_MESSAGE_SIZE]; // may be empty
} gest_data_fault;

// Both return false, with `data` empty, after filling in the fault.
bool gest_read_data(const gest_data_request *request, gest_data *data, gest_data_fault *fault);
// The same for text that is already decoded. The request's path is not used.
bool gest_parse_data(const char *text, const gest_data_request *request, gest_data *data,
                     gest_data_fault *fault);

void gest_data_free(gest_data *data);

#endif
