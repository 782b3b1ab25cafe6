#include "constraints/separation.h"

#include "constraints/linearity.h"
#include "passes/demand.h"
#include "support/limits.h"

typedef struct {
    const View *view;
    Group *group;
    Diagnostics *diagnostics;
    int64_t given_count;
    // For the expression at hand.
    Span span;
    Loops loops;
    Expression *condition; // under which it is reached, as far as that does not depend on the unknowns
} Separator;

static Expression *separate(Expression *expression, void *context);

static Expression *refuse(const Separator *separator, const char *what) {
    report_error(separator->diagnostics, separator->span, "%s", what)->help =
        "write the choice with 'if', or a sum over a constant range";
    return error_expression();
}

static Expression *slot(Intrinsic intrinsic, Expression *number) {
    return as_varying(call(intrinsic, OPERANDS(number)));
}

static Expression *give(Separator *separator, Expression *outer) {
    const int64_t count = turn_count(separator->loops);
    if (outer->type != &real_type && outer->type != &boolean_type) {
        return refuse(separator, "what changes continuously cannot choose among unknowns");
    }
    if (count > LARGEST_ARRAY) {
        return refuse(separator, "this sums over unknowns in a loop whose length is unknown or too great");
    }
    Variable *given = separator->group->given;
    Expression *number =
        binary(OP_ADD, turn_number(separator->loops), integer_constant(separator->given_count));
    Expression *value = choose(separator->condition, cast(&real_type, outer), real_constant(0));
    PUSH(given->definitions, NEW(Equation, given, OPERANDS(binary(OP_ADD, number, integer_constant(1))),
                                 value, .context.loops = separator->loops, .span = separator->span));
    separator->given_count += count;
    Expression *reading =
        slot(CALL_GIVEN, binary(OP_ADD, number, integer_constant(separator->group->unknown_count)));
    return outer->type == &real_type ? reading : binary(OP_GREATER, reading, real_constant(0.5));
}

static Expression *separate_under(Separator *separator, Expression *condition, Expression *expression) {
    Expression *outer = separator->condition;
    if ((dependence_of(separator->view, condition) & ON_OWN) == 0) {
        separator->condition = binary(OP_AND, outer, condition);
    }
    Expression *separated = separate(expression, separator);
    separator->condition = outer;
    return separated;
}

static Expression *separate_branches(Separator *separator, const Expression *branching) {
    Expressions operands = OPERANDS(separate(operand(branching, 0), separator));
    for (size_t branch = 1; branch < branching->operands.count; branch++) {
        Expression *condition = takes_branch(branching, operand(branching, 0), branch);
        PUSH(operands, separate_under(separator, condition, operand(branching, branch)));
    }
    return build(*branching, operands);
}

static Expression *separate_reduction(Separator *separator, const Expression *reduction) {
    const Loops outer = separator->loops;
    Expression *low = separate(operand(reduction, 0), separator);
    Expression *high = separate(operand(reduction, 1), separator);
    separator->loops = extend_loops(outer, loop_of(reduction));
    Expression *filter = separate(operand(reduction, 2), separator);
    Expression *body = separate_under(separator, operand(reduction, 2), operand(reduction, 3));
    separator->loops = outer;
    return build(*reduction, OPERANDS(low, high, filter, body));
}

static Expression *separate_reading(Separator *separator, Expression *reading) {
    reading = map_operands(reading, separate, separator);
    if (is_error(reading) || !reading->variable->is_unknown) {
        return is_error(reading) ? reading : as_varying(reading);
    }
    return slot(CALL_TRIAL, number_in_group(separator->group, reading->variable, reading->operands));
}

static Expression *separate(Expression *expression, void *context) {
    Separator *separator = context;
    const Dependence dependence = dependence_of(separator->view, expression);
    if (expression->kind == EXPR_BIND && (dependence & ON_OWN) != 0) {
        return separate(substitute(operand(expression, 1), expression->variable, operand(expression, 0)),
                        separator);
    }
    if ((dependence & ON_OWN) == 0) {
        return dependence == ON_NOTHING ? expression : give(separator, expression);
    }
    if (expression->type != &real_type && expression->type != &boolean_type) {
        return refuse(separator,
                      "only a real or a truth may depend on an unknown that it helps to determine");
    }
    if (expression->kind == EXPR_VARIABLE) {
        return separate_reading(separator, expression);
    }
    return expression->kind == EXPR_REDUCE ? separate_reduction(separator, expression)
           : is_branching(expression)      ? separate_branches(separator, expression)
                                           : map_operands(expression, separate, separator);
}

static void aim(Separator *separator, Span span, Loops loops, Expression *condition) {
    separator->span = span;
    separator->loops = loops;
    separator->condition = condition;
}

static Block *separate_block(Separator *separator, const Block *block) {
    Block *own = duplicate(block, sizeof *block);
    own->provisions = (Provisions){0};
    EACH (provision, block->provisions) {
        Equation *equation = duplicate(provision.equation, sizeof *equation);
        aim(separator, equation->span, equation->context.loops, provision.condition);
        equation->value = separate(equation->value, separator);
        PUSH(own->provisions, (Provision){equation, provision.condition});
    }
    return own;
}

static const Schedule *separate_terms(Separator *separator, const Schedule *terms) {
    Schedule *own = copy_schedule(terms);
    EACH (block, separator->view->blocks) {
        if (set_has(&separator->view->own, block->variables.items[0])) {
            replace_block(own, separate_block(separator, block));
        }
    }
    return own;
}

static Constraints separate_constraints(Separator *separator, Constraints constraints) {
    Constraints separated = {0};
    EACH (constraint, constraints) {
        Constraint *own = duplicate(constraint, sizeof *own);
        aim(separator, own->span, own->context.loops, mode_condition(own->context.mode, NULL));
        own->left = separate(own->left, separator);
        own->right = separate(own->right, separator);
        PUSH(separated, own);
    }
    return separated;
}

typedef struct {
    Set known;
    Expressions readings;
} Leaves;

static void note_leaf(const Expression *expression, void *context) {
    Leaves *leaves = context;
    Variable *variable = expression->kind == EXPR_VARIABLE ? expression->variable : NULL;
    if (variable != NULL && !is_local(variable) && variable->role != ROLE_TERM && !is_continuous(variable) &&
        set_add(&leaves->known, variable)) {
        PUSH(leaves->readings, read_scalar(variable));
    }
}

// The parameters and discrete states that the group reads where they are.
static Expressions read_in_place(const Group *group) {
    Expressions roots = {0};
    EACH (constraint, group->constraints) {
        PUSH_ALL(roots, OPERANDS(constraint->left, constraint->right,
                                 mode_condition(constraint->context.mode, NULL)));
    }
    EACH (unknown, group->unknowns) {
        EACH (guess, unknown->initial) {
            PUSH(roots, guess->value);
        }
    }
    Leaves leaves = {0};
    visit_through(group->terms, roots, note_leaf, &leaves);
    return leaves.readings;
}

static void define_solution(System *system, Group *group) {
    const Span span = group->constraints.items[0]->span;
    Expression *number = integer_constant((int64_t)group->number);
    Expressions arguments = concatenated(OPERANDS(number, read_scalar(group->given)), read_in_place(group));
    group->solution = add_hidden_term(system, "solution", 0, span);
    PUSH(group->solution->definitions, NEW(Equation, group->solution, .value = call(CALL_SOLVE, arguments),
                                           .span = span, .is_whole = true));
    EACH (unknown, group->unknowns) {
        Equation *equation = NEW(Equation, .target = unknown, .span = span, .is_whole = true);
        equation->context.loops = loops_over(unknown->sizes, &equation->indices);
        equation->value =
            call(CALL_SOLVED, OPERANDS(number, number_in_group(group, unknown, equation->indices),
                                       read_scalar(group->solution)));
        PUSH(unknown->definitions, equation);
    }
}

// The runtime is handed an array even if it has nothing to read there.
static void close_given(Separator *separator) {
    if (separator->given_count == 0) {
        aim(separator, separator->span, (Loops){0}, truth(true));
        give(separator, real_constant(0));
    }
    separator->group->given->sizes.items[0] = separator->given_count;
}

void add_group(System *system, const Schedule *terms, const View *view, Group *group,
               Diagnostics *diagnostics) {
    Separator separator = {view, group, .diagnostics = diagnostics};
    EACH (unknown, group->unknowns) {
        group->unknown_count += element_count(unknown);
    }
    if (group->unknown_count == 0) {
        return;
    }
    group->number = system->groups.count;
    group->given = add_hidden_term(system, "given", 1, group->constraints.items[0]->span);
    group->terms = separate_terms(&separator, terms);
    group->constraints = separate_constraints(&separator, group->constraints);
    group->inner = view->own;
    close_given(&separator);
    group->linearity = linearity_of(group, view->blocks);
    define_solution(system, group);
    PUSH(system->groups, group);
}
