// Derivatives, transitions, constraints, couplings and initial values.
#include "analysis/models/models.h"

#include "support/limits.h"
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
    if (!is_error(value.element) && !check_sides(scope, target, value, span)) {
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

void add_initial_value(Scope *scope, Value target, Value value, Precedence precedence, Span span) {
    Equation *equation = is_error(target.element)
                             ? NULL
                             : add_equation(scope, &target.element->variable->initial, target, value, span);
    if (equation != NULL) {
        equation->precedence = precedence;
        equation->context.mode = NULL;
    }
}

bool check_settable(const Scope *scope, const Symbol *symbol, Span span) {
    const AstItemKind kind = symbol->kind;
    if (kind == ITEM_PARAMETER || kind == ITEM_STATE || kind == ITEM_INPUT || kind == ITEM_RESOURCE ||
        (symbol->variable != NULL && symbol->variable->is_selector)) {
        return symbol->variable != NULL;
    }
    error_at(scope, span, "%s cannot be set", symbol_in_prose(symbol))->help =
        kind == ITEM_CONSTANT
            ? "a constant is compiled in, with one value for a whole experiment; declare it as a parameter"
        : kind == ITEM_UNKNOWN ? "its constraints determine it; to vary its guess, make that a parameter"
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
    EACH (time, list_elements(value)) {
        PUSH(*times, with_span(time, written->span));
    }
}

Expression *lower_time(Scope *scope, const AstExpression *written) {
    return written != NULL ? with_span(lower_scalar(scope, written, &real_type), written->span) : NULL;
}

Timing *lower_timing(Scope *scope, AstTiming written, Span span) {
    Timing *timing = NEW(Timing, .span = span, .loops = component_loops(scope));
    if (written.period != NULL) {
        timing->period = lower_time(scope, written.period);
        timing->from = lower_time(scope, written.from);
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
        error_at(scope, span, "only a state has %s, and this is %s", change, symbol_in_prose(symbol))->help =
            format("declare it with 'state %s = ...'", symbol->name.text);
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
        equation->timing = address_get(&outer->clocks, member.section);
        if (equation->timing == NULL) {
            equation->timing = lower_timing(outer, member.section->timing, member.section->span);
            address_put(&outer->clocks, member.section, equation->timing);
        }
    }
}

void lower_constraint(Scope *scope, const AstItem *item) {
    const Value left = lower_as(scope, item->constraint.left, &real_type);
    const Value right = lower_as(scope, item->constraint.right, &real_type);
    Shape shape = left.shape;
    if (is_error(left.element) || is_error(right.element) || is_error(scope->reachable) ||
        !join_shapes(scope, &shape, right.shape, item->span)) {
        return;
    }
    Constraint *constraint = NEW(Constraint, .context = scope->context, .span = item->span);
    const Expressions indices = add_loops(&constraint->context.loops, shape);
    constraint->left = element_at(left, indices);
    constraint->right = element_at(right, indices);
    if (turn_count(constraint->context.loops) > LARGEST_ARRAY) {
        error_at(scope, item->span, "this makes too many constraints; the limit is %d", LARGEST_ARRAY);
    } else {
        PUSH(system_of(scope)->constraints, constraint);
    }
}

Value lower_driven(Scope *scope, const AstExpression *written) {
    Reference reference = {0};
    const Value target = lower_target(scope, written, &reference);
    const Symbol *symbol = reference.symbol;
    const bool is_experiment = scope->rights.sees_everything;
    if (symbol == NULL) {
        return error_value();
    }
    if (symbol->kind != ITEM_INPUT) {
        error_at(scope, written->span, "only an input can be driven, and this is %s", symbol_in_prose(symbol))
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

void drive(Scope *scope, Value target, Value value, Span span) {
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
