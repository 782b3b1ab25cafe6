#include "terminal/aligned_table.h"

#include <inttypes.h>
#include <string.h>

enum {
    GUTTER = 2,
    COLUMN_LIMIT = 256,
    LEAST_CUT_WIDTH = 16, // text cut shorter than this says too little
    NUMBER_ROOM = 16,     // what one column of text must leave for another column
};

static const char advice[] = "pipe the output to get them all";

typedef struct {
    int width;
    int whole_width;    // of its numbers, before the point
    int fraction_width; // and from the point on
} column_layout;

typedef struct {
    column_layout columns[COLUMN_LIMIT];
    size_t count;
    bool cut; // whether the last column lost some text to the terminal's edge
} table_layout;

static int larger(int left, int right) {
    return left > right ? left : right;
}

static gest_label label_of(const gest_cell *cell, int width_limit) {
    gest_label label = {.width = 0};
    switch (cell->kind) {
    case GEST_CELL_REAL:
        return gest_label_from_real(cell->real);
    case GEST_CELL_NAME:
        return gest_label_from_text(cell->name, width_limit);
    case GEST_CELL_INTEGER:
        label.width = snprintf(label.text, sizeof label.text, "%" PRId64, cell->integer);
        break;
    case GEST_CELL_EMPTY:
        break;
    }
    return label;
}

static int whole_width_of(const gest_label *number) {
    return (int)strcspn(number->text, ".e");
}

static int number_width_of(const column_layout *column) {
    return column->whole_width + column->fraction_width;
}

static column_layout measure_column(const gest_aligned_table *table, size_t index, int text_limit) {
    column_layout column = {.width = 1};
    if (table->names) {
        column.width = larger(1, gest_label_from_text(table->names[index], text_limit).width);
    }
    for (size_t row = 0; row < gest_excerpt_kept_count(table->rows); row++) {
        const gest_cell *cell = &gest_excerpt_row(table->rows, row)[index];
        gest_label label = label_of(cell, text_limit);
        if (cell->kind == GEST_CELL_NAME) {
            column.width = larger(column.width, label.width);
        } else {
            column.whole_width = larger(column.whole_width, whole_width_of(&label));
            column.fraction_width = larger(column.fraction_width, label.width - whole_width_of(&label));
        }
    }
    column.width = larger(column.width, number_width_of(&column));
    return column;
}

static table_layout lay_out(const gest_aligned_table *table, const gest_terminal *terminal) {
    table_layout layout = {.count = 0};
    int text_limit = larger(terminal->width - GUTTER - NUMBER_ROOM, LEAST_CUT_WIDTH);
    int room = terminal->width;
    while (layout.count < table->rows->column_count && layout.count < COLUMN_LIMIT) {
        column_layout column = measure_column(table, layout.count, text_limit);
        if (column.width > room && layout.count > 0) {
            if (room < larger(LEAST_CUT_WIDTH, number_width_of(&column))) {
                break;
            }
            column.width = room;
            layout.cut = true;
        }
        layout.columns[layout.count++] = column;
        room -= column.width + GUTTER;
    }
    return layout;
}

// Spaces are owed until text follows, so that no line ends in them. Returns what is owed afterwards.
static int print_field(const gest_terminal *terminal, int owed, const gest_label *label, int indent,
                       int width) {
    if (label->width == 0) {
        return owed + width + GUTTER;
    }
    gest_terminal_pad(terminal, owed + indent);
    fputs(label->text, terminal->stream);
    return width - indent - label->width + GUTTER;
}

static void print_heading(const gest_terminal *terminal, const table_layout *layout,
                          const char *const *names) {
    int owed = 0;
    gest_terminal_style(terminal, GEST_STYLE_BOLD);
    for (size_t index = 0; index < layout->count; index++) {
        const column_layout *column = &layout->columns[index];
        gest_label label = gest_label_from_text(names[index], column->width);
        int indent = number_width_of(column) > 0 ? column->width - label.width : 0;
        owed = print_field(terminal, owed, &label, indent, column->width);
    }
    gest_terminal_style(terminal, GEST_STYLE_PLAIN);
    fputc('\n', terminal->stream);
}

static void print_rule(const gest_terminal *terminal, const table_layout *layout) {
    for (size_t index = 0; index < layout->count; index++) {
        gest_terminal_pad(terminal, index > 0 ? GUTTER : 0);
        gest_terminal_repeat(terminal, GEST_STYLE_FAINT, "─", layout->columns[index].width);
    }
    fputc('\n', terminal->stream);
}

static void print_row(const gest_terminal *terminal, const table_layout *layout, const gest_cell *row) {
    int owed = 0;
    for (size_t index = 0; index < layout->count; index++) {
        const column_layout *column = &layout->columns[index];
        gest_label label = label_of(&row[index], column->width);
        int point = column->width - column->fraction_width;
        int indent = row[index].kind == GEST_CELL_NAME ? 0 : point - whole_width_of(&label);
        owed = print_field(terminal, owed, &label, indent, column->width);
    }
    fputc('\n', terminal->stream);
}

static void note_omission(const gest_terminal *terminal, const char *mark, uint64_t count, const char *noun) {
    if (count > 0) {
        gest_terminal_note(terminal, "%s %" PRIu64 " %s%s left out; %s", mark, count, noun,
                           count == 1 ? "" : "s", advice);
    }
}

size_t gest_aligned_table_column_limit(const gest_terminal *terminal) {
    size_t limit = (size_t)(terminal->width + GUTTER) / (1 + GUTTER);
    return limit < COLUMN_LIMIT ? limit : COLUMN_LIMIT;
}

bool gest_aligned_table_fits(const gest_aligned_table *table, const gest_terminal *terminal) {
    table_layout layout = lay_out(table, terminal);
    return layout.count == table->column_count && !layout.cut;
}

void gest_aligned_table_print(const gest_aligned_table *table, const gest_terminal *terminal) {
    table_layout layout = lay_out(table, terminal);
    if (table->names && layout.count > 0) {
        print_heading(terminal, &layout, table->names);
        print_rule(terminal, &layout);
    }
    size_t kept_count = gest_excerpt_kept_count(table->rows);
    for (size_t row = 0; row < kept_count; row++) {
        if (row == table->rows->row_limit / 2) {
            note_omission(terminal, "⋮", table->rows->row_count - kept_count, table->row_noun);
        }
        print_row(terminal, &layout, gest_excerpt_row(table->rows, row));
    }
    if (kept_count == 0) {
        gest_terminal_note(terminal, "no %ss", table->row_noun);
    }
    note_omission(terminal, "⋯", table->column_count - layout.count, "column");
}
