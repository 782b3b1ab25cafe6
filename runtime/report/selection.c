#include "report/selection.h"

#include <math.h>
#include <string.h>

gest_spread gest_spread_of(uint64_t total, size_t limit) {
    return (gest_spread){total, total < limit ? (size_t)total : limit};
}

static double stride_of(gest_spread spread) {
    return spread.count < 2 ? 1 : (double)(spread.total - 1) / (double)(spread.count - 1);
}

uint64_t gest_spread_index(gest_spread spread, size_t slot) {
    return (uint64_t)round((double)slot * stride_of(spread));
}

size_t gest_spread_slot(gest_spread spread, uint64_t index) {
    double slot = round((double)index / stride_of(spread));
    if (slot >= (double)spread.count || gest_spread_index(spread, (size_t)slot) != index) {
        return GEST_UNCHOSEN;
    }
    return (size_t)slot;
}

size_t gest_share(size_t budget, size_t claimants, size_t least, size_t most) {
    size_t share = claimants == 0 ? most : budget / claimants;
    if (share < least) {
        return least;
    }
    return share > most ? most : share;
}

// Whether two names differ only in their subscripts, as cell[1].v and cell[20].v do.
static bool is_same_variable(const char *one, const char *other) {
    while (*one != '\0' && *one == *other) {
        bool opens_subscript = *one == '[';
        one += opens_subscript ? strcspn(one, "]") : 1;
        other += opens_subscript ? strcspn(other, "]") : 1;
    }
    return *one == *other;
}

static size_t variable_size(const gest_heading *heading, size_t start) {
    size_t end = start + 1;
    while (end < heading->column_count && is_same_variable(heading->names[start], heading->names[end])) {
        end++;
    }
    return end - start;
}

static size_t count_columns(const gest_heading *heading, size_t first, size_t element_limit) {
    size_t count = 0;
    for (size_t start = first; start < heading->column_count;) {
        size_t size = variable_size(heading, start);
        count += gest_spread_of(size, element_limit).count;
        start += size;
    }
    return count;
}

size_t gest_choose_columns(const gest_heading *heading, size_t first, size_t element_limit, size_t limit,
                           gest_chosen_column *chosen) {
    while (element_limit > 1 && count_columns(heading, first, element_limit) > limit) {
        element_limit--;
    }
    const gest_spread variables = gest_spread_of(count_columns(heading, first, 1), limit);
    size_t count = 0;
    for (size_t start = first, variable = 0; start < heading->column_count; variable++) {
        size_t size = variable_size(heading, start);
        bool is_chosen = gest_spread_slot(variables, variable) != GEST_UNCHOSEN;
        gest_spread elements = gest_spread_of(size, is_chosen ? element_limit : 0);
        for (size_t slot = 0; slot < elements.count; slot++) {
            chosen[count++] = (gest_chosen_column){start + gest_spread_index(elements, slot), start, size};
        }
        start += size;
    }
    return count;
}
