#include "system/nesting.h"

// Long blocks are not joined, because the emitter can cut a function only between top-level statements.
static Statement *last_joinable(const Statements *statements, StatementKind kind) {
    enum { LONGEST_JOINED = 40 };
    const bool fits = statements->count > 0 && LAST(*statements)->kind == kind &&
                      LAST(*statements)->is_joinable && LAST(*statements)->body.count < LONGEST_JOINED;
    return fits ? LAST(*statements) : NULL;
}

static Statements *open_block(Statements *statements, Statement *block) {
    block->is_joinable = true;
    PUSH(*statements, block);
    return &block->body;
}

static void add_nested(Statements *statements, Loops loops, Expression *condition, Statements body,
                       bool merges) {
    if (body.count == 0 || has_value(condition, 0)) {
        return;
    }
    EACH (loop, loops) {
        Statement *last = merges ? last_joinable(statements, STATEMENT_FOR) : NULL;
        const bool joins = last != NULL && last->variable == loop->index;
        statements = joins ? &last->body
                           : open_block(statements,
                                        for_statement(loop->index, loop->low, loop->high, (Statements){0}));
    }
    if (!has_value(condition, 1)) {
        Statement *last = last_joinable(statements, STATEMENT_IF);
        const bool joins = last != NULL && are_alike(last->operands.items[0], condition);
        statements = joins ? &last->body : open_block(statements, if_then(condition, (Statements){0}));
    }
    add_statements(statements, body);
}

void add_if(Statements *statements, Expression *condition, Statements body) {
    add_nested(statements, (Loops){0}, condition, body, false);
}

void add_in_loops(Statements *statements, Loops loops, Statements body) {
    add_nested(statements, loops, truth(true), body, false);
}

void add_in_context(Statements *statements, Loops loops, Expression *condition, Statements body) {
    add_nested(statements, loops, condition, body, false);
}

void merge_into_context(Statements *statements, Loops loops, Expression *condition, Statements body) {
    add_nested(statements, loops, condition, body, true);
}
