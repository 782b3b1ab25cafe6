#include "passes/held.h"

void add_held(Held *held, Variable *term) {
    PUSH(held->terms, term);
    address_put(&held->firsts, term, integer_constant((int64_t)held->count));
    held->count += (size_t)element_count(term);
}

Expression *held_number(const Held *held, const Variable *term, Expressions indices) {
    return binary(OP_ADD, element_offset(term, indices), address_get(&held->firsts, term));
}

static bool can_be_held(const Held *held, const Variable *variable) {
    return address_get(&held->firsts, variable) != NULL;
}

static Expression *held_or(Expression *number, Expression *value, Expression *otherwise) {
    return choose(call(CALL_IS_HELD, OPERANDS(number)), value, otherwise);
}

Expression *read_held(const Held *held, Expression *reading) {
    if (!can_be_held(held, reading->variable)) {
        return reading;
    }
    Expression *number = held_number(held, reading->variable, reading->operands);
    return held_or(number, as_varying(call(CALL_HELD, OPERANDS(number))), reading);
}

static Block *block_with_held(const Held *held, const Block *block) {
    Block *copy = duplicate(block, sizeof *block);
    copy->is_held = true;
    copy->provisions = (Provisions){0};
    EACH (provision, block->provisions) {
        Equation *equation = duplicate(provision.equation, sizeof *equation);
        if (can_be_held(held, equation->target)) {
            Expression *number = held_number(held, equation->target, equation->indices);
            equation->value = held_or(number, call(CALL_HELD, OPERANDS(number)), equation->value);
        }
        PUSH(copy->provisions, (Provision){equation, provision.condition});
    }
    return copy;
}

const Schedule *schedule_with_held(const Held *held, const Schedule *schedule) {
    Schedule *copy = copy_schedule(schedule);
    EACH (term, held->terms) {
        const Block *block = term->number < copy->block_of.count ? block_of(copy, term) : NULL;
        if (block != NULL && !block->is_held) {
            replace_block(copy, block_with_held(held, block));
        }
    }
    return copy;
}

typedef struct {
    const Schedule *terms;
    Set reached;
} Tracer;

static bool varies_anyway(Tracer *tracer, const Expression *expression);

static bool block_varies_anyway(Tracer *tracer, const Block *block) {
    if (block == NULL || block->is_cyclic) {
        return true;
    }
    bool varies = false;
    if (set_add(&tracer->reached, block)) {
        EACH (provision, block->provisions) {
            varies = varies || varies_anyway(tracer, provision.equation->value);
        }
    }
    return varies;
}

static bool varies_anyway(Tracer *tracer, const Expression *expression) {
    if (!expression->varies || is_call(expression, CALL_HELD)) {
        return false;
    }
    if (expression->kind == EXPR_VARIABLE) {
        return block_varies_anyway(tracer, block_of(tracer->terms, expression->variable));
    }
    bool varies = expression->kind == EXPR_TIME;
    EACH (part, expression->operands) {
        varies = varies || varies_anyway(tracer, part);
    }
    return varies;
}

bool varies_without_sliding(const Schedule *terms, const Expression *expression) {
    return varies_anyway(&(Tracer){.terms = terms}, expression);
}
