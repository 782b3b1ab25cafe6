// Sweeps, sensitivities, comparisons with data, and fits.
#include "analysis/experiments/experiments.h"

#include "io/names.h"
#include "system/evaluate.h"

#include <math.h>

static const double most_runs = 1e12;

// "x[=2]" gives "x[2]", and "x[3]", all of whose elements are meant, gives "x".
static const char *name_of_elements(const char *shape) {
    Text name = {0};
    for (const char *at = shape; shape != NULL && *at != '\0'; at++) {
        if (*at == '[' && at[1] != '=') {
            at = strchr(at, ']');
        } else if (*at != '=') {
            text_add_bytes(&name, at, 1);
        }
    }
    return text_string(&name);
}

// A run is given a knob's value in place of an initial one, so there must be one to replace. A sweep needs no
// default. An input that has an initial value becomes a parameter, or is reported if something drives it.
static bool needs_stand_in(const Variable *variable, bool is_swept) {
    if (variable->initial.count > 0) {
        return false;
    }
    if (!variable->is_input) {
        return is_swept;
    }
    const Equation *fallback = variable->definitions.count == 1 ? variable->definitions.items[0] : NULL;
    return fallback == NULL || fallback->precedence > PRECEDENCE_DEFAULT || !is_static(fallback->value);
}

// Returns a knob without a variable after an error.
static Knob lower_knob(Scope *scope, const AstExpression *written, const char *verb) {
    Reference reference = {0};
    const Value target = lower_target(scope, written, &reference);
    if (reference.symbol == NULL || !check_settable(scope, reference.symbol, written->span) ||
        is_error(target.element)) {
        return (Knob){0};
    }
    Variable *variable = target.element->variable;
    const char *name = name_of_elements(shape_of_elements(target.element, target.shape));
    size_t first = 0;
    size_t count = 0;
    if (!is_plain_type(variable->type) || !gest_match_name(variable->shape, name, &first, &count)) {
        error_at(scope, written->span,
                 "'%s' varies a number or a name: a whole variable, or one element with constant indices",
                 verb);
        return (Knob){0};
    }
    if (needs_stand_in(variable, same(verb, "sweep"))) {
        add_initial_value(scope, target, scalar(cast(variable->type, integer_constant(0))),
                          PRECEDENCE_DEFAULT, written->span);
    }
    return (Knob){name, variable, (int64_t)first, (int64_t)count, written->span};
}

static Knob lower_real_knob(Scope *scope, const AstExpression *written, const char *verb) {
    const Knob knob = lower_knob(scope, written, verb);
    if (knob.variable != NULL && (knob.variable->type != &real_type || knob.count != 1)) {
        error_at(scope, written->span, "'%s' needs a single real number to vary", verb);
        return (Knob){0};
    }
    return knob;
}

static bool lower_series(Scope *scope, const AstExpression *call, Sweep *sweep) {
    if (!check_argument_count(scope, call, sweep->kind == SWEEP_RANGE ? 2 : 3, 3)) {
        return false;
    }
    const double first = lower_constant(scope, argument_of(call, 0), "the start of a sweep");
    const double last = lower_constant(scope, argument_of(call, 1), "the end of a sweep");
    const double third = call->list.items.count > 2
                             ? lower_constant(scope, argument_of(call, 2), "the step or length of a sweep")
                             : 1;
    // The end is included, though rounding may put the last step just past it.
    const double count =
        sweep->kind == SWEEP_RANGE ? floor((last - first) / third * (1 + 1e-12) + 1e-9) + 1 : third;
    const char *fault = NULL;
    if (isnan(first + last + third)) {
        return false;
    }
    if (!(count >= 1) || count != floor(count) || isinf(count)) {
        fault = sweep->kind == SWEEP_RANGE ? "this step never leads from the start to the end"
                                           : "the number of values must be a whole number from 1 up";
    } else if (count > most_runs) {
        fault = format("this sweep has too many values; the limit is %g", most_runs);
    } else if (sweep->kind == SWEEP_LOGARITHMIC && !(first * last > 0)) {
        fault =
            "'logspace' takes the first and last values themselves, which must have one sign and not be zero";
    } else if (sweep->knob.variable->type != &real_type &&
               (sweep->knob.variable->type != &integer_type || sweep->kind != SWEEP_RANGE ||
                first != floor(first) || third != floor(third))) {
        fault = format("'%s' is %s, and these values are not", sweep->knob.name,
                       type_in_prose(sweep->knob.variable->type));
    }
    if (fault != NULL) {
        error_at(scope, call->span, "%s", fault);
        return false;
    }
    sweep->values = OPERANDS(real_constant(first), real_constant(sweep->kind == SWEEP_RANGE ? third : last));
    sweep->count = (int64_t)count;
    return true;
}

// The elements of a constant list; none after an error.
static Expressions lower_list(Scope *scope, const AstExpression *written, const Type *type,
                              const char *what) {
    enum { LONGEST_LIST = 1000000 };
    const Value list = lower_as(scope, written, type);
    if (list.shape.rank == 1 && list.shape.sizes[0] > LONGEST_LIST) {
        error_at(scope, written->span, "this list is too long; the limit is %d values", LONGEST_LIST);
        return (Expressions){0};
    }
    const Expressions elements = list.shape.rank == 1 ? list_elements(list) : (Expressions){0};
    bool is_valid = list.shape.rank == 1;
    EACH (element, elements) {
        is_valid &= is_constant(element);
    }
    if (!is_valid && !is_error(list.element)) {
        error_at(scope, written->span, "expected %s", what);
    }
    return is_valid ? elements : (Expressions){0};
}

static bool lower_values(Scope *scope, const AstExpression *written, Sweep *sweep) {
    static const char *series[] = {[SWEEP_LIST] = "[",
                                   [SWEEP_RANGE] = "range",
                                   [SWEEP_LINEAR] = "linspace",
                                   [SWEEP_LOGARITHMIC] = "logspace"};
    const Type *type = sweep->knob.variable->type;
    const int kind = written->kind == AST_CALL
                         ? find_string((Strings){series, COUNT_OF(series), 0}, callee_name(written))
                         : -1;
    if (kind >= 0 && kind != SWEEP_LIST && peek_symbol(scope, written->list.base) == NULL) {
        sweep->kind = (SweepKind)kind;
        return lower_series(scope, written, sweep);
    }
    if (written->kind == AST_NAME && same(written->text, type->name) && type->names.count > 0) {
        for (size_t value = 0; value < type->names.count; value++) {
            PUSH(sweep->values, whole_constant(type, (int64_t)value));
        }
    } else {
        sweep->values =
            lower_list(scope, written, type,
                       "a list of constants, an enumeration, or range(...), linspace(...) or logspace(...)");
    }
    sweep->count = (int64_t)sweep->values.count;
    return sweep->count > 0;
}

static bool overlap(Knob a, Knob b) {
    return a.variable == b.variable && a.first < b.first + b.count && b.first < a.first + a.count;
}

void lower_sweep(Scope *scope, const AstItem *item, Plan *plan) {
    Sweep sweep = {.knob = lower_knob(scope, item->vary.target, "sweep")};
    if (sweep.knob.variable == NULL || !lower_values(scope, item->vary.values, &sweep)) {
        return;
    }
    EACH (other, plan->sweeps) {
        if (overlap(other.knob, sweep.knob)) {
            error_at(scope, sweep.knob.span, "'%s' is swept twice", sweep.knob.name)->label =
                format("also on %s", span_mention(other.knob.span, item->span));
        }
    }
    PUSH(plan->sweeps, sweep);
}

void lower_fit(Scope *scope, const AstItem *item, Plan *plan) {
    const Unknown unknown = {lower_real_knob(scope, item->vary.target, "fit"),
                             lower_constant(scope, item->vary.values, "a bound of a fit"),
                             lower_constant(scope, item->vary.high, "a bound of a fit")};
    if (unknown.low >= unknown.high) {
        error_at(scope, item->span, "the lower bound must be below the upper one");
    }
    EACH (other, plan->unknowns) {
        if (unknown.knob.variable != NULL && overlap(other.knob, unknown.knob)) {
            error_at(scope, unknown.knob.span, "'%s' is fitted twice", unknown.knob.name);
        }
    }
    if (unknown.knob.variable != NULL) {
        PUSH(plan->unknowns, unknown);
    }
}

void lower_compare(Scope *outer, const AstItem *item, Plan *plan) {
    Scope *scope = child_scope(outer);
    scope->rights.may_be_absent = true;
    Columns columns = {0};
    const Value subject = add_columns(scope, &columns, item->compare.subject);
    bool is_read = false;
    Comparison comparison = {.data = lower_data_source(outer, item->compare.data, &is_read), .tolerance = -1};
    if (subject.shape.rank > 0 || columns.count != 1) {
        error_at(scope, item->compare.subject->span, "'compare' takes a single number or name");
        return;
    }
    if (is_read == (item->compare.period != NULL)) {
        error_at(scope, item->span,
                 is_read ? "a file has its own times, so it takes no 'every'"
                         : "a sequence needs its period: add 'every 1'");
    } else if (!is_read) {
        const Type *type = is_number_type(subject.element->type) ? &real_type : subject.element->type;
        EACH (value, lower_list(outer, item->compare.data, type,
                                "a list of constants, or read(\"file.csv\", \"time\", \"column\")")) {
            PUSH(comparison.sequence, cast(&real_type, value)->constant.real);
        }
        comparison.period = lower_constant(outer, item->compare.period, "a period");
        if (comparison.period <= 0) {
            error_at(scope, item->compare.period->span, "a period must be positive");
        }
    }
    if (item->compare.tolerance != NULL &&
        (comparison.tolerance = lower_constant(outer, item->compare.tolerance, "a tolerance")) < 0) {
        error_at(scope, item->compare.tolerance->span, "a tolerance cannot be negative");
    }
    columns.items[0]->span = item->span;
    PUSH(plan->compared, columns.items[0]);
    PUSH(plan->comparisons, comparison);
}

void lower_sensitivity(Scope *scope, const AstItem *item, Plan *plan) {
    EACH (written, item->expressions) {
        const Knob knob = lower_real_knob(scope, written, "sensitivity");
        if (knob.variable != NULL) {
            PUSH(plan->sensitivities, knob);
        }
    }
}

static void check_fit(const Scope *scope, const Plan *plan) {
    bool has_numbers = false;
    EACH (column, plan->compared) {
        has_numbers |= is_number_type(column->value->type) || is_error(column->value);
    }
    if (!has_numbers) {
        error_at(scope, plan->unknowns.items[0].knob.span, "'fit' needs numbers to fit to")->help =
            "add a line: compare y with read(\"data.csv\", \"t\", \"y\")";
    }
}

void check_study(const Scope *scope, const Plan *plan) {
    double run_count = plan->replications > 0 ? (double)plan->replications : 1;
    EACH (sweep, plan->sweeps) {
        run_count *= (double)sweep.count;
    }
    if (run_count > most_runs) {
        error_at(scope, scope->block->span, "this experiment has %.3g runs; the limit is %g", run_count,
                 most_runs);
    }
    if (plan->unknowns.count > 0) {
        check_fit(scope, plan);
    }
    if (plan->sensitivities.count > 0 && plan->measures.count == 0) {
        error_at(scope, plan->sensitivities.items[0].span,
                 "'sensitivity' is of the measures, and there are none")
            ->help = "add a line: measure name = ...";
    }
    if (plan->sweeps.count > 0 && plan->unknowns.count + plan->sensitivities.count > 0) {
        error_at(scope, plan->sweeps.items[0].knob.span,
                 "a fit or a sensitivity is taken at one point, so it cannot be swept")
            ->help = "put what the two experiments share in a frame";
    }
}
