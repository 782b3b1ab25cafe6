// Two rules that surely fire at one instant, where the second throws away what the first assigned. A second
// rule that reads the variable builds on the first, in the order that the language promises.
#include "advice/advisor.h"

#include <math.h>

// How far along two clocks a common tick is looked for, and how far back a rule that clashes. The second
// keeps the time linear for generated models with thousands of rules.
enum { TICKS_TRIED = 64, RULES_TRIED = 100 };

static bool is_same_time(double a, double b) {
    return fabs(a - b) <= 1e-14 * fmax(fabs(a), fabs(b));
}

static double known_value(const Expression *expression) {
    return is_constant(expression) ? expression->constant.real : NAN;
}

static double first_tick(const System *system, const Timing *clock) {
    const double start = system->plan.from != NULL ? known_value(system->plan.from) : 0;
    return clock->from != NULL ? known_value(clock->from) : start + known_value(clock->period);
}

static bool ticks_at(const System *system, const Timing *clock, double time) {
    const double first = first_tick(system, clock);
    const double period = known_value(clock->period);
    const double count = round((time - first) / period);
    return count >= 0 && is_same_time(first + count * period, time);
}

static bool is_due_at(const System *system, const Timing *timing, const Expression *time) {
    EACH (own, timing->times) {
        if (are_alike(own, time)) {
            return true;
        }
    }
    return timing->period != NULL && ticks_at(system, timing, known_value(time));
}

static bool has_tick_of(const System *system, const Timing *timing, const Timing *other) {
    EACH (time, timing->times) {
        if (is_due_at(system, other, time)) {
            return true;
        }
    }
    for (int count = 0; timing->period != NULL && other->period != NULL && count < TICKS_TRIED; count++) {
        if (ticks_at(system, other, first_tick(system, timing) + count * known_value(timing->period))) {
            return true;
        }
    }
    return false;
}

static bool share_a_tick(const System *system, const Timing *a, const Timing *b) {
    return (a->period != NULL && are_alike(a->period, b->period) && are_alike(a->from, b->from)) ||
           has_tick_of(system, a, b) || has_tick_of(system, b, a);
}

static bool are_due_together(const System *system, const Rule *a, const Rule *b) {
    if (!mode_is_within(a->context.mode, b->context.mode) &&
        !mode_is_within(b->context.mode, a->context.mode)) {
        return false;
    }
    if (a->trigger == TRIGGER_TIMED && b->trigger == TRIGGER_TIMED) {
        return share_a_tick(system, a->timing, b->timing);
    }
    const bool share_a_direction = is_crossing(a->trigger) && is_crossing(b->trigger) &&
                                   (a->trigger == TRIGGER_CROSSING || b->trigger == TRIGGER_CROSSING);
    return (a->trigger == b->trigger || share_a_direction) && are_alike(a->subject, b->subject) &&
           are_alike(a->level, b->level);
}

// Gathers the variables that an expression reads, through named expressions too.
static void note_read(const Expression *expression, void *read) {
    if (expression->kind == EXPR_VARIABLE && set_add(read, expression->variable)) {
        EACH (equation, expression->variable->definitions) {
            visit(equation->value, note_read, read);
        }
    }
}

static void note_reads(Statement *statement, void *read) {
    visit_reads(statement, note_read, read);
}

// Whether a rule after `first`, up to and including `second`, reads the variable.
static bool is_read_between(const System *system, size_t first, size_t second, const Variable *variable) {
    Set read = {0};
    for (size_t index = first + 1; index <= second; index++) {
        visit_statements(system->rules.items[index]->body, note_reads, &read);
    }
    return set_has(&read, variable);
}

// A condition is tested just before its rule fires, and a rule of a submodel needs that to be still active.
static bool may_disarm(const Rule *first, const Rule *second) {
    Set read = {0};
    visit(is_conditional(second->trigger) ? second->subject : NULL, note_read, &read);
    visit(mode_condition(second->context.mode, NULL), note_read, &read);
    EACH (statement, first->body) {
        if (statement->kind == STATEMENT_ASSIGN && set_has(&read, statement->operands.items[0]->variable)) {
            return true;
        }
    }
    return false;
}

static bool clash(const Statement *a, const Statement *b) {
    return a->kind == STATEMENT_ASSIGN && b->kind == STATEMENT_ASSIGN &&
           are_alike(a->operands.items[0], b->operands.items[0]) &&
           !are_alike(assigned_value(a), assigned_value(b));
}

// Only assignments outside any `if` or loop count, since only they are sure to be made.
static void compare_rules(Advisor *advisor, const System *system, size_t first, size_t second) {
    const Rule *earlier = system->rules.items[first];
    const Rule *later = system->rules.items[second];
    EACH (lost, earlier->body) {
        EACH (kept, later->body) {
            if (!clash(lost, kept) || !are_due_together(system, earlier, later)) {
                continue;
            }
            const Variable *variable = kept->operands.items[0]->variable;
            if (may_disarm(earlier, later) || is_read_between(system, first, second, variable)) {
                continue;
            }
            Diagnostic *warning =
                SUSPECT(advisor, kept->span, "two rules write '%s' at the same instant", variable->name);
            warning->label =
                format("this overwrites the value from %s", span_mention(lost->span, kept->span));
            warning->help = "rules that are due together fire in the order written; make them one rule";
        }
    }
}

void advise_on_overwrites(Advisor *advisor, const System *system) {
    for (size_t second = 1; second < system->rules.count; second++) {
        for (size_t first = second; first-- > 0 && second - first <= RULES_TRIED;) {
            compare_rules(advisor, system, first, second);
        }
    }
}
