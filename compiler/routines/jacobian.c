// The routine that hands the runtime the Jacobian, row by row. A term that varies has a row too, which the
// runtime chains into those that read it.
#include "routines/routines.h"

#include "passes/partials.h"
#include "system/nesting.h"

typedef struct {
    const Code *code;
    size_t *term_offsets; // by a term's number
} Rows;

static Expression *row_of(const Rows *rows, const Variable *variable, Expressions indices) {
    const size_t *offsets = variable->role == ROLE_TERM ? rows->term_offsets : rows->code->offsets;
    return binary(OP_ADD, element_offset(variable, indices), size_constant(offsets[variable->number]));
}

static Statement *hand_over(const Rows *rows, const Partial *partial) {
    const Expression *read = partial->read;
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

static Statement *row_for(const Rows *rows, const Equation *equation) {
    const Intrinsic finish = equation->target->role == ROLE_TERM ? CALL_FINISH_TERM : CALL_FINISH_STATE;
    Partials partials = partials_of(equation->value);
    Statements row = {0};
    add_partials(rows, &partials, NULL, &row);
    PUSH(row, call_statement(finish, OPERANDS(row_of(rows, equation->target, equation->indices))));
    return at_span(block_statement(STATEMENT_BLOCK, row), equation->span);
}

static Statements define_with_row(const Equation *equation, Statement *definition, void *context) {
    const Rows *rows = context;
    return is_varying(&rows->code->varying, equation->target)
               ? STATEMENTS(definition, row_for(rows, equation))
               : STATEMENTS(definition);
}

void make_jacobian(Code *code, Statements rates) {
    Rows rows = {code, allocate(code->frozen_terms.schedule->block_of.count * sizeof(size_t))};
    Demand demand = {.terms = code->frozen_terms};
    demand_statements(&demand, rates);
    EACH (block, demand.blocks) {
        EACH (term, block->variables) {
            rows.term_offsets[term->number] = code->term_count;
            code->term_count += is_varying(&code->varying, term) ? (size_t)element_count(term) : 0;
        }
    }
    Statements body = supply(&demand, NULL, define_with_row, &rows);
    Statements state_rows = {0};
    EACH (equation, code->rates) {
        add_for_equation(&state_rows, equation, row_for(&rows, equation));
    }
    add_statements(&body, state_rows);
    code->jacobian = add_required_routine(code, "jacobian", SIGNATURE_JACOBIAN,
                                          code->is_large ? HEAT_COLD : HEAT_WARM, body);
}
