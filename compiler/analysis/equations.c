// Derivatives, transitions, couplings and settings.
#include "analysis/declarations.h"
#include "analysis/elaborate.h"
#include "analysis/lower.h"

#include "system/evaluate.h"

Scope *setting_scope(Scope *scope, const char *owner) {
    Scope *inner = child_scope(scope);
    inner->rights.draws = true;
    inner->owner = owner;
    return inner;
}

static bool runs_over_all(const Equation *equation) {
    const Loops loops = equation->context.loops;
    if (loops.count != equation->indices.count) {
        return false;
    }
    for (size_t depth = 0; depth < loops.count; depth++) {
        const Expression *index = equation->indices.items[depth];
        if (index->kind != EXPR_VARIABLE || index->variable != loops.items[depth]->index ||
            !has_value(loops.items[depth]->low, 1) ||
            !has_value(loops.items[depth]->high, (double)equation->target->sizes.items[depth])) {
            return false;
        }
    }
    return true;
}

Equation *add_equation(Scope *scope, Equations *equations, Value target, Value value, Span span) {
    if (is_error(target.element)) {
        return NULL;
    }
    Variable *variable = target.element->variable;
    if (value.shape.rank > 0 && !shapes_match(target.shape, value.shape) && !is_error(value.element)) {
        error_at(scope, span, "the left side is %s, but the right side is %s", shape_in_prose(target.shape),
                 shape_in_prose(value.shape));
        value = error_value();
    }
    EACH (index, target.element->operands) {
        if (!is_static(index)) {
            error_at(scope, span, "the index on the left of an equation must be known before the run")->help =
                "to change an element that is chosen as the model runs, assign it in a rule";
            variable->is_doubtful = true;
            return NULL;
        }
    }
    if (is_error(scope->reachable)) {
        variable->is_doubtful = true;
        return NULL;
    }
    Equation *equation = NEW(Equation, .target = variable, .context = scope->context, .span = span);
    const Expressions indices = add_loops(&equation->context.loops, target.shape);
    equation->indices = element_at(target, indices)->operands;
    equation->value = is_error(value.element) ? value.element : element_at(value, indices);
    equation->is_whole = runs_over_all(equation);
    PUSH(*equations, equation);
    return equation;
}

Equation *add_initial_value(Scope *scope, Value target, Value value, Precedence precedence, Span span) {
    Equation *equation = is_error(target.element)
                             ? NULL
                             : add_equation(scope, &target.element->variable->initial, target, value, span);
    if (equation != NULL) {
        equation->precedence = precedence;
        equation->context.mode = NULL;
    }
    return equation;
}

bool check_settable(const Scope *scope, const Symbol *symbol, Span span) {
    const AstItemKind kind = symbol->kind;
    if (kind == ITEM_PARAMETER || kind == ITEM_STATE || kind == ITEM_INPUT || kind == ITEM_RESOURCE ||
        (symbol->variable != NULL && symbol->variable->is_selector)) {
        return symbol->variable != NULL;
    }
    error_at(scope, span, "%s '%s' cannot be set", symbol_in_prose(symbol), symbol->name.text)->help =
        kind == ITEM_CONSTANT
            ? "a constant is compiled in, with one value for a whole experiment; declare it as a parameter"
        : kind == ITEM_LET || kind == ITEM_EQUATION ? "it follows from its equation; set what that reads"
                                                    : NULL;
    return false;
}

// An array of times is as good as a list of them.
static void add_times(Scope *scope, const AstExpression *written, Expressions *times) {
    enum { MOST_TIMES = 10000 };
    const Value value = lower_as(scope, written, &real_type);
    if (value.shape.rank > 1 || value.shape.sizes[0] > MOST_TIMES) {
        error_at(scope, written->span, "'at' takes up to %d times in a plain list", MOST_TIMES)->help =
            "for regular times use 'every'";
        return;
    }
    for (int64_t place = 1; place <= (value.shape.rank > 0 ? value.shape.sizes[0] : 1); place++) {
        PUSH(*times, with_span(element_at(value, OPERANDS(integer_constant(place))), written->span));
    }
}

Timing *lower_timing(Scope *scope, AstTiming written, Span span) {
    Timing *timing = NEW(Timing, .span = span, .loops = component_loops(scope));
    if (written.period != NULL) {
        timing->period = with_span(lower_scalar(scope, written.period, &real_type), written.period->span);
        timing->from = written.from != NULL
                           ? with_span(lower_scalar(scope, written.from, &real_type), written.from->span)
                           : NULL;
        if (is_constant(timing->period) && !(timing->period->constant.real > 0)) {
            error_at(scope, written.period->span, "a period must be positive, but this is %s",
                     number_text(timing->period->constant.real));
        }
    }
    EACH (time, written.times) {
        add_times(scope, time, &timing->times);
    }
    return timing;
}

static bool check_changeable(const Scope *scope, const AstItem *item, Reference reference) {
    const Symbol *symbol = reference.symbol;
    const Span span = item->binding.target->span;
    const char *change = item->kind == ITEM_NEXT ? "a transition" : "a derivative";
    if (symbol->kind != ITEM_STATE) {
        error_at(scope, span, "only a state has %s, and this is %s '%s'", change, symbol_in_prose(symbol),
                 symbol->name.text)
            ->help = format("declare it with 'state %s = ...'", symbol->name.text);
    } else if (reference.component != NULL ||
               !mode_is_within(scope->context.mode, symbol->scope->context.mode)) {
        error_at(scope, span, "%s belongs in the model or submodel that declares its state", change);
    } else if (item->kind == ITEM_DERIVATIVE && symbol->variable->type != &real_type &&
               symbol->variable->type != &error_type) {
        error_at(scope, span, "only a real state has a derivative, and '%s' is %s", symbol->name.text,
                 type_in_prose(symbol->variable->type));
    } else {
        return true;
    }
    return false;
}

void lower_change(Scope *outer, Member member) {
    const AstItem *item = member.item;
    Scope *scope = scope_of_member(outer, member);
    Reference reference = {0};
    const Value target = lower_target(scope, item->binding.target, &reference);
    const bool is_valid =
        reference.symbol != NULL && check_changeable(scope, item, reference) && !is_error(target.element);
    scope = item->kind == ITEM_NEXT ? setting_scope(scope, format("next %s", item->name.text)) : scope;
    const Value value = lower_as(scope, item->binding.value, is_valid ? target.element->type : &error_type);
    if (!is_valid) {
        const char *name = item->name.text;
        if (reference.symbol != NULL && reference.symbol->variable != NULL) {
            reference.symbol->variable->is_doubtful = true;
            name = reference.symbol->variable->name;
        }
        PUSH(system_of(scope)->lost_equations, (LostEquation){name, item->span, true});
        return;
    }
    Variable *state = target.element->variable;
    Equation *equation =
        add_equation(scope, item->kind == ITEM_NEXT ? &state->transitions : &state->derivatives, target,
                     value, item->span);
    if (equation != NULL && item->kind == ITEM_NEXT) {
        equation->timing = map_get(&outer->clocks, address_key(member.section));
        if (equation->timing == NULL) {
            equation->timing = lower_timing(outer, member.section->timing, member.section->span);
            map_put(&outer->clocks, address_key(member.section), equation->timing);
        }
    }
}

// Returns an error value unless the target is an input that may be driven from here.
static Value lower_driven(Scope *scope, const AstExpression *written) {
    Reference reference = {0};
    const Value target = lower_target(scope, written, &reference);
    const Symbol *symbol = reference.symbol;
    const bool is_experiment = scope->rights.sees_everything;
    if (symbol == NULL) {
        return error_value();
    }
    if (symbol->kind != ITEM_INPUT) {
        error_at(scope, written->span, "only an input can be driven, and this is %s '%s'",
                 symbol_in_prose(symbol), symbol->name.text)
            ->help = is_experiment ? "give a parameter or an initial state its value with 'set'"
                                   : "the input goes on the left, as in: tank.inflow = pump.flow";
    } else if (!is_experiment && reference.component_depth != 1) {
        error_at(scope, written->span, "a coupling drives the inputs of the model's own components");
    } else {
        symbol->variable->is_doubtful |= is_error(target.element);
        return target;
    }
    return error_value();
}

static void drive(Scope *scope, Value target, Value value, Span span) {
    Equation *equation =
        is_error(target.element)
            ? NULL
            : add_equation(scope, &target.element->variable->definitions, target, value, span);
    if (equation != NULL) {
        equation->precedence = PRECEDENCE_GIVEN;
    }
}

void lower_coupling(Scope *scope, const AstItem *item) {
    const Value target = lower_driven(scope, item->binding.target);
    drive(scope, target, lower_as(scope, item->binding.value, target.element->type), item->span);
}

static void add_tick(Scope *scope, const AstItem *item, Expression *state, Expression *next) {
    Equation *equation =
        add_equation(scope, &state->variable->transitions, scalar(state), scalar(next), item->span);
    if (equation != NULL) {
        equation->timing = lower_timing(scope, (AstTiming){.period = item->binding.period}, item->span);
    }
}

// A sequence moves on as a transition does, so a transition at the same tick still reads the old value.
static Value lower_sequence(Scope *scope, const AstItem *item, Value target) {
    const char *name = ast_plain_path(item->binding.target);
    const Value values =
        lower_as(setting_scope(scope, format("input %s", name)), item->binding.value, target.element->type);
    if (is_error(values.element)) {
        return values;
    }
    if (values.shape.rank > target.shape.rank && !values.element->has_effect) {
        Expression *place =
            add_hidden_state(scope, format("%s_place", name), scope->context.loops, integer_constant(1));
        add_tick(scope, item, place,
                 binary(OP_MIN, binary(OP_ADD, place, integer_constant(1)),
                        integer_constant(values.shape.sizes[0])));
        return select_elements(values, OPERANDS(place), (Shape){0});
    }
    if (values.shape.rank > 0 || target.shape.rank > 0 || scope->context.loops.count > 0) {
        error_at(scope, item->binding.value->span,
                 "a sequence is a list of fixed values, or one value that is worked out anew at each tick");
        return error_value();
    }
    Expression *held = add_hidden_state(scope, format("%s_held", name), (Loops){0}, values.element);
    add_tick(scope, item, held, values.element);
    return scalar(held);
}

static bool has_value_part(const Scope *scope, const AstItem *item) {
    if (item->binding.value == NULL || item->binding.type.text != NULL) {
        error_at(scope, item->span, "write '%s = ...' here, with a value and no type",
                 span_excerpt(item->binding.target->span));
    }
    return item->binding.value != NULL;
}

void lower_input(Scope *scope, const AstItem *item) {
    const Value target = lower_driven(scope, item->binding.target);
    if (!has_value_part(scope, item)) {
        drive(scope, target, error_value(), item->span);
        return;
    }
    const Value value = item->binding.period != NULL
                            ? lower_sequence(scope, item, target)
                            : lower_as(scope, item->binding.value, target.element->type);
    drive(scope, target, value, item->span);
}

void lower_setting(Scope *scope, const AstItem *item) {
    const AstBinding binding = item->binding;
    const Symbol *symbol = peek_symbol(scope, binding.target);
    if (!has_value_part(scope, item)) {
        return;
    }
    if (symbol != NULL && symbol->kind == ITEM_CONSTANT) {
        // Its value was taken when the constant was resolved.
        if (strchr(span_excerpt(binding.target->span), '[') != NULL) {
            error_at(scope, binding.target->span,
                     "a constant is set whole, and alike in all the components of an array");
        }
        return;
    }
    Reference reference = {0};
    const Value target = lower_target(scope, binding.target, &reference);
    const bool is_valid =
        reference.symbol != NULL && check_settable(scope, reference.symbol, binding.target->span);
    Scope *inner = setting_scope(scope, format("set %s", span_excerpt(binding.target->span)));
    const bool is_capacity = is_valid && reference.symbol->kind == ITEM_RESOURCE;
    const Value value = is_capacity
                            ? scalar(lower_index(inner, binding.value))
                            : lower_as(inner, binding.value, is_valid ? target.element->type : &error_type);
    if (is_valid) {
        add_initial_value(inner, target, value, PRECEDENCE_SET, item->span);
    }
}
