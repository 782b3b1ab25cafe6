// The tangents of variables, and the new terms that hold them.
#include "passes/differentiate.h"

#include "passes/demand.h"
#include "passes/tangent.h"

static Variable *new_term(Differentiator *owner, const char *name, const Variable *like, Mode *mode) {
    Variable *term =
        NEW(Variable, .name = name, .shape = name, .span = like->span, .role = ROLE_TERM, .type = like->type,
            .sizes = like->sizes, .mode = mode, .is_hidden = true, .number = owner->terms->block_of.count);
    term->sizes.capacity = term->sizes.count; // so that the original's items are left alone
    PUSH(owner->terms->block_of, NULL);
    return term;
}

// It goes last, so all that it reads must have been added.
static void add_block(Differentiator *owner, Block *block) {
    block->number = owner->terms->blocks.count;
    PUSH(owner->terms->blocks, block);
    EACH (term, block->variables) {
        owner->terms->block_of.items[term->number] = block;
    }
}

static Provision provide(Variable *term, Equation equation, Expression *condition) {
    equation.target = term;
    return (Provision){duplicate(&equation, sizeof equation), condition};
}

static Variable *rate_term(Differentiator *owner, const Variable *state) {
    Variable *rate = address_get(&owner->rate_terms, state);
    if (rate != NULL) {
        return rate;
    }
    rate = new_term(owner, format("%s_rate", state->name), state, NULL);
    address_put(&owner->rate_terms, state, rate);
    Block *block = allocate(sizeof *block);
    PUSH(block->variables, rate);
    if (may_hold_still(state)) {
        Equation still = {.value = real_constant(0), .is_whole = true};
        still.context.loops = loops_over(state->sizes, &still.indices);
        PUSH(block->provisions, provide(rate, still, truth(true)));
    }
    const Equations *given = address_get(&owner->rates, state);
    EACH (equation, given != NULL ? *given : state->derivatives) {
        rate->is_made_to_vary |= equation->value->varies;
        PUSH(block->provisions, provide(rate, *equation, mode_condition(equation->context.mode, NULL)));
    }
    add_block(owner, block);
    return rate;
}

// It is a new unknown, for which the caller must supply constraints.
static Variable *rate_of_unknown(Differentiator *owner, const Variable *unknown) {
    Variable *rate = address_get(&owner->rate_terms, unknown);
    if (rate != NULL) {
        return rate;
    }
    rate = new_term(owner, format("%s_rate", unknown->name), unknown, unknown->mode);
    rate->shape = format("%s'", unknown->shape);
    rate->is_unknown = true;
    PUSH(rate->initial, provide(rate, *unknown->initial.items[0], NULL).equation);
    rate->initial.items[0]->value = real_constant(0);
    address_put(&owner->rate_terms, unknown, rate);
    PUSH(owner->unknown_rates, rate);
    Block *block = allocate(sizeof *block);
    PUSH(block->variables, rate);
    add_block(owner, block);
    return rate;
}

static void note_change(const Expression *expression, void *changes) {
    const Variable *variable = expression->kind == EXPR_VARIABLE ? expression->variable : NULL;
    *(bool *)changes |= expression->kind == EXPR_TIME || expression->kind == EXPR_PAST ||
                        (variable != NULL && (variable->role == ROLE_STATE || is_facility(variable)));
}

static bool reads_what_changes(const System *system, const Block *block, const Equation *equation) {
    bool changes = false;
    EACH (variable, block->variables) {
        changes |= variable->role != ROLE_PARAMETER;
    }
    visit_through_terms(system, OPERANDS(equation->value), note_change, &changes);
    return changes;
}

// A parameter is worked out at the start, but its tangent whenever it is needed. The two agree only if the
// default reads nothing that changes.
static Expression *tangent_of_equation(Direction *direction, const Block *block, const Equation *equation) {
    if (equation->target->role == ROLE_PARAMETER &&
        reads_what_changes(direction->owner->system, block, equation)) {
        return rests_on_seed(direction, equation->value)
                   ? refuse(direction, equation->span,
                            "this value is fixed at the start, from what changes later")
                   : NULL;
    }
    Expression *tangent = tangent_of(direction, equation->value);
    return tangent != NULL && tangent->has_effect ? refuse(direction, equation->span, "it would draw again")
                                                  : tangent;
}

static Expressions tangents_of_block(Direction *direction, const Block *block) {
    Expressions tangents = {0};
    EACH (provision, block->provisions) {
        PUSH(tangents, tangent_of_equation(direction, block, provision.equation));
    }
    return tangents;
}

// The equation of a tangent, with the direction's axes as its innermost loops.
static Provision provide_tangent(const Direction *direction, Provision original, Expression *tangent) {
    Equation equation = *original.equation;
    Expressions turn = {0};
    EACH (loop, loops_over(direction->axis_sizes, &turn)) {
        equation.context.loops = extend_loops(equation.context.loops, loop);
    }
    equation.indices = concatenated(equation.indices, turn);
    equation.value =
        substitute_all(or_zero(tangent, equation.value), direction->axes.items, turn.items, turn.count);
    const Holder *holder = address_get(&direction->holders, equation.target);
    return provide(holder->variable, equation, original.condition);
}

// The new block has the same equations in the same order. One whose elements read each other is gone through
// twice: first with their tangents zero, to see if anything else moves them.
static void differentiate_block(Direction *direction, const Block *block) {
    EACH (variable, block->variables) {
        address_put(&direction->holders, variable, allocate(sizeof(Holder)));
    }
    Expressions tangents = tangents_of_block(direction, block);
    bool moves = false;
    bool varies = false;
    for (size_t index = 0; index < tangents.count; index++) {
        moves |= tangents.items[index] != NULL;
        varies |= block->provisions.items[index].equation->value->varies ||
                  (tangents.items[index] != NULL && tangents.items[index]->varies);
    }
    if (!moves) {
        return;
    }
    Block *derived = NEW(Block, .is_cyclic = block->is_cyclic);
    EACH (variable, block->variables) {
        Variable *term = new_term(direction->owner, format("d_%s", variable->name), variable,
                                  variable->role == ROLE_TERM ? variable->mode : NULL);
        term->is_made_to_vary = varies;
        PUSH_ALL(term->sizes, direction->axis_sizes);
        PUSH(derived->variables, term);
        address_put(&direction->holders, variable, NEW(Holder, .variable = term));
    }
    tangents = block->is_cyclic ? tangents_of_block(direction, block) : tangents;
    bool is_missing = false;
    for (size_t index = 0; index < tangents.count; index++) {
        PUSH(derived->provisions,
             provide_tangent(direction, block->provisions.items[index], tangents.items[index]));
        is_missing |= is_error(LAST(derived->provisions).equation->value);
    }
    EACH (variable, block->variables) {
        ((Holder *)address_get(&direction->holders, variable))->is_missing = is_missing;
    }
    add_block(direction->owner, derived);
}

static Expression *read_made(Variable *variable, Expressions indices) {
    Expression *reading = read_element(variable, indices);
    return variable->is_made_to_vary ? as_varying(reading) : reading;
}

// What a variable's equations give.
static Expression *tangent_by_definition(Direction *direction, const Expression *reading) {
    const Variable *variable = reading->variable;
    const Differentiator *owner = direction->owner;
    const bool follows_default = variable->role == ROLE_PARAMETER && is_by_parameter(direction);
    if (address_get(&direction->holders, variable) == NULL &&
        (variable->role == ROLE_TERM || follows_default)) {
        differentiate_block(direction,
                            block_of(follows_default ? owner->system->initial : owner->terms, variable));
    }
    const Holder *holder = address_get(&direction->holders, variable);
    if (holder == NULL || holder->variable == NULL) {
        return NULL;
    }
    Expressions indices = concatenated(reading->operands, NO_OPERANDS);
    EACH (axis, is_local(variable) ? (Variables){0} : direction->axes) {
        PUSH(indices, read_scalar(axis));
    }
    return holder->is_missing ? error_expression() : read_made(holder->variable, indices);
}

// An element that is given a value, by a sweep, a fit or the caller, takes no notice of its default.
static Expression *unless_given(const System *system, Expression *tangent, const Expression *reading) {
    const Variable *variable = reading->variable;
    if (tangent == NULL || !is_settable(variable)) {
        return tangent;
    }
    Expression *is_given =
        call(CALL_IS_GIVEN, OPERANDS(integer_constant((int64_t)settable_number(system, variable)),
                                     element_offset(variable, reading->operands)));
    return choose(is_given, real_constant(0), tangent);
}

Expression *tangent_of_variable(Direction *direction, Expression *reading) {
    const Variable *variable = reading->variable;
    if (direction->seed == NULL && is_continuous(variable)) {
        return read_made(rate_term(direction->owner, variable), reading->operands);
    }
    if (direction->seed == NULL && variable->is_unknown && variable->definitions.count == 0) {
        return read_element(rate_of_unknown(direction->owner, variable), reading->operands);
    }
    Expression *tangent =
        unless_given(direction->owner->system, tangent_by_definition(direction, reading), reading);
    Expression *is_seed = truth(variable == direction->seed);
    for (size_t axis = 0; variable == direction->seed && axis < reading->operands.count; axis++) {
        is_seed =
            binary(OP_AND, is_seed, binary(OP_EQUAL, operand(reading, axis), direction->indices.items[axis]));
    }
    return has_value(is_seed, 0) ? tangent : choose(is_seed, real_constant(1), or_zero(tangent, reading));
}

Expression *differentiate(Direction *direction, Expression *expression) {
    if (expression->type != &real_type && !is_error(expression)) {
        return refuse(direction, expression->span, "it is not a real");
    }
    Expression *tangent = or_zero(tangent_of(direction, expression), expression);
    return tangent->has_effect ? refuse(direction, expression->span, "it would draw again")
                               : substitute_all(tangent, direction->axes.items, direction->given.items,
                                                direction->axes.count);
}

Direction *along_flow(Differentiator *differentiator) {
    return NEW(Direction, .owner = differentiator);
}

Direction *by_element(Differentiator *differentiator, const Expression *element) {
    Direction *direction = NEW(Direction, .owner = differentiator, .seed = element->variable);
    EACH (index, element->operands) {
        const int64_t size = element->variable->sizes.items[direction->indices.count];
        if (!is_constant(index)) {
            PUSH(direction->axes, new_loop("by", integer_constant(1), integer_constant(size))->index);
            PUSH(direction->axis_sizes, size);
            PUSH(direction->given, index);
        }
        PUSH(direction->indices, is_constant(index) ? index : read_scalar(LAST(direction->axes)));
    }
    return direction;
}

Differentiator *new_differentiator(const System *system, const Schedule *terms, Equations rates,
                                   Diagnostics *diagnostics) {
    Differentiator *differentiator = NEW(Differentiator, system, diagnostics, .terms = copy_schedule(terms));
    EACH (equation, rates) {
        Equations *own = address_get(&differentiator->rates, equation->target);
        own = own != NULL ? own : allocate(sizeof *own);
        PUSH(*own, equation);
        address_put(&differentiator->rates, equation->target, own);
    }
    return differentiator;
}
