#include "passes/added.h"

static Expressions indices_of(const Variable *term, Expression *turn) {
    return term->sizes.count > 0 ? OPERANDS(binary(OP_ADD, turn, integer_constant(1))) : NO_OPERANDS;
}

Equation *add_term(Schedule *schedule, const char *name, Loops loops, Expression *value) {
    Variable *term =
        NEW(Variable, .name = name, .shape = name, .span = value->span, .role = ROLE_TERM, .type = &real_type,
            .is_hidden = true, .number = schedule->block_of.count, .is_made_to_vary = value->varies);
    if (loops.count > 0) {
        PUSH(term->sizes, turn_count(loops));
    }
    Equation *equation = NEW(Equation, term, indices_of(term, turn_number(loops)), value,
                             .context.loops = loops, .span = value->span);
    PUSH(term->definitions, equation);
    Block *block = NEW(Block, .number = schedule->blocks.count);
    PUSH(block->variables, term);
    PUSH(block->provisions, (Provision){equation, truth(true)});
    PUSH(schedule->blocks, block);
    PUSH(schedule->block_of, block);
    return equation;
}

Expression *read_added(Variable *term, Expression *turn) {
    Expression *reading = read_element(term, indices_of(term, turn));
    return term->is_made_to_vary ? as_varying(reading) : reading;
}

typedef struct {
    const Schedule *before;
    const AddressMap *companions;
    Schedule *after;
    Set reached;
} Sorter;

static void place(Sorter *sorter, const Block *block);

static void place_read(const Expression *expression, void *context) {
    Sorter *sorter = context;
    if (expression->kind == EXPR_VARIABLE) {
        place(sorter, block_of(sorter->before, expression->variable));
    }
}

static void place_reads(Statement *statement, void *sorter) {
    visit_reads(statement, place_read, sorter);
}

static void place(Sorter *sorter, const Block *block) {
    if (block == NULL || !set_add(&sorter->reached, block)) {
        return;
    }
    visit_block(block, place_read, sorter);
    EACH (provision, block->provisions) {
        const Statements *companions = address_get(sorter->companions, provision.equation);
        visit_statements(companions != NULL ? *companions : (Statements){0}, place_reads, sorter);
    }
    Block *placed = duplicate(block, sizeof *block);
    placed->number = sorter->after->blocks.count;
    PUSH(sorter->after->blocks, placed);
    EACH (term, placed->variables) {
        sorter->after->block_of.items[term->number] = placed;
    }
}

Schedule *reorder(const Schedule *schedule, const AddressMap *companions) {
    Sorter sorter = {schedule, companions, .after = copy_schedule(schedule)};
    sorter.after->blocks.count = 0;
    EACH (block, schedule->blocks) {
        place(&sorter, block);
    }
    return sorter.after;
}
