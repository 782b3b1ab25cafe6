// Puts an agreement into words, in a few lines however large the model is.
#include "verify/agreement.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_LINES = 12, MOST_WARNINGS = 3 };

static int digits_of(const Finding *finding) {
    return (int)fmax(0, fmin(DBL_DIG, floor(-log10(finding->widest.share))));
}

static const char *in_run(const char *run) {
    return run[0] != '\0' ? format(" with %s", run) : "";
}

static const char *place_of_difference(Difference difference) {
    return format("%s%s", difference.time != NULL ? format(" at time %.6g", number_in(difference.time)) : "",
                  in_run(difference.run));
}

// With a few more digits than the two have in common.
static const char *value_in_prose(Difference difference, size_t side) {
    const char *text = difference.values[side];
    const double value = number_in(text);
    const double distance = fabs(number_in(difference.values[0]) - number_in(difference.values[1]));
    const int digits = (int)fmin(DBL_DECIMAL_DIG, 3 + fmax(1, log10(fabs(value) / distance)));
    return text[0] == '\0' ? "no value" : isnan(value) ? text : format("%.*g", digits, value);
}

static const char *values_in_prose(Difference difference) {
    return format("first %s, then %s", value_in_prose(difference, 0), value_in_prose(difference, 1));
}

// Where no digit held, the values show whether that matters.
static const char *remark_on(const Finding *finding) {
    const Difference widest = finding->widest;
    if (widest.share == 0) {
        return "";
    }
    const char *place = format("%s%s", finding->has_elements ? format(" in %s", widest.name) : "",
                               place_of_difference(widest));
    return format("%s%s%s", place[0] != '\0' ? ", fewest" : "", place,
                  digits_of(finding) == 0 ? format(": %s", values_in_prose(widest)) : "");
}

static void print_finding(const Finding *finding) {
    static const char *const kinds[GEST_TABLE_COUNT] = {
        [GEST_TRAJECTORY] = "observed ", [GEST_MEASURES] = "measure "};
    fprintf(stderr, "  %2d  %s%s%s\n", digits_of(finding),
            kinds[finding->table] != NULL ? kinds[finding->table] : "", finding->name, remark_on(finding));
}

static int compare_worst_first(const void *first, const void *second) {
    const Finding *a = *(Finding *const *)first;
    const Finding *b = *(Finding *const *)second;
    const int order = (a->widest.share < b->widest.share) - (a->widest.share > b->widest.share);
    return order != 0 ? order : strcmp(a->name, b->name);
}

static void print_table(Findings findings) {
    const size_t shown = findings.count > MOST_LINES ? MOST_LINES - 1 : findings.count;
    if (shown < findings.count) {
        qsort((void *)findings.items, findings.count, sizeof(Finding *), compare_worst_first);
    }
    for (size_t index = 0; index < shown; index++) {
        print_finding(findings.items[index]);
    }
    if (shown < findings.count) {
        fprintf(stderr, "  %2d  or more: the other %zu in '%s'\n", digits_of(findings.items[shown]),
                findings.count - shown, gest_table_names[findings.items[shown]->table]);
    }
}

void print_agreement(const Agreement *agreement) {
    const Findings all = agreement->findings;
    fputs(all.count > 0 ? "gest: the digits that held:\n" : "gest: the two runs have no values to compare\n",
          stderr);
    Findings of_table = {0};
    for (size_t index = 0; index < all.count; index++) {
        PUSH(of_table, all.items[index]);
        if (index + 1 == all.count || all.items[index + 1]->table != all.items[index]->table) {
            print_table(of_table);
            of_table = (Findings){0};
        }
    }
}

static void warn_of_some(Strings subjects, const char *others) {
    for (size_t index = 0; index < subjects.count && index < MOST_WARNINGS; index++) {
        fprintf(stderr, "gest: warning: the runs disagree on %s\n", subjects.items[index]);
    }
    if (subjects.count > MOST_WARNINGS) {
        fprintf(stderr, "gest: warning: they disagree on %zu more %s%s\n", subjects.count - MOST_WARNINGS,
                others, plural(subjects.count - MOST_WARNINGS));
    }
}

bool warn_of_disagreement(const Agreement *agreement, bool has_failure) {
    Strings values = {0};
    EACH (finding, agreement->findings) {
        const Difference difference = finding->unexpected;
        if (difference.share > 0) {
            PUSH(values, format("'%s'%s: %s", difference.name, place_of_difference(difference),
                                values_in_prose(difference)));
        }
    }
    Strings counts = {0};
    EACH (miscount, agreement->miscounts) {
        // A run that fails is short of rows and events as a matter of course.
        if (!has_failure) {
            PUSH(counts, format("%s%s: first %" PRIu64 ", then %" PRIu64, miscount.subject,
                                in_run(miscount.run), miscount.counts[0], miscount.counts[1]));
        }
    }
    warn_of_some(values, "value");
    warn_of_some(counts, "count");
    return values.count + counts.count > 0;
}
