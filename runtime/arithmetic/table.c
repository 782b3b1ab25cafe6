#include "gest/internal/arithmetic/table.h"

size_t gest_table_piece(const gest_table *table, double x) {
    size_t low = 0;
    size_t high = table->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (table->inputs[middle] <= x) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

double gest_table_base(const gest_table *table, size_t piece) {
    return table->outputs[piece > 0 ? piece - 1 : 0];
}

double gest_table_origin(const gest_table *table, size_t piece) {
    return table->inputs[piece > 0 ? piece - 1 : 0];
}

double gest_table_slope(const gest_table *table, size_t piece) {
    if (table->stepwise || piece == 0 || piece == table->count) {
        return 0;
    }
    return (table->outputs[piece] - table->outputs[piece - 1]) /
           (table->inputs[piece] - table->inputs[piece - 1]);
}

double gest_table_value(const gest_table *table, double x) {
    const size_t piece = gest_table_piece(table, x);
    if (isinf(x)) {
        return gest_table_base(table, piece);
    }
    return gest_table_base(table, piece) +
           gest_table_slope(table, piece) * (x - gest_table_origin(table, piece));
}
