#include "report/overlay.h"

#include <stdlib.h>
#include <string.h>

enum { POINT_LIMIT = 1000 };

static bool thin(gest_overlay *overlay, const gest_data *data, const char *const *names, gest_trace *trace) {
    for (size_t row = 0; row < data->count; row++) {
        gest_cell cell = {.kind = GEST_CELL_REAL, .real = data->values[row]};
        if (names) {
            int64_t place = (int64_t)data->values[row];
            cell = (gest_cell){.kind = GEST_CELL_NAME, .integer = place, .name = names[place]};
        }
        gest_trace_add(trace, data->times[row], &cell);
        if (!gest_domain_add(&overlay->domain, &cell)) {
            return false;
        }
    }
    return gest_curve_from_trace(&overlay->curve, trace, POINT_LIMIT);
}

bool gest_overlays_add(gest_overlay **list, const char *column, const gest_data *data,
                       const char *const *names) {
    gest_overlay *overlay = calloc(1, sizeof *overlay);
    if (!overlay) {
        return false;
    }
    overlay->column = strdup(column);
    overlay->total = data->count;
    gest_trace *trace = calloc(1, sizeof *trace);
    const bool is_whole = overlay->column && trace && thin(overlay, data, names, trace);
    free(trace);
    if (!is_whole) {
        gest_overlays_free(overlay);
        return false;
    }
    while (*list) {
        list = &(*list)->next;
    }
    *list = overlay;
    return true;
}

void gest_overlays_free(gest_overlay *list) {
    while (list) {
        gest_overlay *next = list->next;
        free(list->column);
        free(list->curve.vertices);
        gest_domain_free(&list->domain);
        free(list);
        list = next;
    }
}

const gest_overlay *gest_overlays_find(const gest_overlay *list, const char *column) {
    while (list && strcmp(list->column, column) != 0) {
        list = list->next;
    }
    return list;
}
