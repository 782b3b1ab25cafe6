// Gives the system a variable, with an element for each component of the arrays around it.
#include "analysis/names/names.h"

static const Role roles[ITEM_KIND_COUNT] = {
    [ITEM_PARAMETER] = ROLE_PARAMETER, [ITEM_STATE] = ROLE_STATE,
    [ITEM_INPUT] = ROLE_TERM,          [ITEM_LET] = ROLE_TERM,
    [ITEM_EQUATION] = ROLE_TERM,       [ITEM_RESOURCE] = ROLE_RESOURCE,
    [ITEM_UNKNOWN] = ROLE_TERM,        [ITEM_QUEUE] = ROLE_QUEUE,
    [ITEM_TALLY] = ROLE_TALLY,
};

Variable *add_symbol_variable(Symbol *symbol, const Type *type, Shape shape) {
    const Scope *scope = symbol->scope;
    const Symbol *component = scope->component != NULL ? scope->component->declaration : NULL;
    Variable variable = {
        .name = full_name(symbol),
        .shape = format("%s%s%s", scope->shape_prefix, symbol->name.text, shape_suffix(shape)),
        .span = symbol->name.span,
        .component_span = component != NULL ? component->name.span : (Span){0},
        .role = roles[symbol->kind],
        .type = type,
        .mode = scope->context.mode,
        .is_input = symbol->kind == ITEM_INPUT,
        .is_output = symbol->kind == ITEM_EQUATION,
        .is_unknown = symbol->kind == ITEM_UNKNOWN,
        .is_doubtful = is_doubtful(scope, symbol->name.text),
    };
    Expressions indices = component_indices(scope);
    EACH (loop, component_loops(scope)) {
        PUSH(variable.sizes, loop->high->constant.whole);
    }
    for (int number = 0; number < shape.rank; number++) {
        PUSH(variable.sizes, shape.sizes[number]);
        PUSH(indices, axis(number));
    }
    symbol->variable = add_variable(system_of(scope), variable);
    symbol->value = (Value){read_element(symbol->variable, indices), shape};
    return symbol->variable;
}

Expression *add_hidden_state(const Scope *scope, const char *name, Loops loops, Expression *initial) {
    Variable *state = add_variable(system_of(scope), (Variable){.name = name,
                                                                .shape = name,
                                                                .role = ROLE_STATE,
                                                                .type = initial->type,
                                                                .is_hidden = true,
                                                                .is_assigned = true});
    Expressions place = {0};
    if (loops.count > 0) {
        PUSH(state->sizes, turn_count(loops) > 0 ? turn_count(loops) : 1);
        place = OPERANDS(binary(OP_ADD, turn_number(loops), integer_constant(1)));
    }
    Equation *start = NEW(Equation, .target = state, .value = initial, .is_whole = true);
    start->context.loops = loops_over(state->sizes, &start->indices);
    PUSH(state->initial, start);
    return read_element(state, place);
}
