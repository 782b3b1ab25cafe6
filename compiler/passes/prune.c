#include "passes/prune.h"

#include "system/variable.h"

typedef struct {
    Set read;
    bool has_grown;
    bool only_varying;
} Pruner;

static bool is_needed(const Pruner *pruner, const Variable *variable) {
    return variable->role == ROLE_PARAMETER || variable->role == ROLE_STATE ||
           set_has(&pruner->read, variable);
}

static void note_read(const Expression *expression, void *context) {
    Pruner *pruner = context;
    if (expression->kind == EXPR_VARIABLE && !is_needed(pruner, expression->variable)) {
        set_add(&pruner->read, expression->variable);
        pruner->has_grown = true;
    }
}

static bool is_kept(const Pruner *pruner, const Statement *statement) {
    switch (statement->kind) {
    case STATEMENT_DECLARE:
        return is_needed(pruner, statement->variable);
    case STATEMENT_ASSIGN:
        return is_needed(pruner, statement->operands.items[0]->variable);
    case STATEMENT_IF:
        return statement->body.count + statement->otherwise.count > 0 ||
               statement->operands.items[0]->has_effect;
    case STATEMENT_FOR:
    case STATEMENT_BLOCK:
    case STATEMENT_EACH_WAITER:
        return statement->body.count > 0;
    default:
        return !(pruner->only_varying && statement->is_sampled_only);
    }
}

static bool any_mentions(Statements statements, const Variable *index) {
    bool is_found = false;
    EACH (statement, statements) {
        EACH (expression, statement->operands) {
            is_found = is_found || mentions(expression, index);
        }
        is_found =
            is_found || any_mentions(statement->body, index) || any_mentions(statement->otherwise, index);
    }
    return is_found;
}

// One index serves all the loops over the same range, so it may be another block that reads it.
static bool declares_idle_index(const Statement *statement, Statements rest_of_block) {
    return statement->kind == STATEMENT_DECLARE && statement->variable->role == ROLE_INDEX &&
           !any_mentions(rest_of_block, statement->variable);
}

// Backwards, so that one sweep follows a chain of definitions to its start.
static Statements sweep(Pruner *pruner, Statements statements) {
    Statement **kept = allocate(statements.count * sizeof(Statement *));
    size_t first = statements.count;
    for (size_t index = statements.count; index-- > 0;) {
        Statement statement = *statements.items[index];
        statement.otherwise = sweep(pruner, statement.otherwise);
        statement.body = sweep(pruner, statement.body);
        const Statements rest = {kept + first, statements.count - first, statements.count - first};
        if (is_kept(pruner, &statement) && !declares_idle_index(&statement, rest)) {
            visit_reads(&statement, note_read, pruner);
            // A handle that nobody keeps needs no local.
            if (statement.kind == STATEMENT_LAUNCH && statement.variable != NULL &&
                !is_needed(pruner, statement.variable)) {
                statement.variable = NULL;
            }
            kept[--first] = duplicate(&statement, sizeof statement);
        }
    }
    return (Statements){kept + first, statements.count - first, statements.count - first};
}

static Statements sweep_until_settled(Pruner pruner, Statements statements) {
    for (;;) {
        pruner.has_grown = false;
        const Statements pruned = sweep(&pruner, statements);
        if (!pruner.has_grown) {
            return pruned;
        }
    }
}

Statements prune(Statements statements) {
    return sweep_until_settled((Pruner){0}, statements);
}

Statements prune_to_varying(Statements statements) {
    return sweep_until_settled((Pruner){.only_varying = true}, statements);
}
