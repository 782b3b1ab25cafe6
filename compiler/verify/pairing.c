#include "verify/pairing.h"

#include "io/names.h"
#include "support/map.h"

enum { MOST_LABELS = 2 };

// The keys of a run are whatever stands before these columns.
static const struct {
    const char *first;
    const char *labels[MOST_LABELS]; // they say what a row is about
    const char *value;               // NULL if every column after the first holds one
} layouts[GEST_TABLE_COUNT] = {
    [GEST_TRAJECTORY] = {.first = "time"},
    [GEST_EVENTS] = {"time", {"event"}, "time"},
    [GEST_SUMMARY] = {"measure", {"measure"}, "mean"},
    [GEST_COMPARISON] = {"variable", {"variable"}, "rmse"},
    [GEST_SENSITIVITY] = {"measure", {"measure", "parameter"}, "derivative"},
    [GEST_FIT] = {"parameter", {"parameter"}, "estimate"},
};

typedef struct {
    Pairing pairing;
    Strings keys;
    VECTOR(size_t) labels;
    Map pairs; // by their run and their subject
    Text identity;
} Sorter;

static size_t count_keys(const Plan *plan, Sheet sheet, gest_table_kind table) {
    if (table != GEST_MEASURES) {
        return find_column(sheet, plan->sweeps.count, layouts[table].first);
    }
    char name[GEST_NAME_SIZE];
    gest_element_name(name, plan->measures.items[0]->shape, 0);
    return find_column(sheet, plan->sweeps.count, name);
}

static Sorter make_sorter(const Plan *plan, Sheet sheet, gest_table_kind table) {
    const size_t key_count = count_keys(plan, sheet, table);
    const char *value = layouts[table].value;
    const size_t first =
        value != NULL ? find_column(sheet, key_count, value) : key_count + (table == GEST_TRAJECTORY);
    const size_t count = value != NULL ? 1 : sheet.names.count - first;
    Sorter sorter = {.pairing = {.names = {sheet.names.items + first, count, 0}, .first_value = first},
                     .keys = {sheet.names.items, key_count, 0}};
    for (size_t index = 0; index < MOST_LABELS && layouts[table].labels[index] != NULL; index++) {
        PUSH(sorter.labels, find_column(sheet, key_count, layouts[table].labels[index]));
    }
    return sorter;
}

// Unlike `text_print`, this leaves nothing in the arena, and there may be millions of rows.
static void add_words(Text *text, const char *first, const char *second) {
    text_add(text, first);
    text_add(text, second);
}

static Pair *pair_of(Sorter *sorter, const char *row) {
    Text *identity = &sorter->identity;
    identity->length = 0;
    text_add(identity, "");
    for (size_t key = 0; key < sorter->keys.count; key++) {
        add_words(identity, key > 0 ? ", " : "", sorter->keys.items[key]);
        add_words(identity, " = ", cell_at(row, key));
    }
    const size_t run_length = identity->length;
    for (size_t index = 0; index < sorter->labels.count; index++) {
        add_words(identity, index == 0 ? " of " : " by ", cell_at(row, sorter->labels.items[index]));
    }
    Pair *pair = map_get(&sorter->pairs, text_string(identity));
    if (pair == NULL) {
        const char *whole = copy_string(text_string(identity));
        const bool has_subject = sorter->labels.count > 0;
        pair = NEW(Pair, .run = has_subject ? substring(whole, run_length) : whole,
                   .subject = has_subject ? format("%s%s", sorter->pairing.names.items[0], whole + run_length)
                                          : NULL);
        map_put(&sorter->pairs, whole, pair);
        PUSH(sorter->pairing.pairs, pair);
    }
    return pair;
}

Pairing pair_rows(const Plan *plan, const Trial trials[2], gest_table_kind table) {
    Sorter sorter = make_sorter(plan, trials[0].sheets[table], table);
    for (size_t side = 0; side < 2; side++) {
        EACH (row, trials[side].sheets[table].rows) {
            Pair *pair = pair_of(&sorter, row);
            PUSH(pair->rows[side], row);
        }
    }
    return sorter.pairing;
}
