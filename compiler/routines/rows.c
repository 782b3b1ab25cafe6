#include "routines/rows.h"

#include "passes/partials.h"
#include "routines/routines.h"
#include "system/nesting.h"

static Expression *row_of(const Rows *rows, const Variable *variable, Expressions indices) {
    const size_t *offsets = variable->role == ROLE_TERM ? rows->term_offsets : rows->code->offsets;
    return binary(OP_ADD, element_offset(variable, indices), size_constant(offsets[variable->number]));
}

// A group's solution has no row itself. Its turn is used to work out the rows of its unknowns.
static Statement *hand_over_call(const Rows *rows, const Expression *read, Expression *derivative) {
    switch (read->intrinsic) {
    case CALL_SOLVE: {
        Expression *first_given = row_of(rows, operand(read, 1)->variable, NO_OPERANDS);
        return call_statement(CALL_DIFFERENTIATE_GROUP,
                              OPERANDS(argument("jacobian"), operand(read, 0), first_given));
    }
    case CALL_SOLVED:
        return call_statement(CALL_PARTIAL_BY_UNKNOWN,
                              OPERANDS(argument("jacobian"), operand(read, 0), operand(read, 1), derivative));
    default:
        return call_statement(CALL_PARTIAL, OPERANDS(operand(read, 0), derivative));
    }
}

static Statement *hand_over(const Rows *rows, const Partial *partial) {
    const Expression *read = partial->read;
    if (read->kind == EXPR_CALL) {
        return hand_over_call(rows, read, partial->derivative);
    }
    if (read->kind == EXPR_TIME) {
        return call_statement(CALL_PARTIAL_BY_TIME, OPERANDS(partial->derivative));
    }
    return call_statement(read->variable->role == ROLE_TERM ? CALL_PARTIAL_BY_TERM : CALL_PARTIAL,
                          OPERANDS(row_of(rows, read->variable, read->operands), partial->derivative));
}

// Of a partial's premises, that which stands directly inside `outer`; NULL if none does.
static const Premise *premise_inside(const Partial *partial, const Premise *outer) {
    const Premise *premise = partial->premise;
    while (premise != NULL && premise->outer != outer) {
        premise = premise->outer;
    }
    return premise;
}

// Takes partials off the front of the list for as long as they have the premise `outer`.
static void add_partials(const Rows *rows, Partials *left, const Premise *outer, Statements *out) {
    while (left->count > 0) {
        if (left->items->premise == outer) {
            PUSH(*out, hand_over(rows, left->items++));
            left->count--;
            continue;
        }
        const Premise *premise = premise_inside(left->items, outer);
        if (premise == NULL) {
            return;
        }
        if (premise->kind == PREMISE_LOCAL) {
            PUSH(*out, declaration(premise->local, premise->expression));
            add_partials(rows, left, premise, out);
            continue;
        }
        Statements body = {0};
        add_partials(rows, left, premise, &body);
        if (premise->kind == PREMISE_FIRST) {
            PUSH(body, break_statement());
        }
        if (premise->kind == PREMISE_LOOP) {
            add_in_loops(out, extend_loops((Loops){0}, premise->loop), body);
        } else {
            add_if(out, premise->expression, body);
        }
    }
}

Statements partials_for(const Rows *rows, Expression *expression) {
    Partials partials = partials_of(expression);
    Statements statements = {0};
    add_partials(rows, &partials, NULL, &statements);
    return statements;
}

Statement *row_for(const Rows *rows, const Equation *equation) {
    const Intrinsic finish = equation->target->role == ROLE_TERM ? CALL_FINISH_TERM : CALL_FINISH_STATE;
    Statements row = partials_for(rows, equation->value);
    PUSH(row, call_statement(finish, OPERANDS(row_of(rows, equation->target, equation->indices))));
    return at_span(block_statement(STATEMENT_BLOCK, row), equation->span);
}

Statements define_with_row(const Equation *equation, Statement *definition, void *context) {
    const Rows *rows = context;
    return set_has(&rows->terms, equation->target) ? STATEMENTS(definition, row_for(rows, equation))
                                                   : STATEMENTS(definition);
}

Rows rows_through(const Code *code, const Set *varying, Blocks blocks) {
    Rows rows = {code,
                 .term_offsets = allocate(code->frozen_terms.schedule->block_of.count * sizeof(size_t))};
    EACH (block, blocks) {
        EACH (term, block->variables) {
            if (is_varying(varying, term)) {
                set_add(&rows.terms, term);
                rows.term_offsets[term->number] = rows.term_count;
                rows.term_count += (size_t)element_count(term);
            }
        }
    }
    return rows;
}
