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
