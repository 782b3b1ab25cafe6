#include "report/listing.h"

#include "report/html.h"

#include <inttypes.h>

enum { UNFOLDED_ROW_LIMIT = 16 };

static const char *alignment_of(const gest_excerpt *excerpt, size_t column) {
    for (size_t row = 0; row < gest_excerpt_kept_count(excerpt); row++) {
        if (gest_excerpt_row(excerpt, row)[column].kind == GEST_CELL_NAME) {
            return "text";
        }
    }
    return "number";
}

static void write_cell(FILE *stream, const gest_cell *cell) {
    switch (cell->kind) {
    case GEST_CELL_EMPTY:
        gest_html(stream, "<td></td>");
        break;
    case GEST_CELL_REAL:
        gest_html(stream, "<td title=\"$e\">$g</td>", cell->real, cell->real);
        break;
    case GEST_CELL_INTEGER:
        fprintf(stream, "<td>%" PRId64 "</td>", cell->integer);
        break;
    case GEST_CELL_NAME:
        gest_html(stream, "<td class=\"text\">$s</td>",
                  gest_label_from_text(cell->name, GEST_LABEL_SIZE).text);
        break;
    }
}

static void write_rows(FILE *stream, const gest_excerpt *excerpt) {
    const size_t kept = gest_excerpt_kept_count(excerpt);
    for (size_t row = 0; row < kept; row++) {
        if (kept < excerpt->row_count && row == kept / 2) {
            gest_html(stream, "<tr class=\"cut\"><td colspan=\"$z\">⋮ $u more</td></tr>\n",
                      excerpt->column_count, excerpt->row_count - kept);
        }
        gest_html(stream, "<tr>");
        for (size_t column = 0; column < excerpt->column_count; column++) {
            write_cell(stream, &gest_excerpt_row(excerpt, row)[column]);
        }
        gest_html(stream, "</tr>\n");
    }
}

static void write_table(FILE *stream, const gest_heading *heading, const gest_excerpt *excerpt) {
    gest_html(stream, "<div class=\"scroll\"><table>\n<thead><tr>");
    for (size_t column = 0; column < excerpt->column_count; column++) {
        gest_html(stream, "<th class=\"$s\">$s</th>", alignment_of(excerpt, column), heading->names[column]);
    }
    gest_html(stream, "</tr></thead>\n<tbody>\n");
    write_rows(stream, excerpt);
    gest_html(stream, "</tbody>\n</table></div>\n");
}

static void write_pointer(FILE *stream, const char *name, const gest_heading *heading,
                          const gest_excerpt *excerpt) {
    const size_t kept = gest_excerpt_kept_count(excerpt);
    if (kept == excerpt->row_count && excerpt->column_count == heading->column_count) {
        return;
    }
    gest_html(stream, "<p class=\"caption\">");
    if (kept < excerpt->row_count) {
        gest_html(stream, "The first and last $z rows. ", kept / 2);
    }
    if (excerpt->column_count < heading->column_count) {
        gest_html(stream, "The first $z of $z columns. ", excerpt->column_count, heading->column_count);
    }
    gest_html(stream, "The whole table is in <a href=\"$s.csv\">$s.csv</a>, beside this page.</p>\n", name,
              name);
}

void gest_write_listing(FILE *stream, gest_table_kind table, const gest_heading *heading,
                        const gest_excerpt *excerpt) {
    const char *name = gest_table_names[table];
    gest_html(stream, "<details id=\"$s-table\"$s>\n", name,
              excerpt->row_count <= UNFOLDED_ROW_LIMIT ? " open" : "");
    gest_html(stream, "<summary>$s <small>$u $s</small></summary>\n", name, excerpt->row_count,
              excerpt->row_count == 1 ? "row" : "rows");
    write_table(stream, heading, excerpt);
    write_pointer(stream, name, heading, excerpt);
    gest_html(stream, "</details>\n");
}
