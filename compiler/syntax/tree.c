#include "syntax/tree.h"

#include "support/text.h"

const char *const model_kind_words[MODEL_KIND_COUNT] = {
    [KIND_ANY] = "",
    [KIND_CONTINUOUS] = "continuous",
    [KIND_DISCRETE] = "discrete",
    [KIND_MEMORYLESS] = "memoryless",
    [KIND_EVENT] = "event",
    [KIND_COUPLED] = "coupled",
};

const ItemInfo item_kinds[ITEM_KIND_COUNT] = {
    [ITEM_MODEL] = {.group = GROUP_BLOCK},
    [ITEM_SUBMODEL] = {.group = GROUP_BLOCK, .noun = "submodel"},
    [ITEM_EXPERIMENT] = {.group = GROUP_BLOCK},
    [ITEM_FRAME] = {.group = GROUP_BLOCK},
    [ITEM_PARAMETER_SET] = {.group = GROUP_BLOCK},
    [ITEM_FOR] = {.group = GROUP_BLOCK},
    [ITEM_EVENT] = {.group = GROUP_BLOCK, .noun = "event"},
    [ITEM_PROCESS] = {.group = GROUP_BLOCK, .noun = "process"},
    [ITEM_INITIAL] = {.group = GROUP_BLOCK},
    [ITEM_RULE] = {.group = GROUP_BLOCK, .noun = "rule"},
    [ITEM_IMPORT] = {.group = GROUP_DECLARATION},
    [ITEM_ENUMERATION] = {.group = GROUP_DECLARATION, .noun = "type"},
    [ITEM_RECORD] = {.group = GROUP_DECLARATION, .noun = "type"},
    [ITEM_FUNCTION] = {.group = GROUP_DECLARATION, .noun = "function"},
    [ITEM_TABLE] = {.group = GROUP_DECLARATION, .noun = "table"},
    [ITEM_QUEUE] = {.group = GROUP_DECLARATION, .noun = "queue"},
    [ITEM_PORT] = {.group = GROUP_DECLARATION, .noun = "port"},
    [ITEM_CONSTANT] = {.group = GROUP_DECLARATION, .noun = "constant", .is_binding = true},
    [ITEM_PARAMETER] = {.group = GROUP_DECLARATION, .noun = "parameter", .is_binding = true},
    [ITEM_STATE] = {.group = GROUP_DECLARATION, .noun = "state", .is_binding = true},
    [ITEM_UNKNOWN] = {.group = GROUP_DECLARATION, .noun = "unknown", .is_binding = true},
    [ITEM_INPUT] = {.group = GROUP_DECLARATION, .noun = "input", .is_binding = true},
    [ITEM_LET] = {.group = GROUP_DECLARATION, .is_binding = true},
    [ITEM_COMPONENT] = {.group = GROUP_DECLARATION, .noun = "component", .is_binding = true},
    [ITEM_RESOURCE] = {.group = GROUP_DECLARATION, .noun = "resource", .is_binding = true},
    [ITEM_TALLY] = {.group = GROUP_DECLARATION, .noun = "tally", .is_binding = true},
    [ITEM_DERIVATIVE_SECTION] = {.group = GROUP_HEADING},
    [ITEM_TRANSITION_SECTION] = {.group = GROUP_HEADING},
    [ITEM_OUTPUT_SECTION] = {.group = GROUP_HEADING},
    [ITEM_UPDATE_SECTION] = {.group = GROUP_HEADING},
    [ITEM_COUPLING_SECTION] = {.group = GROUP_HEADING},
    [ITEM_CONSTRAINT_SECTION] = {.group = GROUP_HEADING},
    [ITEM_EQUATION] = {.group = GROUP_EQUATION, .noun = "output", .is_binding = true},
    [ITEM_DERIVATIVE] = {.group = GROUP_EQUATION, .is_binding = true},
    [ITEM_NEXT] = {.group = GROUP_EQUATION, .is_binding = true},
    [ITEM_CONNECTION] = {.group = GROUP_EQUATION},
    [ITEM_CONSTRAINT] = {.group = GROUP_EQUATION},
    [ITEM_USE] = {.group = GROUP_EXPERIMENT},
    [ITEM_SET] = {.group = GROUP_EXPERIMENT, .is_binding = true},
    [ITEM_RUN] = {.group = GROUP_EXPERIMENT},
    [ITEM_METHOD] = {.group = GROUP_EXPERIMENT},
    [ITEM_TOLERANCE] = {.group = GROUP_EXPERIMENT},
    [ITEM_LONGEST_STEP] = {.group = GROUP_EXPERIMENT},
    [ITEM_OBSERVE] = {.group = GROUP_EXPERIMENT},
    [ITEM_MEASURE] = {.group = GROUP_EXPERIMENT},
    [ITEM_WARMUP] = {.group = GROUP_EXPERIMENT},
    [ITEM_SWEEP] = {.group = GROUP_EXPERIMENT},
    [ITEM_SETTLE] = {.group = GROUP_EXPERIMENT},
    [ITEM_REPLICATE] = {.group = GROUP_EXPERIMENT},
    [ITEM_SEED] = {.group = GROUP_EXPERIMENT},
    [ITEM_SENSITIVITY] = {.group = GROUP_EXPERIMENT},
    [ITEM_COMPARE] = {.group = GROUP_EXPERIMENT},
    [ITEM_FIT] = {.group = GROUP_EXPERIMENT},
    [ITEM_EXPECT] = {.group = GROUP_EXPERIMENT},
};

bool ast_is_list(const AstExpression *expression) {
    const AstExpressionKind kind = expression->kind;
    return kind == AST_INDEX || kind == AST_CALL || kind == AST_OPERATOR || kind == AST_IF ||
           kind == AST_ARRAY || kind == AST_TUPLE;
}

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
    if (expression == NULL) {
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
        return ast_is_list(expression) &&
               (ast_mentions(expression->list.base, name) || any_mentions(expression->list.items, name));
    }
}
