#include "terminal/screen.h"

#include "terminal/aligned_table.h"
#include "terminal/plot.h"

#include <stdlib.h>

enum { ROW_LIMIT = 40, ROW_LIMIT_WITH_PLOT = 12 };

struct gest_screen {
    gest_terminal terminal;
    const char *const *names;
    size_t column_count;
    gest_excerpt rows;
    gest_excerpt pairs; // the first row as names and values, in case it is the only one
    gest_plot *plot;    // or NULL
};

static void free_screen(gest_screen *screen) {
    gest_excerpt_free(&screen->rows);
    gest_excerpt_free(&screen->pairs);
    gest_plot_free(screen->plot);
    free(screen);
}

static bool allocate_parts(gest_screen *screen, bool plot) {
    if (plot) {
        screen->plot = gest_plot_create(screen->names, screen->column_count);
        if (!screen->plot) {
            return false;
        }
    }
    size_t column_limit = gest_aligned_table_column_limit(&screen->terminal);
    size_t kept_columns = screen->column_count < column_limit ? screen->column_count : column_limit;
    return gest_excerpt_init(&screen->rows, kept_columns, plot ? ROW_LIMIT_WITH_PLOT : ROW_LIMIT) &&
           gest_excerpt_init(&screen->pairs, 2, ROW_LIMIT);
}

gest_screen *gest_screen_open(FILE *stream, const char *const *names, size_t column_count, bool plot) {
    gest_screen *screen = malloc(sizeof *screen);
    if (!screen) {
        return NULL;
    }
    *screen = (gest_screen){
        .terminal = gest_terminal_detect(stream),
        .names = names,
        .column_count = column_count,
    };
    if (!allocate_parts(screen, plot && column_count > 1)) {
        free_screen(screen);
        return NULL;
    }
    return screen;
}

static void keep_pairs(gest_screen *screen, const gest_cell *row) {
    for (size_t column = 0; column < screen->column_count; column++) {
        gest_cell pair[] = {{.kind = GEST_CELL_NAME, .name = screen->names[column]}, row[column]};
        gest_excerpt_add_row(&screen->pairs, pair);
    }
}

void gest_screen_add_row(gest_screen *screen, const gest_cell *row) {
    if (screen->rows.row_count == 0) {
        keep_pairs(screen, row);
    }
    gest_excerpt_add_row(&screen->rows, row);
    if (screen->plot) {
        gest_plot_add_row(screen->plot, row);
    }
}

static void print_table(const gest_screen *screen) {
    gest_aligned_table table = {
        .names = screen->names,
        .column_count = screen->column_count,
        .rows = &screen->rows,
        .row_noun = "row",
    };
    if (screen->rows.row_count == 1 && !gest_aligned_table_fits(&table, &screen->terminal)) {
        table = (gest_aligned_table){.column_count = 2, .rows = &screen->pairs, .row_noun = "value"};
    }
    gest_aligned_table_print(&table, &screen->terminal);
}

void gest_screen_close(gest_screen *screen) {
    if (!screen) {
        return;
    }
    print_table(screen);
    if (screen->plot) {
        gest_plot_print(screen->plot, &screen->terminal);
    }
    fflush(screen->terminal.stream);
    free_screen(screen);
}
