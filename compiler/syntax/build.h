// Constructors for the grammar's actions.
#ifndef BUILD_H
#define BUILD_H

#include "syntax/reader.h"

#define EXPRESSION(kind_, span_, ...) \
    finish_expression(reader, NEW(AstExpression, .kind = (kind_), .span = (span_), __VA_ARGS__))
#define STATEMENT(kind_, span_, ...) NEW(AstStatement, .kind = (kind_), .span = (span_), __VA_ARGS__)
#define ITEM(kind_, span_, ...) NEW(AstItem, .kind = (kind_), .span = (span_), __VA_ARGS__)

// Measures its depth, and replaces one that later phases could not walk.
AstExpression *finish_expression(Reader *reader, AstExpression *expression);
void report_too_long(Reader *reader, Span span);

// `second` and `third` may be NULL.
AstExpressions expression_list(AstExpression *first, AstExpression *second, AstExpression *third);
AstExpression *operator_expression(Reader *reader, const char *symbol, Span span, AstExpression *left,
                                   AstExpression *right);

AstItems one_item(AstItem *item);
AstItems add_items(AstItems items, AstItems more);
AstStatements add_statement(AstStatements statements, AstStatement *statement);

// `state a, b` is two items.
AstItems binding_items(AstItemKind kind, AstBindings bindings);

#endif
