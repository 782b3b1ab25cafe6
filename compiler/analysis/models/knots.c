// The declaration of a table: its knots, written out or read from a file.
#include "analysis/models/models.h"

#include <math.h>

DataSource lower_data_source(Scope *scope, const AstExpression *expression, bool *is_read) {
    *is_read = expression->kind == AST_CALL && same(callee_name(expression), "read");
    if (!*is_read || !check_argument_count(scope, expression, 3, 3)) {
        return (DataSource){0};
    }
    EACH (given, expression->list.items) {
        if (given->kind != AST_STRING) {
            error_at(scope, given->span, "'read' takes a file and two column names, each in quotes");
            return (DataSource){0};
        }
    }
    return (DataSource){path_beside(expression->span.source, argument_of(expression, 0)->text),
                        argument_of(expression, 0)->text, argument_of(expression, 1)->text,
                        argument_of(expression, 2)->text, expression->span};
}

static bool add_knot(Symbol *symbol, Table *table, const AstExpression *knot) {
    Scope *scope = symbol->scope;
    if (knot->kind != AST_TUPLE || knot->list.items.count != 2) {
        error_at(scope, knot->span, "a knot of a table is a pair, such as (0, 1.5)");
        return false;
    }
    const double input = lower_constant(scope, knot->list.items.items[0], "the place of a knot");
    Expression *output = lower_scalar(scope, knot->list.items.items[1], &real_type);
    if (table->inputs.count > 0 && input <= LAST(table->inputs)) {
        error_at(scope, knot->span, "the knots of a table must rise, but %s comes after %s",
                 number_text(input), number_text(LAST(table->inputs)))
            ->help =
            input == LAST(table->inputs) ? "for a jump, add 'stepwise' after the table, or use 'if'" : NULL;
        return false;
    }
    PUSH(table->inputs, input);
    PUSH(table->outputs, is_constant(output) ? output->constant.real : NAN);
    PUSH(symbol->knot_values, output);
    return !isnan(input) && !is_error(output);
}

void resolve_table(Symbol *symbol) {
    const AstItem *item = item_of(symbol);
    const AstExpression *knots = item->table.knots;
    Table *table = NEW(Table, .name = full_name(symbol), .is_stepwise = item->table.is_stepwise);
    bool is_read = false;
    table->data = lower_data_source(symbol->scope, knots, &is_read);
    bool is_valid = is_read ? table->data.path != NULL : knots->kind == AST_ARRAY;
    if (!is_read && !is_valid) {
        error_at(symbol->scope, knots->span,
                 "a table is a list of pairs, [(0, 0), (1, 2)], or read(\"file.csv\", \"x\", \"y\")");
    }
    for (size_t index = 0; !is_read && is_valid && index < knots->list.items.count; index++) {
        is_valid = add_knot(symbol, table, knots->list.items.items[index]);
    }
    symbol->table = is_valid ? table : NULL;
}
