#include "constraints/constraints.h"

#include "constraints/formulas.h"
#include "constraints/grouping.h"
#include "constraints/reduction.h"
#include "constraints/separation.h"
#include "passes/check.h"

// The terms that differentiation has made, in the order of their numbers.
static void adopt_new_terms(System *system, const Schedule *terms) {
    for (size_t number = system->variables.count; number < terms->block_of.count; number++) {
        const Block *block = terms->block_of.items[number];
        EACH (term, block->variables) {
            if (term->number == number) {
                PUSH(system->variables, term);
            }
        }
        EACH (provision, block->provisions) {
            if (provision.equation->target->number == number) {
                PUSH(provision.equation->target->definitions, provision.equation);
            }
        }
    }
}

static void add_invariant(System *system, const Constraint *constraint) {
    const Loops loops = constraint->context.loops;
    Variable *term = add_hidden_term(system, "departure", turn_count(loops), constraint->span);
    Expression *place = binary(OP_ADD, turn_number(loops), integer_constant(1));
    Expression *departure =
        choose(mode_condition(constraint->context.mode, NULL),
               binary(OP_SUBTRACT, constraint->left, constraint->right), real_constant(0));
    PUSH(term->definitions,
         NEW(Equation, term, OPERANDS(place), departure, .context.loops = loops, .span = constraint->span));
    PUSH(system->invariants, (Invariant){constraint, term});
}

static bool has_any(const System *system) {
    bool has_unknown = false;
    EACH (variable, system->variables) {
        has_unknown |= variable->is_unknown;
    }
    return has_unknown || system->constraints.count > 0;
}

void solve_constraints(System *system, Diagnostics *diagnostics) {
    if (diagnostics->error_count > 0 || !has_any(system)) {
        return;
    }
    const Reduction reduction = reduce_index(system, diagnostics);
    if (diagnostics->error_count > 0) {
        return;
    }
    adopt_new_terms(system, reduction.terms);
    EACH (group, sort_into_groups(&reduction)) {
        PUSH(system->determinations, (Determination){group->unknowns, group->constraints});
        const View view = view_from(reduction.terms, group);
        if (!solve_by_formula(&view, group)) {
            add_group(system, reduction.terms, &view, group, diagnostics);
        }
    }
    EACH (constraint, reduction.retired) {
        add_invariant(system, constraint);
    }
    if (diagnostics->error_count == 0) {
        order_equations(system, diagnostics);
    }
}
