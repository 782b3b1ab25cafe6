#include "constraints/matching.h"

typedef struct {
    Matching matching;
    size_t *reached_from; // by a column, the row through which a search came to it
    size_t *reached_in;   // and which search that was
    Numbers queue;
} Matcher;

static size_t *unmatched(size_t count) {
    size_t *partners = allocate(count * sizeof *partners);
    for (size_t index = 0; index < count; index++) {
        partners[index] = UNMATCHED;
    }
    return partners;
}

static void augment(Matcher *matcher, size_t column) {
    Matching *matching = &matcher->matching;
    while (column != UNMATCHED) {
        const size_t row = matcher->reached_from[column];
        const size_t given_up = matching->column_of[row];
        matching->column_of[row] = column;
        matching->row_of[column] = row;
        column = given_up;
    }
}

// Breadth first. No later search can get further among the rows that a failed one has reached.
static bool find_column_for(Matcher *matcher, size_t start) {
    const Matching *matching = &matcher->matching;
    matcher->queue.count = 0;
    PUSH(matcher->queue, start);
    for (size_t next = 0; next < matcher->queue.count; next++) {
        const Row row = matching->incidence.rows.items[matcher->queue.items[next]];
        for (size_t read = row.first; read < row.end; read++) {
            const size_t column = matching->incidence.reads.items[read];
            const size_t holder = matching->row_of[column];
            if (matcher->reached_in[column] == start ||
                (holder != UNMATCHED && matching->is_crowded[holder])) {
                continue;
            }
            matcher->reached_in[column] = start;
            matcher->reached_from[column] = matcher->queue.items[next];
            if (holder == UNMATCHED) {
                augment(matcher, column);
                return true;
            }
            PUSH(matcher->queue, holder);
        }
    }
    return false;
}

Matching match(Incidence incidence) {
    const size_t row_count = incidence.rows.count;
    const size_t column_count = incidence.columns.count;
    Matcher matcher = {
        {incidence, unmatched(row_count), unmatched(column_count),
         .is_crowded = allocate(row_count * sizeof(bool))},
        .reached_from = unmatched(column_count),
        .reached_in = unmatched(column_count),
    };
    for (size_t row = 0; row < row_count; row++) {
        if (!find_column_for(&matcher, row)) {
            matcher.matching.spare_rows++;
            EACH (reached, matcher.queue) {
                matcher.matching.is_crowded[reached] = true;
            }
        }
    }
    matcher.matching.spare_columns = column_count - (row_count - matcher.matching.spare_rows);
    return matcher.matching;
}

static bool spread_looseness(const Matching *matching, size_t row, bool *is_loose) {
    const size_t own = matching->column_of[row];
    const Row reads = matching->incidence.rows.items[row];
    for (size_t read = reads.first; own != UNMATCHED && !is_loose[own] && read < reads.end; read++) {
        if (is_loose[matching->incidence.reads.items[read]]) {
            is_loose[own] = true;
            return true;
        }
    }
    return false;
}

// It sweeps to and fro, so that a chain takes one turn.
bool *find_loose_columns(const Matching *matching) {
    const size_t row_count = matching->incidence.rows.count;
    bool *is_loose = allocate(matching->incidence.columns.count * sizeof *is_loose);
    for (size_t column = 0; column < matching->incidence.columns.count; column++) {
        is_loose[column] = matching->row_of[column] == UNMATCHED;
    }
    for (bool has_spread = true; has_spread;) {
        has_spread = false;
        for (size_t turn = 0; turn < 2 * row_count; turn++) {
            has_spread |=
                spread_looseness(matching, turn < row_count ? turn : 2 * row_count - 1 - turn, is_loose);
        }
    }
    return is_loose;
}
