// The first half of the slots is filled once, and the second half is a ring.
#include "io/excerpt.h"

#include <stdlib.h>
#include <string.h>

bool gest_excerpt_init(gest_excerpt *excerpt, size_t column_count, size_t row_limit) {
    size_t cell_count = column_count * row_limit + 1; // calloc may answer NULL to a request for nothing
    *excerpt = (gest_excerpt){
        .column_count = column_count,
        .row_limit = row_limit,
        .cells = calloc(cell_count, sizeof *excerpt->cells),
        .names = calloc(cell_count, sizeof *excerpt->names),
    };
    return excerpt->cells && excerpt->names;
}

void gest_excerpt_free(gest_excerpt *excerpt) {
    free(excerpt->cells);
    free(excerpt->names);
}

// A name cut short here is still too long for a label, so it will be shown with an ellipsis.
static const char *copy_name(char copy[GEST_LABEL_SIZE], const char *name) {
    size_t length = strnlen(name, GEST_LABEL_SIZE - 1);
    memcpy(copy, name, length);
    copy[length] = '\0';
    return copy;
}

void gest_excerpt_add_row(gest_excerpt *excerpt, const gest_cell *row) {
    size_t start = excerpt->next_slot * excerpt->column_count;
    for (size_t column = 0; column < excerpt->column_count; column++) {
        gest_cell *cell = &excerpt->cells[start + column];
        *cell = row[column];
        if (cell->kind == GEST_CELL_NAME) {
            cell->name = copy_name(excerpt->names[start + column], cell->name);
        }
    }
    excerpt->row_count++;
    excerpt->next_slot++;
    if (excerpt->next_slot == excerpt->row_limit) {
        excerpt->next_slot = excerpt->row_limit / 2;
    }
}

size_t gest_excerpt_kept_count(const gest_excerpt *excerpt) {
    return excerpt->row_count < excerpt->row_limit ? (size_t)excerpt->row_count : excerpt->row_limit;
}

const gest_cell *gest_excerpt_row(const gest_excerpt *excerpt, size_t index) {
    size_t half = excerpt->row_limit / 2;
    size_t slot = index;
    if (index >= half && excerpt->row_count > excerpt->row_limit) {
        slot = half + (excerpt->next_slot + index) % half;
    }
    return &excerpt->cells[slot * excerpt->column_count];
}
