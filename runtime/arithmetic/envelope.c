#include "arithmetic/envelope.h"

void gest_envelope_clear(gest_envelope *matrix, size_t size) {
    matrix->size = size;
    matrix->triples.count = 0;
    GEST_SET_COUNT(matrix->context, matrix->lines, size);
    for (size_t line = 0; line < size; line++) {
        matrix->lines.items[line] = (gest_envelope_line){.first = line};
    }
}

void gest_envelope_add(gest_envelope *matrix, size_t row, size_t column, double value) {
    gest_envelope_line *line = &matrix->lines.items[row > column ? row : column];
    const size_t earlier = row > column ? column : row;
    if (row == column) {
        line->diagonal += value;
    } else if (value != 0) {
        line->first = earlier < line->first ? earlier : line->first;
        GEST_APPEND(matrix->context, matrix->triples, (gest_triple){row, column, value});
    }
}

static void lay_out(gest_envelope *matrix) {
    size_t count = 0;
    for (size_t line = 0; line < matrix->size; line++) {
        matrix->lines.items[line].offset = count;
        count += line - matrix->lines.items[line].first;
    }
    GEST_SET_COUNT(matrix->context, matrix->pairs, count);
    for (size_t pair = 0; pair < count; pair++) {
        matrix->pairs.items[pair] = (gest_envelope_pair){0};
    }
    GEST_EACH (triple, matrix->triples) {
        if (triple->row > triple->column) {
            gest_envelope_at(matrix, triple->row, triple->column)->lower += triple->value;
        } else {
            gest_envelope_at(matrix, triple->column, triple->row)->upper += triple->value;
        }
    }
}

static double over_pivot(const gest_envelope *matrix, size_t line, double value) {
    const double pivot = gest_envelope_pivot(matrix, line);
    return pivot != 0 ? value / pivot : 0;
}

static void factor_line(gest_envelope *matrix, size_t line) {
    const size_t first = matrix->lines.items[line].first;
    for (size_t other = first; other < line; other++) {
        gest_envelope_pair *pair = gest_envelope_at(matrix, line, other);
        const size_t other_first = matrix->lines.items[other].first;
        for (size_t k = first > other_first ? first : other_first; k < other; k++) {
            pair->lower -=
                gest_envelope_at(matrix, line, k)->lower * gest_envelope_at(matrix, other, k)->upper;
            pair->upper -=
                gest_envelope_at(matrix, other, k)->lower * gest_envelope_at(matrix, line, k)->upper;
        }
        pair->lower = over_pivot(matrix, other, pair->lower);
        matrix->lines.items[line].diagonal -= pair->lower * pair->upper;
    }
}

void gest_envelope_factor(gest_envelope *matrix) {
    lay_out(matrix);
    for (size_t line = 0; line < matrix->size; line++) {
        factor_line(matrix, line);
    }
}

void gest_envelope_solve(const gest_envelope *matrix, double *vector, double *numerators) {
    for (size_t line = 0; line < matrix->size; line++) {
        for (size_t k = matrix->lines.items[line].first; k < line; k++) {
            vector[line] -= gest_envelope_at(matrix, line, k)->lower * vector[k];
        }
    }
    for (size_t line = matrix->size; line-- > 0;) {
        if (numerators != NULL) {
            numerators[line] = vector[line];
        }
        vector[line] = over_pivot(matrix, line, vector[line]);
        for (size_t k = matrix->lines.items[line].first; k < line; k++) {
            vector[k] -= gest_envelope_at(matrix, line, k)->upper * vector[line];
        }
    }
}
