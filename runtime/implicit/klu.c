// Factors a large block with KLU, which also sorts it into the smallest blocks that can be solved in turn.
#include "implicit/factoring.h"

#include <klu.h>
#include <string.h>

// The matrix is by rows. KLU reads it by columns, and so factors its transpose.
struct gest_klu {
    GEST_LIST(int64_t) starts;
    GEST_LIST(int64_t) columns;
    GEST_LIST(double) values;
    klu_l_common options;
    klu_l_symbolic *ordering;
    klu_l_numeric *factors;
};

// Returns whether it has its entries where it had them before.
static bool fill_matrix(gest_group *group, const gest_block *block) {
    gest_context *context = &group->run->context;
    struct gest_klu *klu = block->sparse;
    const size_t known_count = klu->columns.count;
    bool is_alike = klu->ordering != NULL;
    klu->columns.count = 0;
    klu->values.count = 0;
    GEST_SET_COUNT(context, klu->starts, block->size + 1);
    klu->starts.items[0] = 0;
    for (size_t line = 0; line < block->size; line++) {
        const gest_row row = gest_row_at(group, block->first + line)->partials;
        for (size_t index = row.first; index < row.end; index++) {
            const gest_entry entry = group->partials->entries[index];
            const size_t column = gest_column_in(group, block, entry);
            if (column != GEST_NO_PLACE) {
                is_alike = is_alike && klu->columns.count < known_count &&
                           klu->columns.items[klu->columns.count] == (int64_t)column;
                GEST_APPEND(context, klu->columns, (int64_t)column);
                GEST_APPEND(context, klu->values,
                            entry.value * group->partition.row_scales[block->first + line]);
            }
        }
        is_alike = is_alike && klu->starts.items[line + 1] == (int64_t)klu->columns.count;
        klu->starts.items[line + 1] = (int64_t)klu->columns.count;
    }
    return is_alike;
}

// A cycle of k items takes k - 1 exchanges.
static bool is_odd(gest_group *group, const int64_t *order, size_t size) {
    double *is_seen = memset(group->partition.scratch, 0, size * sizeof *is_seen);
    bool odd = false;
    for (size_t first = 0; first < size; first++) {
        for (size_t next = (size_t)order[first]; is_seen[first] == 0 && next != first;
             next = (size_t)order[next]) {
            is_seen[next] = 1;
            odd = !odd;
        }
    }
    return odd;
}

static int sign_of_determinant(gest_group *group, const gest_block *block) {
    const struct gest_klu *klu = block->sparse;
    bool is_negative =
        is_odd(group, klu->factors->Pnum, block->size) != is_odd(group, klu->ordering->Q, block->size);
    for (size_t line = 0; line < block->size; line++) {
        is_negative ^= ((const double *)klu->factors->Udiag)[line] < 0;
    }
    return is_negative ? -1 : 1;
}

static int factor(gest_group *group, gest_block *block) {
    if (block->sparse == NULL) {
        block->sparse = gest_allocate(&group->run->context, 1, sizeof *block->sparse);
        klu_l_defaults(&block->sparse->options);
        block->sparse->options.tol =
            0.1; // the diagonal is only that of a matching, and deserves no great favour
    }
    struct gest_klu *klu = block->sparse;
    klu_l_free_numeric(&klu->factors, &klu->options);
    if (!fill_matrix(group, block)) {
        klu_l_free_symbolic(&klu->ordering, &klu->options);
        klu->ordering =
            klu_l_analyze((int64_t)block->size, klu->starts.items, klu->columns.items, &klu->options);
    }
    if (klu->ordering != NULL) {
        klu->factors = klu_l_factor(klu->starts.items, klu->columns.items, klu->values.items, klu->ordering,
                                    &klu->options);
    }
    if (klu->options.status == KLU_OUT_OF_MEMORY) {
        gest_fail_memory(&group->run->context);
    }
    return klu->ordering != NULL && klu->factors != NULL ? sign_of_determinant(group, block) : 0;
}

static void solve(GEST_UNUSED gest_group *group, gest_block *block, double *part) {
    struct gest_klu *klu = block->sparse;
    klu_l_tsolve(klu->ordering, klu->factors, (int64_t)block->size, 1, part, &klu->options);
}

static void release(gest_block *block) {
    struct gest_klu *klu = block->sparse;
    klu_l_free_numeric(&klu->factors, &klu->options);
    klu_l_free_symbolic(&klu->ordering, &klu->options);
    gest_free(klu->starts.items);
    gest_free(klu->columns.items);
    gest_free(klu->values.items);
    gest_free(klu);
    block->sparse = NULL;
}

const gest_factoring gest_klu_factoring = {factor, solve, release};
