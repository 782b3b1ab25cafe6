#include "syntax/build.h"

#include "support/limits.h"

static void deepen(AstExpression *parent, const AstExpression *child) {
    if (child != NULL && child->depth >= parent->depth) {
        parent->depth = child->depth + 1;
    }
}

static void deepen_by_all(AstExpression *parent, AstExpressions children) {
    EACH (child, children) {
        deepen(parent, child);
    }
}

static void measure_depth(AstExpression *expression) {
    if (expression->kind == AST_MEMBER || expression->kind == AST_NAMED) {
        deepen(expression, expression->member.base);
    } else if (ast_is_list(expression)) {
        deepen(expression, expression->list.base);
        deepen_by_all(expression, expression->list.items);
    } else if (expression->kind == AST_GENERATOR) {
        deepen(expression, expression->generator.body);
        deepen(expression, expression->generator.filter);
    } else if (expression->kind == AST_CASE) {
        deepen_by_all(expression, expression->table.subjects);
        EACH (row, expression->table.rows) {
            deepen(expression, row.result);
        }
    }
}

void report_too_long(Reader *reader, Span span) {
    if (!reader->is_shapeless) {
        report_error(reader->diagnostics, span, "this expression is too long: over %d operations in a row",
                     DEEPEST_EXPRESSION)
            ->help = "name parts of it with 'let', or use an array and 'sum'";
    }
    reader->is_shapeless = true;
}

AstExpression *finish_expression(Reader *reader, AstExpression *expression) {
    measure_depth(expression);
    if (expression->depth <= DEEPEST_EXPRESSION) {
        return expression;
    }
    report_too_long(reader, expression->span);
    return NEW(AstExpression, .kind = AST_NUMBER, .span = expression->span);
}

AstExpressions expression_list(AstExpression *first, AstExpression *second, AstExpression *third) {
    AstExpression *items[] = {first, second, third};
    const size_t count = third != NULL ? 3 : second != NULL ? 2 : 1;
    return (AstExpressions){duplicate(items, count * sizeof(AstExpression *)), count, count};
}

AstExpression *operator_expression(Reader *reader, const char *symbol, Span span, AstExpression *left,
                                   AstExpression *right) {
    return EXPRESSION(AST_OPERATOR, span,
                      .list = {.symbol = symbol, .items = expression_list(left, right, NULL)});
}

AstItems one_item(AstItem *item) {
    AstItems items = {0};
    if (item != NULL) {
        PUSH(items, item);
    }
    return items;
}

AstItems add_items(AstItems items, AstItems more) {
    PUSH_ALL(items, more);
    return items;
}

AstStatements add_statement(AstStatements statements, AstStatement *statement) {
    if (statement != NULL) {
        PUSH(statements, statement);
    }
    return statements;
}

AstItems binding_items(AstItemKind kind, AstBindings bindings) {
    AstItems items = {0};
    EACH (binding, bindings) {
        PUSH(items, ITEM(kind, binding.span, .name = ast_root_name(binding.target), .binding = binding));
    }
    return items;
}
