// Any bytes as a data file. What is accepted must keep the promises of data/data.h.
#include "target.h"

#include "data/data.h"
#include "io/decode.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

static void read_columns(const char *text, gest_data_request request) {
    gest_data data;
    gest_data_fault fault = {0};
    if (!gest_parse_data(text, &request, &data, &fault)) {
        assert(fault.message[0] != '\0');
        return;
    }
    assert(data.count > 0);
    for (size_t row = 0; row < data.count; row++) {
        assert(isfinite(data.times[row]) && isfinite(data.values[row]));
        assert(row == 0 || data.times[row] > data.times[row - 1]);
    }
    gest_data_free(&data);
}

// The columns are those of the files in tests/cases, which are the first inputs.
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static const char *const names[] = {"dry", "wet", NULL};
    char *text = gest_decode_text(bytes, size);
    if (text != NULL) {
        read_columns(text, (gest_data_request){.time_column = "day", .value_column = "count"});
        read_columns(text, (gest_data_request){.time_column = "date", .value_column = "mm"});
        read_columns(text, (gest_data_request){.time_column = "date", .value_column = "mm", .names = names});
    }
    free(text);
    return 0;
}
