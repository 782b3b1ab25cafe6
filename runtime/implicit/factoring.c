#include "implicit/factoring.h"

#include "gest/internal/ode/lu.h"
#include "ode/method.h"

#include <string.h>

// A matrix is as good as singular if its rounding changes a solution by this share.
static const double greatest_doubt = 1e-3;

static double *matrix_of(const gest_group *group, const gest_block *block) {
    return group->partition.matrices.items + block->dense_offset;
}

static void fill_dense(const gest_group *group, const gest_block *block) {
    double *matrix = matrix_of(group, block);
    memset(matrix, 0, block->size * block->size * sizeof *matrix);
    for (size_t line = 0; line < block->size; line++) {
        const gest_row row = gest_row_at(group, block->first + line)->partials;
        for (size_t index = row.first; index < row.end; index++) {
            const gest_entry entry = group->partials->entries[index];
            const size_t column = gest_column_in(group, block, entry);
            if (column != GEST_NO_PLACE) {
                matrix[line * block->size + column] =
                    entry.value * group->partition.row_scales[block->first + line];
            }
        }
    }
}

// The rows have no order that would make the diagonal mean anything, so the pivot is the largest entry.
static int factor_dense(gest_group *group, gest_block *block) {
    double *matrix = matrix_of(group, block);
    size_t *order = group->partition.pivots + block->first;
    const size_t size = block->size;
    int sign = 1;
    fill_dense(group, block);
    for (size_t row = 0; row < size; row++) {
        order[row] = row;
    }
    for (size_t column = 0; column < size; column++) {
        size_t pivot = column;
        for (size_t row = column + 1; row < size; row++) {
            pivot = fabs(matrix[row * size + column]) > fabs(matrix[pivot * size + column]) ? row : pivot;
        }
        if (!(fabs(matrix[pivot * size + column]) >= DBL_MIN)) {
            return 0;
        }
        sign = (pivot != column) != (matrix[pivot * size + column] < 0) ? -sign : sign;
        gest_lu_swap(matrix, order, size, column, pivot);
        gest_lu_eliminate(matrix, size, column);
    }
    return sign;
}

static void solve_dense(gest_group *group, gest_block *block, double *part) {
    double *right_side = memcpy(group->partition.scratch, part, block->size * sizeof *part);
    gest_lu_solve(matrix_of(group, block), group->partition.pivots + block->first, block->size, right_side,
                  part);
}

static const gest_factoring dense_factoring = {factor_dense, solve_dense, .release = NULL};

static const gest_factoring *factoring_of(const gest_group *group, const gest_block *block) {
    const gest_factoring *sparse = group->code->sparse;
    return sparse != NULL && block->size > GEST_LARGEST_DENSE_BLOCK ? sparse : &dense_factoring;
}

void gest_reserve_factors(gest_group *group) {
    size_t entry_count = 0;
    GEST_EACH (block, group->partition.blocks) {
        block->dense_offset = entry_count;
        entry_count += factoring_of(group, block) == &dense_factoring ? block->size * block->size : 0;
    }
    GEST_SET_COUNT(&group->run->context, group->partition.matrices, entry_count);
}

void gest_release_factors(gest_group *group) {
    GEST_EACH (block, group->partition.blocks) {
        if (block->sparse != NULL) {
            group->code->sparse->release(block);
        }
    }
}

static uint64_t mixed(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    hash = (hash ^ hash >> 32) * 0xBF58476D1CE4E5B9U;
    return hash ^ hash >> 29;
}

// Returns a hash of the matrix, which is never 0.
static uint64_t scale_rows(gest_group *group, const gest_block *block) {
    uint64_t hash = 0;
    for (size_t place = block->first; place < block->first + block->size; place++) {
        const gest_row row = gest_row_at(group, place)->partials;
        double largest = DBL_MIN;
        for (size_t index = row.first; index < row.end; index++) {
            const gest_entry entry = group->partials->entries[index];
            if (gest_column_in(group, block, entry) != GEST_NO_PLACE) {
                uint64_t bits = 0;
                memcpy(&bits, &entry.value, sizeof bits);
                hash = mixed(hash + (place << 32) + entry.column, bits);
                largest = gest_larger(largest, fabs(entry.value));
            }
        }
        group->partition.row_scales[place] = 1 / largest;
    }
    return hash | 1;
}

// The size of a scaled row's product with a vector, if nothing cancelled in it.
static double gross_product(const gest_group *group, const gest_block *block, size_t line,
                            const double *part) {
    const gest_row row = gest_row_at(group, block->first + line)->partials;
    double sum = 0;
    for (size_t index = row.first; index < row.end; index++) {
        const gest_entry entry = group->partials->entries[index];
        const size_t column = gest_column_in(group, block, entry);
        sum += column != GEST_NO_PLACE ? fabs(entry.value * part[column]) : 0;
    }
    return sum * group->partition.row_scales[block->first + line];
}

// Solves for any right side, and then for the rounding of that solution's products. The ratio of the two is
// Skeel's condition number (J. ACM 26, 1979) times the rounding, and has no units.
static bool has_full_rank(gest_group *group, gest_block *block) {
    const gest_factoring *factoring = factoring_of(group, block);
    double *solution = group->partition.scratch + 2 * block->size;
    double *doubt = group->partition.scratch + block->size;
    for (size_t line = 0; line < block->size; line++) {
        solution[line] = gest_irregular(line);
    }
    factoring->solve(group, block, solution);
    for (size_t line = 0; line < block->size; line++) {
        doubt[line] =
            DBL_EPSILON * gross_product(group, block, line, solution) * gest_irregular(block->size + line);
    }
    factoring->solve(group, block, doubt);
    bool is_full = true;
    for (size_t line = 0; line < block->size; line++) {
        is_full &= gross_product(group, block, line, doubt) <=
                   greatest_doubt * gross_product(group, block, line, solution);
    }
    return is_full;
}

bool gest_factor_block(gest_group *group, gest_block *block) {
    const uint64_t hash = scale_rows(group, block);
    if (hash != block->factored) {
        block->factored = hash;
        const int sign = factoring_of(group, block)->factor(group, block);
        block->orientation = sign != 0 && (block->size == 1 || has_full_rank(group, block)) ? sign : 0;
    }
    return block->orientation != 0;
}

void gest_solve_block(gest_group *group, gest_block *block, double *vector) {
    for (size_t place = block->first; place < block->first + block->size; place++) {
        vector[place] *= group->partition.row_scales[place];
    }
    factoring_of(group, block)->solve(group, block, vector + block->first);
}
