#include "passes/invariants.h"

#include "system/evaluate.h"

#include <math.h>

// What is known of the terms, and then of the loop.
typedef struct {
    Set read; // by the terms
    bool reads_facility;
    bool may_fail;     // working them out could end the run
    bool is_disturbed; // the loop may change them
    bool may_skip;     // the loop may come to none of the statements that read them
} Findings;

// Of a whole number. A count is no more than its turns.
static double largest_size(const Expression *whole) {
    if (whole->kind == EXPR_REDUCE && whole->reduction.operation == OP_ADD) {
        return (double)turn_count(extend_loops((Loops){0}, loop_of(whole))) * largest_size(operand(whole, 3));
    }
    return fmax(-range_of(whole).low, range_of(whole).high);
}

bool may_fail(const Expression *expression) {
    const bool may_overflow = expression->kind == EXPR_OPERATION && expression->type == &integer_type &&
                              !range_is_safe(range_of(expression));
    const bool is_checked = expression->kind == EXPR_INDEX_CHECK || expression->kind == EXPR_CALL;
    const bool is_divided = is_operation(expression, OP_MOD) && expression->type == &integer_type;
    const bool is_whole_reduction = expression->kind == EXPR_REDUCE && expression->type == &integer_type &&
                                    !range_is_safe((Range){0, largest_size(expression)});
    return may_overflow || is_checked || is_divided || is_whole_reduction;
}

static void inspect_term(const Expression *expression, void *context) {
    Findings *findings = context;
    if (expression->kind == EXPR_VARIABLE) {
        set_add(&findings->read, expression->variable);
        findings->reads_facility |= is_facility(expression->variable);
    }
    findings->may_fail |= may_fail(expression);
}

static bool surely_turns(const Statement *loop) {
    return range_of(loop->operands.items[0]).high <= range_of(loop->operands.items[1]).low;
}

static void inspect_statement(Statement *statement, void *context) {
    Findings *findings = context;
    switch (statement->kind) {
    case STATEMENT_DECLARE:
    case STATEMENT_BLOCK:
        break;
    case STATEMENT_ASSIGN:
        findings->is_disturbed |= set_has(&findings->read, statement->operands.items[0]->variable);
        break;
    case STATEMENT_CALL:
    case STATEMENT_LAUNCH:
        findings->is_disturbed |= findings->reads_facility;
        break;
    case STATEMENT_IF:
        findings->may_skip = true;
        findings->is_disturbed |= findings->reads_facility && statement->operands.items[0]->has_effect;
        break;
    case STATEMENT_FOR:
        findings->may_skip |= !surely_turns(statement);
        break;
    default:
        findings->is_disturbed = true;
    }
}

bool can_supply_before(const Statement *loop, Blocks demanded) {
    Findings findings = {.may_skip = !surely_turns(loop)};
    bool has_array = false;
    EACH (block, demanded) {
        EACH (provision, block->provisions) {
            has_array |= provision.equation->target->sizes.count > 0;
        }
        visit_block(block, inspect_term, &findings);
    }
    visit_statements(loop->body, inspect_statement, &findings);
    return has_array && !findings.is_disturbed && !(findings.may_fail && findings.may_skip);
}
