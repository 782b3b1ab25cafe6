#include "passes/demand.h"

#include "passes/invariants.h"
#include "system/nesting.h"

#include <stdlib.h>

static void demand_variable(const Expression *expression, void *context) {
    Demand *demand = context;
    Block *block =
        expression->kind == EXPR_VARIABLE ? block_of(demand->terms.schedule, expression->variable) : NULL;
    if (block == NULL || !set_add(&demand->demanded, block)) {
        return;
    }
    PUSH(demand->blocks, block);
    visit_block(block, demand_variable, demand);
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

static bool needs_declaration(const Supplier *supplier, const Variable *variable) {
    return variable->role == ROLE_TERM && !is_stored_term(supplier->demand->terms, variable);
}

static Expression *condition_of(const Supplier *supplier, Provision provision) {
    const Variable *target = provision.equation->target;
    const Mode *mode = provision.equation->context.mode;
    const bool is_own = mode == target->mode || target->sizes.count == 0;
    return is_own && mode_is_within(supplier->assumed, mode) && mode_is_within(target->mode, mode)
               ? truth(true)
               : provision.condition;
}

static Statements expand(const Supplier *supplier, const Equation *equation, Statement *definition) {
    at_span(definition, equation->span);
    return supplier->expansion != NULL ? supplier->expansion(equation, definition, supplier->context)
                                       : STATEMENTS(definition);
}

static void add_assignment(const Supplier *supplier, Statements *out, Loops loops, Provision provision) {
    const Equation *equation = provision.equation;
    Statement *definition = assignment(read_element(equation->target, equation->indices), equation->value);
    add_in_context(out, loops, condition_of(supplier, provision), expand(supplier, equation, definition));
}

// The equations that share their outermost loop must stay in it together, however many statements they make.
static void supply_interleaved(Supplier *supplier, const Block *block) {
    Statement *shared = NULL;
    EACH (provision, block->provisions) {
        const Loops loops = provision.equation->context.loops;
        if (loops.count == 0) {
            add_assignment(supplier, &supplier->statements, loops, provision);
            continue;
        }
        const Loop *loop = loops.items[0];
        if (shared == NULL || shared != LAST(supplier->statements) || shared->variable != loop->index) {
            shared = for_statement(loop->index, loop->low, loop->high, (Statements){0});
            PUSH(supplier->statements, shared);
        }
        add_assignment(supplier, &shared->body, (Loops){loops.items + 1, loops.count - 1, 0}, provision);
    }
}

static void supply_block(Supplier *supplier, const Block *block) {
    const Equation *only =
        block->provisions.count == 1 && !block->is_cyclic ? block->provisions.items[0].equation : NULL;
    if (only != NULL && needs_declaration(supplier, only->target) && only->context.loops.count == 0 &&
        has_value(condition_of(supplier, block->provisions.items[0]), 1)) {
        add_statements(&supplier->statements, expand(supplier, only, declaration(only->target, only->value)));
        return;
    }
    EACH (variable, block->variables) {
        if (needs_declaration(supplier, variable)) {
            PUSH(supplier->statements, declaration(variable, NULL));
        }
    }
    if (block->is_cyclic) {
        supply_interleaved(supplier, block);
        return;
    }
    EACH (provision, block->provisions) {
        add_assignment(supplier, &supplier->statements, provision.equation->context.loops, provision);
    }
}

Statements supply(Demand *demand, const Mode *assumed, Expansion *expansion, void *context) {
    Supplier supplier = {.demand = demand, .assumed = assumed, .expansion = expansion, .context = context};
    sort_demand(demand);
    bool is_any_held = false;
    EACH (block, demand->blocks) {
        is_any_held |= block->is_held;
    }
    if (is_any_held) { // first, since it uses the scratch memory of all terms
        PUSH(supplier.statements, call_statement(CALL_HOLD_TERMS, NO_OPERANDS));
    }
    EACH (block, demand->blocks) {
        supply_block(&supplier, block);
    }
    demand->blocks.count = 0;
    return supplier.statements;
}

Statements supply_once(Terms terms, Statements statements) {
    Demand demand = {.terms = terms};
    demand_statements(&demand, statements);
    Statements all = supply(&demand, NULL, NULL, NULL);
    add_statements(&all, statements);
    return all;
}

typedef struct {
    Terms terms;
    const Mode *assumed;
} Setting;

// Returns false, having added nothing, if the loop needs its terms anew at each turn.
static bool supply_before_loop(const Setting *setting, Statement *loop, Statements *out) {
    Demand demand = {.terms = setting->terms};
    demand_statements(&demand, STATEMENTS(loop));
    if (!can_supply_before(loop, demand.blocks)) {
        return false;
    }
    Statements block = supply(&demand, setting->assumed, NULL, NULL);
    PUSH(block, loop);
    PUSH(*out, block_statement(STATEMENT_BLOCK, block));
    return true;
}

static void supply_statement(Statement *statement, Statements *out, void *context) {
    const Setting *setting = context;
    if (statement->kind == STATEMENT_FOR && supply_before_loop(setting, statement, out)) {
        return;
    }
    rewrite_nested(statement, supply_statement, context);
    Demand demand = {.terms = setting->terms};
    visit_reads(statement, demand_variable, &demand);
    Statements block = supply(&demand, setting->assumed, NULL, NULL);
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

Statements supply_throughout(Terms terms, Statements statements, const Mode *assumed) {
    return map_statements(statements, supply_statement, &(Setting){terms, assumed});
}

void visit_through(const Schedule *terms, Expressions roots, Visitor *visitor, void *context) {
    Demand demand = {.terms.schedule = terms};
    EACH (root, roots) {
        demand_expression(&demand, root);
        visit(root, visitor, context);
    }
    EACH (block, demand.blocks) {
        visit_block(block, visitor, context);
    }
}

void visit_through_terms(const System *system, Expressions roots, Visitor *visitor, void *context) {
    visit_through(system->terms, roots, visitor, context);
}
