#include "data/column.h"

#include "data/cells.h"
#include "data/fault.h"
#include "data/numerals.h"

#include <math.h>

// A spreadsheet's serial numbers for the years from 1954 to 2119.
enum { EARLIEST_SERIAL = 20000, LATEST_SERIAL = 80000 };

static bool starts_with_full_width(gest_span text) {
    return gest_span_take(&text, "\xEF\xBC");
}

static const char *unreadable_help(const gest_data_column *column, gest_span text) {
    if (starts_with_full_width(text)) {
        return "these are full-width characters; use the plain digits 0 to 9";
    }
    if (column->is_time && !gest_span_has_digit(text)) {
        return "if this row is a total or a remark, delete it or start it with '# '";
    }
    if (column->is_time) {
        return "times are all numbers, such as 12.5, or all dates, such as 2024-01-31 or 2024-01-31 14:30";
    }
    return "write a plain number such as -12.5, or leave the cell empty if the value is missing";
}

static bool fail_unreadable(const gest_data_column *column, gest_data_cell cell, gest_data_fault *fault) {
    static const char *const infinities[] = {"inf",       "+inf",      "-inf", "infinity",
                                             "+infinity", "-infinity", NULL};
    const char *expected = "a number";
    if (column->holds_dates) {
        expected = "a date";
    } else if (gest_data_is_number(cell.text) || gest_span_resembles_any(cell.text, infinities)) {
        expected = "a finite number";
    } else if (column->is_time && cell.line == column->first.line) {
        expected = "a number or a date";
    }
    return gest_data_fail(fault, cell.line, unreadable_help(column, cell.text), "%s in column %s is not %s",
                          gest_data_quote(cell.text).text, gest_data_quote(column->name).text, expected);
}

static bool fail_mixed(const gest_data_column *column, int reading, gest_data_fault *fault) {
    static const char *const marks[] = {"a decimal point", "a decimal comma"};
    static const char *const orders[] = {"the day first", "the month first"};
    const char *const *spellings = column->holds_dates ? orders : marks;
    const gest_data_cell cell = column->proofs[reading];
    const gest_data_cell earlier = column->proofs[!reading];
    return gest_data_fail(fault, cell.line, "write the whole column in one way",
                          "%s in column %s needs %s, but %s on line %zu needs %s",
                          gest_data_quote(cell.text).text, gest_data_quote(column->name).text,
                          spellings[reading], gest_data_quote(earlier.text).text, earlier.line,
                          spellings[!reading]);
}

static bool weigh(gest_data_column *column, gest_data_cell cell, const double readings[2],
                  gest_data_fault *fault) {
    if (!isnan(readings[0]) && !isnan(readings[1])) {
        if (readings[0] != readings[1] && column->doubtful.line == 0) {
            column->doubtful = cell;
        }
        return true;
    }
    const int reading = isnan(readings[0]) ? 1 : 0;
    if (column->proofs[reading].line == 0) {
        column->proofs[reading] = cell;
    }
    return column->proofs[!reading].line == 0 || fail_mixed(column, reading, fault);
}

static double days_between(const gest_date *from, const gest_date *to, int order) {
    const double seconds = (to->days[order] - from->days[order]) * GEST_SECONDS_PER_DAY;
    return (seconds + (to->seconds - from->seconds)) / GEST_SECONDS_PER_DAY;
}

static bool survey_date(gest_data_column *column, gest_data_cell cell, gest_data_fault *fault) {
    gest_date date;
    if (!gest_parse_date(cell.text, &date)) {
        return fail_unreadable(column, cell, fault);
    }
    if (date.has_zone != column->first_date.has_zone) {
        return gest_data_fail(fault, cell.line, "give a time zone in every row or in none",
                              "only one of %s and %s on line %zu has a time zone",
                              gest_data_quote(cell.text).text, gest_data_quote(column->first.text).text,
                              column->first.line);
    }
    if (cell.line != column->first.line && !(days_between(&column->last_date, &date, GEST_YEAR_FIRST) > 0)) {
        column->rules_out_year_first = true;
    }
    column->last_date = date;
    return weigh(column, cell, date.days, fault);
}

bool gest_data_column_survey(gest_data_column *column, gest_data_cell cell, gest_data_fault *fault) {
    if (column->first.line == 0) {
        column->first = cell;
        column->holds_dates = column->is_time && gest_parse_date(cell.text, &column->first_date);
    }
    if (column->holds_dates) {
        return survey_date(column, cell, fault);
    }
    double readings[2];
    if (!gest_data_read_number(cell.text, readings) || isinf(readings[0]) || isinf(readings[1])) {
        return fail_unreadable(column, cell, fault);
    }
    return weigh(column, cell, readings, fault);
}

int gest_data_column_proof(const gest_data_column *column) {
    if (column->proofs[0].line > 0) {
        return 0;
    }
    return column->proofs[1].line > 0 ? 1 : -1;
}

static bool fail_ambiguous(const gest_data_column *column, gest_data_cell cell, const char *cause,
                           gest_data_fault *fault) {
    const char *help =
        column->holds_dates
            ? "write the dates as year-month-day, such as 2024-01-31"
            : "remove the thousands separators or, if these are decimals, add a 0 to the end of one";
    return gest_data_fail(fault, cell.line, help, "%s in column %s is ambiguous: %s",
                          gest_data_quote(cell.text).text, gest_data_quote(column->name).text, cause);
}

// 24/02/27, 24/02/28 are more likely two days running than two days a year apart.
static bool may_be_year_first(const gest_data_column *column) {
    return !column->rules_out_year_first &&
           days_between(&column->first_date, &column->last_date, GEST_YEAR_FIRST) <
               days_between(&column->first_date, &column->last_date, column->reading);
}

static bool settle_dates(gest_data_column *column, gest_data_fault *fault) {
    const int proof = gest_data_column_proof(column);
    column->reading = proof >= 0 ? proof : GEST_DAY_FIRST;
    // Those who write dates with dots put the day first.
    if (proof < 0 && column->doubtful.line > 0 && !column->first_date.has_dots) {
        return fail_ambiguous(column, column->doubtful,
                              "no date shows whether the day or the month comes first", fault);
    }
    if (may_be_year_first(column)) {
        return fail_ambiguous(column, column->first, "the year may come first or last", fault);
    }
    return true;
}

// A spreadsheet that has lost a date's format writes 45349 for 2024-02-27.
static double serial_origin(const gest_data_column *column) {
    static const char *const names[] = {"date", "dates", "datetime", "date/time", "datum", "fecha", NULL};
    if (!column->is_time || !gest_span_resembles_any(column->name, names)) {
        return 0;
    }
    const double first = gest_data_column_value(column, column->first.text);
    return first >= EARLIEST_SERIAL && first <= LATEST_SERIAL ? first : 0;
}

bool gest_data_column_settle(gest_data_column *column, int likely_mark, gest_data_fault *fault) {
    if (column->holds_dates) {
        return settle_dates(column, fault);
    }
    const int proof = gest_data_column_proof(column);
    column->reading = proof >= 0 ? proof : likely_mark;
    if (column->reading < 0 && column->doubtful.line > 0) {
        return fail_ambiguous(column, column->doubtful, "its mark may start decimals or separate thousands",
                              fault);
    }
    column->origin = serial_origin(column);
    return true;
}

double gest_data_column_value(const gest_data_column *column, gest_span cell) {
    if (column->holds_dates) {
        gest_date date;
        return gest_parse_date(cell, &date) ? days_between(&column->first_date, &date, column->reading) : NAN;
    }
    double value = NAN;
    gest_parse_numeral(cell, column->reading == GEST_DECIMAL_COMMA ? ',' : '.', &value);
    return value - column->origin;
}
