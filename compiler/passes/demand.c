#include "passes/demand.h"

#include "passes/invariants.h"
#include "system/nesting.h"

#include <stdlib.h>

Demand start_demand(const Schedule *schedule, Form form) {
    return (Demand){.schedule = schedule, .form = form, .mark = fresh_mark()};
}

static Expression *value_of(const Demand *demand, const Equation *equation) {
    return demand->form == AS_FROZEN ? equation->frozen : equation->value;
}

static void demand_variable(const Expression *expression, void *context) {
    Demand *demand = context;
    if (expression->kind != EXPR_VARIABLE || is_local(expression->variable)) {
        return;
    }
    Block *block = demand->schedule->block_of[expression->variable->number];
    if (block == NULL || block->mark == demand->mark) {
        return;
    }
    block->mark = demand->mark;
    PUSH(demand->blocks, block);
    EACH (equation, block->equations) {
        demand_expression(demand, value_of(demand, equation));
        demand_expression(demand, equation->condition);
    }
}

void demand_expression(Demand *demand, const Expression *expression) {
    visit(expression, demand_variable, demand);
}

static void demand_reads(Statement *statement, void *context) {
    visit_reads(statement, demand_variable, context);
}

void demand_statements(Demand *demand, Statements statements) {
    visit_statements(statements, demand_reads, demand);
}

static int compare_blocks(const void *first, const void *second) {
    return (*(Block *const *)first)->number < (*(Block *const *)second)->number ? -1 : 1;
}

void sort_demand(Demand *demand) {
    if (demand->blocks.count > 1) {
        qsort(demand->blocks.items, demand->blocks.count, sizeof(Block *), compare_blocks);
    }
}

typedef struct {
    const Demand *demand;
    const Mode *assumed;
    Expansion *expansion;
    void *context;
    Statements statements;
} Supplier;

static bool needs_declaration(const Variable *variable) {
    return variable->role == ROLE_TERM && !variable->is_stored;
}

static Expression *condition_of(const Supplier *supplier, const Equation *equation) {
    const Mode *mode = equation->context.mode;
    const bool is_own = mode == equation->target->mode || equation->target->sizes.count == 0;
    return is_own && mode_is_within(supplier->assumed, mode) && mode_is_within(equation->target->mode, mode)
               ? truth(true)
               : equation->condition;
}

static Statements expand(const Supplier *supplier, const Equation *equation, Statement *definition) {
    at_span(definition, equation->span);
    return supplier->expansion != NULL ? supplier->expansion(equation, definition, supplier->context)
                                       : STATEMENTS(definition);
}

static Statements assign(const Supplier *supplier, const Equation *equation) {
    Expression *target = read_element(equation->target, equation->indices);
    return expand(supplier, equation, assignment(target, value_of(supplier->demand, equation)));
}

// The equations that share a loop must stay in it together, however many statements they make.
static void supply_interleaved(Supplier *supplier, const Block *block) {
    Statement *loop_statement = NULL;
    EACH (equation, block->equations) {
        const Loop *loop = equation->context.loops.count > 0 ? equation->context.loops.items[0] : NULL;
        if (loop != NULL && (loop_statement == NULL || loop_statement->variable != loop->index)) {
            loop_statement = for_statement(loop->index, loop->low, loop->high, (Statements){0});
            PUSH(supplier->statements, loop_statement);
        }
        add_if(loop != NULL ? &loop_statement->body : &supplier->statements, condition_of(supplier, equation),
               assign(supplier, equation));
    }
}

static void supply_block(Supplier *supplier, const Block *block) {
    const Equation *only =
        block->equations.count == 1 && !block->is_cyclic ? block->equations.items[0] : NULL;
    if (only != NULL && needs_declaration(only->target) && only->context.loops.count == 0 &&
        has_value(condition_of(supplier, only), 1)) {
        add_statements(&supplier->statements,
                       expand(supplier, only, declaration(only->target, value_of(supplier->demand, only))));
        return;
    }
    EACH (variable, block->variables) {
        if (needs_declaration(variable)) {
            PUSH(supplier->statements, declaration(variable, NULL));
        }
    }
    if (block->is_cyclic) {
        supply_interleaved(supplier, block);
        return;
    }
    EACH (equation, block->equations) {
        add_in_context(&supplier->statements, equation->context.loops, condition_of(supplier, equation),
                       assign(supplier, equation));
    }
}

Statements supply(Demand *demand, const Mode *assumed, Expansion *expansion, void *context) {
    Supplier supplier = {.demand = demand, .assumed = assumed, .expansion = expansion, .context = context};
    sort_demand(demand);
    EACH (block, demand->blocks) {
        supply_block(&supplier, block);
    }
    demand->blocks.count = 0;
    return supplier.statements;
}

Statements supply_once(const System *system, Statements statements, Form form) {
    Demand demand = start_demand(&system->terms, form);
    demand_statements(&demand, statements);
    Statements all = supply(&demand, NULL, NULL, NULL);
    add_statements(&all, statements);
    return all;
}

// Returns false, having added nothing, if the loop needs its terms anew at each turn.
static bool supply_before_loop(const System *system, Statement *loop, const Mode *assumed, Statements *out) {
    Demand demand = start_demand(&system->terms, AS_WRITTEN);
    demand_statements(&demand, STATEMENTS(loop));
    if (!can_supply_before(loop, &demand)) {
        return false;
    }
    Statements block = supply(&demand, assumed, NULL, NULL);
    PUSH(block, loop);
    PUSH(*out, block_statement(STATEMENT_BLOCK, block));
    return true;
}

static void supply_statement(const System *system, Statement *original, const Mode *assumed,
                             Statements *out) {
    Statement *statement = duplicate(original, sizeof *original);
    statement->body = supply_throughout(system, original->body, assumed);
    statement->otherwise = supply_throughout(system, original->otherwise, assumed);
    Demand demand = start_demand(&system->terms, AS_WRITTEN);
    visit_reads(statement, demand_variable, &demand);
    Statements block = supply(&demand, assumed, NULL, NULL);
    if (block.count == 0) {
        PUSH(*out, statement);
        return;
    }
    // The block ends the terms' scope, but must not end that of a local.
    if (statement->kind == STATEMENT_DECLARE) {
        PUSH(*out, declaration(statement->variable, NULL));
        statement = at_span(assignment(read_scalar(statement->variable), statement->operands.items[0]),
                            statement->span);
    }
    PUSH(block, statement);
    PUSH(*out, block_statement(STATEMENT_BLOCK, block));
}

Statements supply_throughout(const System *system, Statements statements, const Mode *assumed) {
    Statements supplied = {0};
    EACH (statement, statements) {
        if (statement->kind != STATEMENT_FOR || !supply_before_loop(system, statement, assumed, &supplied)) {
            supply_statement(system, statement, assumed, &supplied);
        }
    }
    return supplied;
}

void visit_through_terms(const System *system, Expressions roots, Visitor *visitor, void *context) {
    Demand demand = start_demand(&system->terms, AS_WRITTEN);
    EACH (root, roots) {
        demand_expression(&demand, root);
        visit(root, visitor, context);
    }
    EACH (block, demand.blocks) {
        EACH (equation, block->equations) {
            visit(equation->value, visitor, context);
            visit(equation->condition, visitor, context);
        }
    }
}
