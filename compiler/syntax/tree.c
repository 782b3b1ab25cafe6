#include "syntax/tree.h"

#include "support/text.h"

static const AstExpression *base_of(const AstExpression *reference) {
    switch (reference->kind) {
    case AST_MEMBER:
        return reference->member.base;
    case AST_INDEX:
    case AST_CALL:
        return reference->list.base;
    default:
        return NULL;
    }
}

Name ast_root_name(const AstExpression *reference) {
    while (base_of(reference) != NULL) {
        reference = base_of(reference);
    }
    return (Name){reference->kind == AST_NAME ? reference->text : "", reference->span};
}

const char *ast_plain_path(const AstExpression *reference) {
    if (reference->kind == AST_MEMBER) {
        return format("%s.%s", ast_plain_path(reference->member.base), reference->member.name.text);
    }
    return base_of(reference) != NULL ? ast_plain_path(base_of(reference)) : ast_root_name(reference).text;
}

static bool any_mentions(AstExpressions expressions, const char *name) {
    EACH (expression, expressions) {
        if (ast_mentions(expression, name)) {
            return true;
        }
    }
    return false;
}

static bool generator_mentions(const AstExpression *expression, const char *name) {
    EACH (range, expression->generator.ranges) {
        if (ast_mentions(range.low, name) || ast_mentions(range.high, name)) {
            return true;
        }
    }
    return ast_mentions(expression->generator.body, name) || ast_mentions(expression->generator.filter, name);
}

static bool table_mentions(const AstExpression *expression, const char *name) {
    EACH (row, expression->table.rows) {
        if (ast_mentions(row.result, name)) {
            return true;
        }
    }
    return any_mentions(expression->table.subjects, name);
}

bool ast_mentions(const AstExpression *expression, const char *name) {
    if (expression == NULL || expression->kind < AST_NAME) {
        return false;
    }
    switch (expression->kind) {
    case AST_NAME:
        return same(expression->text, name);
    case AST_MEMBER:
    case AST_NAMED:
        return ast_mentions(expression->member.base, name);
    case AST_GENERATOR:
        return generator_mentions(expression, name);
    case AST_CASE:
        return table_mentions(expression, name);
    default:
        return ast_mentions(expression->list.base, name) || any_mentions(expression->list.items, name);
    }
}
