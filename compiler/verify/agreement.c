#include "verify/agreement.h"

#include "gest/internal/base/base.h"
#include "support/map.h"
#include "verify/pairing.h"

#include <math.h>
#include <stdlib.h>

// A tolerance bounds each step, and a sound run may gather this many times as much error. But no tolerance
// excuses a wrong first digit.
static const double most_magnification = 1e3;
static const double most_excusable_share = 0.1;
// A fit spends its tight tolerance on differences between runs.
static const double fit_tolerance = 1e-6;

// From one trial's time of an event to the other's.
typedef struct {
    double low;
    double high;
} Gap;

typedef VECTOR(Gap) Gaps;

typedef struct {
    Agreement agreement;
    double relative_tolerance;
    double absolute_tolerance;
    double start; // of the runs, as far as it is known
    Map gaps;     // by the run
} Judge;

typedef struct {
    Finding *finding;
    double largest; // in the rows at hand
} Family;

typedef struct {
    const char *name;
    Family *family;
    double scale; // in the rows at hand
} Quantity;

// The work on one table.
typedef struct {
    Judge *judge;
    gest_table_kind table;
    Pairing pairing;
    Map families;
    Quantity *quantities; // one for each column of values
} Hearing;

// "tank[3].level[2,1]" gives "tank[].level[]".
static const char *without_indices(const char *name) {
    Text family = {0};
    for (const char *at = name; *at != '\0'; at++) {
        text_add_bytes(&family, at, 1);
        const size_t length = *at == '[' ? strspn(at + 1, "0123456789,") : 0;
        at += at[1 + length] == ']' ? length : 0;
    }
    return text_string(&family);
}

static Quantity make_quantity(Hearing *hearing, const char *name) {
    const char *family_name = without_indices(name);
    Family *family = map_get(&hearing->families, family_name);
    if (family == NULL) {
        family = NEW(Family, .finding = NEW(Finding, .name = name, .table = hearing->table));
        map_put(&hearing->families, family_name, family);
        PUSH(hearing->judge->agreement.findings, family->finding);
    } else if (!same(family->finding->name, name)) {
        family->finding->name = family_name;
        family->finding->has_elements = true;
    }
    return (Quantity){.name = name, .family = family};
}

// A column's quantity serves all pairs, but is made only once there is something to judge it by.
static void name_quantities(Hearing *hearing, const Pair *pair) {
    if (pair->subject != NULL) {
        hearing->quantities[0] = make_quantity(hearing, pair->subject);
    }
    for (size_t index = 0; index < hearing->pairing.names.count; index++) {
        if (hearing->quantities[index].name == NULL) {
            hearing->quantities[index] = make_quantity(hearing, hearing->pairing.names.items[index]);
        }
    }
}

static void widen_scales(Hearing *hearing, const char *row) {
    const char *cell = cell_at(row, hearing->pairing.first_value);
    for (size_t index = 0; index < hearing->pairing.names.count; index++, cell = next_cell(cell)) {
        Quantity *quantity = &hearing->quantities[index];
        const double size = fabs(number_in(cell));
        quantity->scale = isfinite(size) ? fmax(quantity->scale, size) : quantity->scale;
        quantity->family->largest = fmax(quantity->family->largest, quantity->scale);
    }
}

// A scale is the largest value within the run. An element that is next to nothing beside the rest of its
// array, as at the node of a wave, has no scale of its own.
static void find_scales(Hearing *hearing, const Pair *pair, size_t row_count) {
    Quantity *const end = hearing->quantities + hearing->pairing.names.count;
    for (Quantity *quantity = hearing->quantities; quantity < end; quantity++) {
        quantity->scale = 0;
        quantity->family->largest = 0;
    }
    for (size_t index = 0; index < row_count; index++) {
        widen_scales(hearing, pair->rows[0].items[index]);
        widen_scales(hearing, pair->rows[1].items[index]);
    }
    for (Quantity *quantity = hearing->quantities; quantity < end; quantity++) {
        quantity->scale =
            fmax(quantity->scale, hearing->judge->relative_tolerance * quantity->family->largest);
    }
}

// The other tables are worked out from these, by sums and differences that the tolerance says little about.
static bool is_held_to_tolerance(gest_table_kind table) {
    return table == GEST_TRAJECTORY || table == GEST_EVENTS || table == GEST_MEASURES || table == GEST_FIT;
}

static bool is_explained(const Judge *judge, double distance, double scale) {
    const double magnification = fmin(most_magnification, most_excusable_share / judge->relative_tolerance);
    return distance <= magnification * (judge->relative_tolerance * scale + judge->absolute_tolerance);
}

// Only gaps that are slight beside the time between firings, so that they never hide much of a run.
static void note_gaps(Hearing *hearing, const Pair *pair, size_t row_count) {
    Judge *judge = hearing->judge;
    Gaps *gaps = map_get(&judge->gaps, pair->run);
    if (gaps == NULL) {
        gaps = allocate(sizeof *gaps);
        map_put(&judge->gaps, pair->run, gaps);
    }
    double earlier = judge->start;
    for (size_t row = 0; row < row_count; row++) {
        const double first = number_in(cell_at(pair->rows[0].items[row], hearing->pairing.first_value));
        const double second = number_in(cell_at(pair->rows[1].items[row], hearing->pairing.first_value));
        if (first != second && is_explained(judge, fabs(first - second), first - earlier)) {
            PUSH(*gaps,
                 (Gap){fmin(first, second) - gest_slack(first), fmax(first, second) + gest_slack(first)});
        }
        earlier = first;
    }
}

static void judge_values(Hearing *hearing, const Quantity *quantity, Difference difference) {
    const double distance = fabs(number_in(difference.values[0]) - number_in(difference.values[1]));
    difference.share = isfinite(distance) ? distance / quantity->scale : INFINITY;
    Finding *finding = quantity->family->finding;
    if (difference.share > finding->widest.share) {
        finding->widest = difference;
    }
    if (finding->unexpected.share == 0 && is_held_to_tolerance(hearing->table) &&
        !is_explained(hearing->judge, distance, quantity->scale)) {
        finding->unexpected = difference;
    }
}

static void judge_row(Hearing *hearing, const Pair *pair, size_t row, const char *time) {
    const char *first = cell_at(pair->rows[0].items[row], hearing->pairing.first_value);
    const char *second = cell_at(pair->rows[1].items[row], hearing->pairing.first_value);
    for (size_t index = 0; index < hearing->pairing.names.count; index++) {
        const Quantity *quantity = &hearing->quantities[index];
        if (!same(first, second)) {
            judge_values(
                hearing, quantity,
                (Difference){
                    .name = quantity->name, .run = pair->run, .time = time, .values = {first, second}});
        }
        first = next_cell(first);
        second = next_cell(second);
    }
}

static int compare_starts(const void *first, const void *second) {
    const Gap *a = first;
    const Gap *b = second;
    return (a->low > b->low) - (a->low < b->low);
}

// Within a gap one trial is before a jump and the other after it. The event's time is judged instead.
static void judge_observations(Hearing *hearing, const Pair *pair, size_t row_count) {
    const Gaps *found = map_get(&hearing->judge->gaps, pair->run);
    const Gaps gaps = found != NULL ? *found : (Gaps){0};
    if (gaps.count > 1) {
        qsort(gaps.items, gaps.count, sizeof(Gap), compare_starts);
    }
    size_t next = 0;
    for (size_t row = 0; row < row_count; row++) {
        const char *text = cell_at(pair->rows[0].items[row], hearing->pairing.first_value - 1);
        const double time = number_in(text);
        while (next < gaps.count && gaps.items[next].high < time) {
            next++;
        }
        if (next == gaps.count || time < gaps.items[next].low) {
            judge_row(hearing, pair, row, text);
        }
    }
}

static void note_miscount(Hearing *hearing, const Pair *pair) {
    const char *subject = hearing->table == GEST_EVENTS
                              ? format("how often '%s' fires", pair->subject + strlen("time of "))
                              : format("the number of rows in '%s'", gest_table_names[hearing->table]);
    PUSH(hearing->judge->agreement.miscounts,
         (Miscount){subject, pair->run, {pair->rows[0].count, pair->rows[1].count}});
}

static void judge_pair(Hearing *hearing, const Pair *pair) {
    const size_t count =
        pair->rows[0].count < pair->rows[1].count ? pair->rows[0].count : pair->rows[1].count;
    if (pair->rows[0].count != pair->rows[1].count) {
        note_miscount(hearing, pair);
    }
    if (count == 0) {
        return;
    }
    name_quantities(hearing, pair);
    find_scales(hearing, pair, count);
    if (hearing->table == GEST_TRAJECTORY) {
        judge_observations(hearing, pair, count);
        return;
    }
    for (size_t row = 0; row < count; row++) {
        judge_row(hearing, pair, row, NULL);
    }
    if (hearing->table == GEST_EVENTS) {
        note_gaps(hearing, pair, count);
    }
}

static bool have_table(const Trial trials[2], gest_table_kind table) {
    return trials[0].sheets[table].names.count > 0 && trials[1].sheets[table].names.count > 0;
}

static void judge_table(Judge *judge, gest_table_kind table, Pairing pairing) {
    Hearing hearing = {.judge = judge,
                       .table = table,
                       .pairing = pairing,
                       .quantities = allocate(pairing.names.count * sizeof(Quantity))};
    EACH (pair, pairing.pairs) {
        judge_pair(&hearing, pair);
    }
}

Agreement find_agreement(const Plan *plan, const Trial trials[2]) {
    // The events come before the trajectory, which needs their gaps.
    static const gest_table_kind order[] = {GEST_FIT,        GEST_SENSITIVITY, GEST_SUMMARY,   GEST_MEASURES,
                                            GEST_COMPARISON, GEST_EVENTS,      GEST_TRAJECTORY};
    const bool fits = plan->unknowns.count > 0;
    Judge judge = {.relative_tolerance = fmax(plan->relative_tolerance, fits ? fit_tolerance : 0),
                   .absolute_tolerance = plan->absolute_tolerance,
                   .start = plan->from != NULL && is_constant(plan->from) ? plan->from->constant.real : 0};
    for (size_t index = 0; index < COUNT_OF(order); index++) {
        if (have_table(trials, order[index])) {
            judge_table(&judge, order[index], pair_rows(plan, trials, order[index]));
        }
    }
    // Two fits need not make the same number of runs.
    if (!have_table(trials, GEST_EVENTS) && !fits && trials[0].events != trials[1].events) {
        PUSH(judge.agreement.miscounts,
             (Miscount){"the number of events", "", {trials[0].events, trials[1].events}});
    }
    return judge.agreement;
}
