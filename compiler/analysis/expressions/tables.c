// Looks a value up in a table.
#include "analysis/expressions/expressions.h"

#include "gest/internal/arithmetic/table.h"

#include <math.h>

static bool is_fixed(const Table *table) {
    EACH (output, table->outputs) {
        if (isnan(output)) {
            return false;
        }
    }
    return true;
}

static Expression *piece_value(const Symbol *symbol, size_t piece, Expression *input) {
    const Table *table = symbol->table;
    Expression *base = symbol->knot_values.items[piece > 0 ? piece - 1 : 0];
    if (table->is_stepwise || piece == 0 || piece == table->inputs.count) {
        return base;
    }
    const double origin = table->inputs.items[piece - 1];
    Expression *slope = binary(OP_DIVIDE, binary(OP_SUBTRACT, symbol->knot_values.items[piece], base),
                               real_constant(table->inputs.items[piece] - origin));
    return binary(OP_ADD, base,
                  binary(OP_MULTIPLY, slope, binary(OP_SUBTRACT, input, real_constant(origin))));
}

// A table whose values are parameters becomes a search by halves among its pieces.
static Expression *as_choices(const Symbol *symbol, Expression *input, size_t first, size_t last, Span span) {
    if (first == last) {
        return piece_value(symbol, first, input);
    }
    const size_t middle = (first + last) / 2;
    Expression *is_before =
        with_span(binary(OP_LESS, input, real_constant(symbol->table->inputs.items[middle])), span);
    return choose(is_before, as_choices(symbol, input, first, middle, span),
                  as_choices(symbol, input, middle + 1, last, span));
}

Value apply_table(Symbol *symbol, Value input, Span span) {
    Table *table = symbol->table;
    System *system = system_of(symbol->scope);
    if (table == NULL) {
        return error_value();
    }
    if (!is_fixed(table)) {
        Expressions bindings = {0};
        Expression *shared = share(input.element, &bindings);
        return (Value){wrap_shared(as_choices(symbol, shared, 0, table->inputs.count, span), bindings),
                       input.shape};
    }
    if (is_constant(input.element) && table->data.path == NULL) {
        const gest_table knots = {table->inputs.count, table->inputs.items, table->outputs.items,
                                  table->is_stepwise};
        return (Value){real_constant(gest_table_value(&knots, input.element->constant.real)), input.shape};
    }
    if (table->number >= system->tables.count || system->tables.items[table->number] != table) {
        table->number = system->tables.count;
        PUSH(system->tables, table);
    }
    return (Value){build((Expression){.kind = EXPR_TABLE, .type = &real_type, .span = span, .table = table},
                         OPERANDS(input.element)),
                   input.shape};
}
