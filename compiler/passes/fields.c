#include "passes/fields.h"

#include "passes/magnifiers.h"

typedef struct {
    Set coupled;
    Set unlike;   // their elements have coefficients of their own
    Set switched; // guards decide on their elements
    const Equation *equation;
    bool has_grown;
} Finder;

// What holds of one array holds of those that it reads, and of those that read it.
static void share_between(Finder *finder, Set *arrays, const Variable *first, const Variable *second) {
    if (set_has(arrays, first) != set_has(arrays, second)) {
        set_add(arrays, first);
        set_add(arrays, second);
        finder->has_grown = true;
    }
}

static bool couples_elements(const Finder *finder, const Expression *reading) {
    const Expressions own = finder->equation->indices;
    bool couples = set_has(&finder->coupled, reading->variable);
    for (size_t axis = 0; axis < reading->operands.count && axis < own.count; axis++) {
        const Expression *index = operand(reading, axis);
        couples |= !is_constant(index) && !are_alike(index, own.items[axis]);
    }
    return couples;
}

static void note_reading(const Expression *reading, void *context) {
    Finder *finder = context;
    const Variable *target = finder->equation->target;
    if (reading->kind != EXPR_VARIABLE || reading->operands.count == 0) {
        return;
    }
    if (!reading->varies) {
        finder->has_grown |= set_add(&finder->unlike, target);
        return;
    }
    finder->has_grown |= couples_elements(finder, reading) && set_add(&finder->coupled, target);
    share_between(finder, &finder->unlike, target, reading->variable);
    share_between(finder, &finder->switched, target, reading->variable);
}

static void look_into(Finder *finder, const Equation *equation) {
    if (equation->context.loops.count > 0) {
        finder->equation = equation;
        visit(equation->value, note_reading, finder);
    }
}

Set find_fields(const System *system, Equations rates, Blocks terms, Set switched) {
    Finder finder = {.switched = switched, .has_grown = true};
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
    const Set shown = find_read_by_ratio(system);
    Set fields = {0};
    EACH (equation, rates) {
        const Variable *state = equation->target;
        if (set_has(&finder.coupled, state) && !set_has(&shown, state) &&
            (!set_has(&finder.unlike, state) || set_has(&finder.switched, state))) {
            set_add(&fields, state);
        }
    }
    return fields;
}
