#include "constraints/misfits.h"

enum { MOST_NAMED = 6 };

// Some unknowns and the constraints that they share.
typedef struct {
    Strings names;
    size_t unknown_count;
    Spans spans;
    size_t row_count;
} Tangle;

static void add_unknown(Tangle *tangle, UnknownElement column) {
    if (tangle->unknown_count++ < MOST_NAMED) {
        PUSH(tangle->names, format("'%s'", element_name(column.unknown, column.element)));
    }
}

static void add_row(Tangle *tangle, Row row) {
    const Span span = row.constraint->span;
    bool is_new = true;
    EACH (known, tangle->spans) {
        is_new &= known.source != span.source || known.start != span.start;
    }
    if (is_new && tangle->spans.count < MOST_NAMED) {
        PUSH(tangle->spans, span);
    }
    tangle->row_count++;
}

static const char *unknowns_in_prose(Tangle tangle) {
    if (tangle.unknown_count > MOST_NAMED) {
        PUSH(tangle.names, format("%zu more", tangle.unknown_count - MOST_NAMED));
    }
    return join_in_prose(tangle.names, "and");
}

static const char *lines_in_prose(Tangle tangle, Span from) {
    Strings lines = {0};
    EACH (span, tangle.spans) {
        PUSH(lines, span_mention(span, from));
    }
    return join_in_prose(lines, "and");
}

static const char *constraints_in_prose(size_t count) {
    return format("%zu constraint%s", count, count == 1 ? "" : "s");
}

static void report_crowd(const Matching *matching, const char *when, Diagnostics *diagnostics) {
    Tangle tangle = {0};
    Span spare = {0};
    for (size_t row = 0; row < matching->incidence.rows.count; row++) {
        const size_t column = matching->column_of[row];
        if (!matching->is_crowded[row]) {
            continue;
        }
        add_row(&tangle, matching->incidence.rows.items[row]);
        if (column != UNMATCHED) {
            add_unknown(&tangle, matching->incidence.columns.items[column]);
        } else {
            spare = matching->incidence.rows.items[row].constraint->span;
        }
    }
    if (tangle.unknown_count == 0) {
        report_error(diagnostics, spare, "this constraint has no unknown to determine%s", when)->help =
            "declare what it determines with 'unknown'; a constraint on states alone needs an unknown, such "
            "as a "
            "force, in their derivatives";
        return;
    }
    Diagnostic *error = report_error(diagnostics, spare, "too many constraints%s: there are %zu for %s", when,
                                     tangle.row_count, unknowns_in_prose(tangle));
    error->label = format("they are on %s", lines_in_prose(tangle, spare));
    error->help = format("remove %s, or declare more of what they hold with 'unknown'",
                         constraints_in_prose(matching->spare_rows));
}

static void report_loose(const Matching *matching, const char *when, Diagnostics *diagnostics) {
    const bool *is_loose = find_loose_columns(matching);
    Tangle tangle = {0};
    Span spare = {0};
    for (size_t column = 0; column < matching->incidence.columns.count; column++) {
        const size_t row = matching->row_of[column];
        if (!is_loose[column]) {
            continue;
        }
        add_unknown(&tangle, matching->incidence.columns.items[column]);
        if (row != UNMATCHED) {
            add_row(&tangle, matching->incidence.rows.items[row]);
        } else {
            spare = matching->incidence.columns.items[column].unknown->span;
        }
    }
    Diagnostic *error = tangle.row_count == 0
                            ? report_error(diagnostics, spare, "no constraint determines %s%s",
                                           unknowns_in_prose(tangle), when)
                            : report_error(diagnostics, spare, "too few constraints%s: %s share only %zu",
                                           when, unknowns_in_prose(tangle), tangle.row_count);
    error->label = tangle.row_count > 0 ? format("see %s", lines_in_prose(tangle, spare)) : NULL;
    error->help = format("add %s, or give a value outright with 'let' or 'parameter'",
                         constraints_in_prose(matching->spare_columns));
}

void report_misfits(const Matching *matching, const Mode *scene, Diagnostics *diagnostics) {
    const char *when = scene != NULL ? format(" while '%s' is active", scene->name) : "";
    if (matching->spare_rows > 0) {
        report_crowd(matching, when, diagnostics);
    }
    if (matching->spare_columns > 0) {
        report_loose(matching, when, diagnostics);
    }
}
