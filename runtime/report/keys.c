#include "report/keys.h"

#include "io/trace.h"

#include <stdio.h>
#include <stdlib.h>

size_t gest_key_count(const gest_heading *heading) {
    return heading->swept_count + heading->has_replication;
}

bool gest_run_counter_init(gest_run_counter *counter, const gest_heading *heading) {
    *counter = (gest_run_counter){.heading = heading};
    counter->keys = calloc(gest_key_count(heading) + 1, sizeof *counter->keys);
    return counter->keys != NULL;
}

void gest_run_counter_free(gest_run_counter *counter) {
    free(counter->keys);
}

// Returns whether any of them changed.
static bool update_swept_keys(gest_run_counter *counter, const gest_cell *row) {
    bool has_changed = false;
    for (size_t key = 0; key < counter->heading->swept_count; key++) {
        double value = gest_trace_value_of(&row[key]);
        has_changed = has_changed || value != counter->keys[key];
        counter->keys[key] = value;
    }
    return has_changed;
}

bool gest_run_counter_add(gest_run_counter *counter, const gest_cell *row) {
    const gest_heading *heading = counter->heading;
    const double time = gest_trace_value_of(&row[gest_key_count(heading)]);
    const uint64_t replication =
        heading->has_replication ? (uint64_t)gest_trace_value_of(&row[heading->swept_count]) - 1 : 0;
    // A sweep may list one value twice. Then only the clock or the replication starts again.
    const bool starts_again = replication == counter->replication
                                  ? heading->swept_count > 0 && time < counter->time
                                  : replication < counter->replication;
    const bool begins_point = update_swept_keys(counter, row) || starts_again;
    const bool begins_run = counter->run_count == 0 || begins_point || replication != counter->replication;
    counter->point += begins_point && counter->run_count > 0;
    counter->run_count += begins_run;
    counter->replication = replication;
    counter->time = time;
    return begins_run;
}

void gest_append_key(gest_label *list, const char *name, const char *value) {
    char text[4 * GEST_LABEL_SIZE];
    snprintf(text, sizeof text, "%s%s%.*s = %.*s", list->text, list->width > 0 ? ", " : "", GEST_LABEL_SIZE,
             name, GEST_LABEL_SIZE, value);
    *list = gest_label_from_text(text, GEST_LABEL_SIZE);
}

gest_label gest_keys_label(const gest_heading *heading, const gest_cell *row, size_t count) {
    gest_label list = {0};
    for (size_t key = 0; key < count; key++) {
        gest_label number = gest_label_from_real(gest_trace_value_of(&row[key]));
        gest_append_key(&list, heading->names[key],
                        row[key].kind == GEST_CELL_NAME ? row[key].name : number.text);
    }
    return list;
}
