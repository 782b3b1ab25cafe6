#include "data/dates.h"

#include "data/numerals.h"

#include <math.h>
#include <string.h>

enum {
    COMPACT_DIGITS = 8,      // 20240131
    EARLIEST_COMPACT = 1800, // outside these years, eight digits are more likely a number
    LATEST_COMPACT = 2199,
    CENTURY_PIVOT = 69, // two-digit years run from 1969 to 2068, as in POSIX
};

// A run of digits, or a month's name, which has no digits.
typedef struct {
    int value;
    size_t digits;
} date_part;

static date_part take_number(gest_span *text) {
    date_part part = {0, 0};
    for (; gest_span_starts_with_digit(*text) && part.digits <= COMPACT_DIGITS; part.digits++) {
        part.value = part.value * 10 + (*text->at++ - '0');
    }
    return part;
}

static bool is_letter(char character) {
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

// Takes a word that is one of the names, or at least three of its first letters. Returns its place from 1, or
// 0 if there is none.
static int take_name(gest_span *text, const char *const *names) {
    size_t length = 0;
    while (length < gest_span_length(*text) && is_letter(text->at[length])) {
        length++;
    }
    for (int index = 0; length > 0 && names[index] != NULL; index++) {
        size_t same = 0;
        while (same < length && (text->at[same] | 0x20) == names[index][same]) {
            same++;
        }
        if (same == length && (length >= 3 || names[index][length] == '\0')) {
            text->at += length;
            return index + 1;
        }
    }
    return 0;
}

static void skip_spaces_and(gest_span *text, const char *marks) {
    while (!gest_span_is_empty(*text) && !gest_span_starts_with_digit(*text)) {
        if (strchr(marks, *text->at) != NULL) {
            text->at++;
        } else if (!gest_span_take_space(text)) {
            return;
        }
    }
}

static bool take_part(gest_span *text, date_part *part) {
    static const char *const months[] = {"january",  "february", "march",  "april",     "may",
                                         "june",     "july",     "august", "september", "october",
                                         "november", "december", NULL};
    static const char *const ordinals[] = {"st", "nd", "rd", "th", NULL};
    skip_spaces_and(text, "-/.,");
    *part = take_number(text);
    if (part->digits > 0) {
        take_name(text, ordinals);
        return true;
    }
    part->value = take_name(text, months);
    return part->value > 0;
}

static double day_number(int year, int month, int day) {
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    if (year < 1 || month < 1 || month > 12 || day < 1 ||
        day > lengths[month - 1] + (month == 2 && is_leap)) {
        return NAN;
    }
    // Years that begin in March have their leap day last.
    const int years = year - (month <= 2);
    const int months = (month + 9) % 12;
    const int leap_days = years / 4 - years / 100 + years / 400;
    const int days_in_months = (153 * months + 2) / 5;
    return 365 * years + leap_days + days_in_months + day;
}

static double day_of_parts(date_part year, date_part month, date_part day) {
    if ((year.digits != 2 && year.digits != 4) || month.digits > 2 || day.digits < 1 || day.digits > 2) {
        return NAN;
    }
    const int century = year.value < CENTURY_PIVOT ? 2000 : 1900;
    return day_number(year.digits == 4 ? year.value : century + year.value, month.value, day.value);
}

static double day_of_compact(int digits) {
    const int year = digits / 10000;
    const bool is_likely = year >= EARLIEST_COMPACT && year <= LATEST_COMPACT;
    return is_likely ? day_number(year, digits / 100 % 100, digits % 100) : NAN;
}

// 2024-03 and Mar 2024 stand for the first of the month.
static double day_of_month(date_part first, date_part second) {
    const date_part day = {.value = 1, .digits = 1};
    if (first.digits == 4) {
        return day_of_parts(first, second, day);
    }
    return second.digits == 4 ? day_of_parts(second, first, day) : NAN;
}

static void settle_day(gest_date *date, double day) {
    for (int order = 0; order < GEST_DATE_ORDER_COUNT; order++) {
        date->days[order] = day;
    }
}

static void set_days(gest_date *date, date_part first, date_part second, date_part third) {
    if (first.digits == 4) {
        settle_day(date, day_of_parts(first, second, third));
    } else if (first.digits == 0) {
        settle_day(date, day_of_parts(third, first, second));
    } else if (second.digits == 0) {
        settle_day(date, day_of_parts(third, second, first));
    } else {
        date->days[GEST_DAY_FIRST] = day_of_parts(third, second, first);
        date->days[GEST_MONTH_FIRST] = day_of_parts(third, first, second);
        date->days[GEST_YEAR_FIRST] = day_of_parts(first, second, third);
    }
}

static bool take_day(gest_span *text, gest_date *date) {
    static const char *const weekdays[] = {"monday", "tuesday",  "wednesday", "thursday",
                                           "friday", "saturday", "sunday",    NULL};
    date_part first;
    date_part second;
    date_part third;
    const bool has_weekday = take_name(text, weekdays) > 0;
    if (!has_weekday && !gest_span_starts_with_digit(*text) && !is_letter(gest_span_peek(*text))) {
        return false;
    }
    if (!take_part(text, &first)) {
        return false;
    }
    if (first.digits == COMPACT_DIGITS) {
        settle_day(date, day_of_compact(first.value));
        return true;
    }
    const char separator = gest_span_peek(*text);
    date->has_dots = separator == '.';
    if (!take_part(text, &second)) {
        return false;
    }
    if (gest_span_is_empty(*text)) {
        settle_day(date, day_of_month(first, second));
        // 2024.5 is a number.
        return first.digits == 0 || separator == '-' || separator == '/';
    }
    if (!take_part(text, &third)) {
        return false;
    }
    set_days(date, first, second, third);
    return true;
}

static bool take_seconds(gest_span *text, double *seconds) {
    gest_span numeral = *text;
    if (take_number(text).digits != 2) {
        return false;
    }
    const char mark = gest_span_peek(*text) == ',' ? ',' : '.';
    if (gest_span_peek(*text) == mark) {
        do {
            text->at++;
        } while (gest_span_starts_with_digit(*text));
    }
    numeral.end = text->at;
    return gest_parse_numeral(numeral, mark, seconds) && *seconds < 61;
}

static bool take_time_of_day(gest_span *text, gest_date *date) {
    static const char *const halves[] = {"am", "pm", NULL};
    const date_part hour = take_number(text);
    if (hour.digits < 1 || hour.value > 24 || !gest_span_take(text, ":")) {
        return false;
    }
    const date_part minute = take_number(text);
    if (minute.digits != 2 || minute.value > 59) {
        return false;
    }
    if (gest_span_take(text, ":") && !take_seconds(text, &date->seconds)) {
        return false;
    }
    skip_spaces_and(text, "");
    const int half = take_name(text, halves);
    const int hours = half == 0 ? hour.value : hour.value % 12 + 12 * (half - 1);
    date->seconds += 3600 * hours + 60 * minute.value;
    return (half == 0 || hour.value <= 12) && date->seconds <= GEST_SECONDS_PER_DAY;
}

static bool take_zone(gest_span *text, gest_date *date) {
    static const char *const universal[] = {"z", "utc", "gmt", NULL};
    skip_spaces_and(text, "");
    date->has_zone = take_name(text, universal) > 0;
    const int sign = gest_span_take(text, "+") ? 1 : gest_span_take(text, "-") ? -1 : 0;
    if (sign == 0) {
        return true;
    }
    const date_part offset = take_number(text);
    int hours = offset.value;
    int minutes = 0;
    if (offset.digits == 4) {
        hours = offset.value / 100;
        minutes = offset.value % 100;
    } else if (gest_span_take(text, ":")) {
        minutes = take_number(text).value;
    }
    date->has_zone = true;
    date->seconds -= sign * (3600.0 * hours + 60.0 * minutes);
    return offset.digits > 0 && hours < 24 && minutes < 60;
}

bool gest_parse_date(gest_span text, gest_date *date) {
    *date = (gest_date){.seconds = 0};
    if (!take_day(&text, date)) {
        return false;
    }
    if (!gest_span_is_empty(text)) {
        skip_spaces_and(&text, "Tt,");
        if (!take_time_of_day(&text, date) || !take_zone(&text, date) || !gest_span_is_empty(text)) {
            return false;
        }
    }
    return !isnan(date->days[GEST_DAY_FIRST]) || !isnan(date->days[GEST_MONTH_FIRST]);
}
