#include "passes/fields.h"

typedef struct {
    Set fields;
    const Equation *equation;
    bool has_grown;
    bool has_own_coefficients; // some element has
    bool switches;
} Finder;

static void note_reading(const Expression *reading, void *context) {
    Finder *finder = context;
    finder->switches |= is_call(reading, CALL_HOLDS) || is_call(reading, CALL_BRANCH);
    if (reading->kind != EXPR_VARIABLE) {
        return;
    }
    if (!reading->varies) {
        finder->has_own_coefficients |= reading->operands.count > 0;
        return;
    }
    const Expressions own = finder->equation->indices;
    bool is_coupled = set_has(&finder->fields, reading->variable) && reading->operands.count > 0;
    for (size_t axis = 0; axis < reading->operands.count && axis < own.count; axis++) {
        const Expression *index = operand(reading, axis);
        is_coupled |= !is_constant(index) && !are_alike(index, own.items[axis]);
    }
    finder->has_grown |= is_coupled && set_add(&finder->fields, finder->equation->target);
}

static void look_into(Finder *finder, const Equation *equation) {
    if (equation->context.loops.count > 0) {
        finder->equation = equation;
        visit(equation->value, note_reading, finder);
    }
}

Set find_fields(Equations rates, Blocks terms) {
    Finder finder = {.has_grown = true};
    while (finder.has_grown) {
        finder.has_grown = false;
        EACH (block, terms) {
            EACH (provision, block->provisions) {
                look_into(&finder, provision.equation);
            }
        }
        EACH (equation, rates) {
            look_into(&finder, equation);
        }
    }
    return finder.has_own_coefficients && !finder.switches ? (Set){0} : finder.fields;
}
