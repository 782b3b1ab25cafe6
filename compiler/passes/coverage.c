#include "passes/coverage.h"

#include "system/evaluate.h"

typedef struct {
    Instance **instances;
    const Equation *equation;
    size_t place;
} Lister;

static bool add_instance(const Binding *turn, void *context) {
    const Lister *lister = context;
    const Loops loops = lister->equation->context.loops;
    const int64_t element = evaluate_element(lister->equation->target, lister->equation->indices, turn);
    if (element < 0) {
        return true;
    }
    Instance *instance = allocate(sizeof *instance + loops.count * sizeof(int64_t));
    *instance = (Instance){lister->equation, lister->place, lister->instances[element]};
    for (size_t depth = 0; depth < loops.count; depth++) {
        instance->turn[depth] = bound_value(turn, loops.items[depth]->index)->whole;
    }
    lister->instances[element] = instance;
    return true;
}

Instance **list_instances(const Variable *variable, Equations equations) {
    Lister lister = {.instances = allocate((size_t)element_count(variable) * sizeof(Instance *))};
    for (size_t index = equations.count; index-- > 0;) {
        lister.equation = equations.items[index];
        lister.place = index;
        for_each_turn(lister.equation->context.loops.items, lister.equation->context.loops.count, NULL,
                      add_instance, &lister);
    }
    return lister.instances;
}

typedef struct {
    Diagnostics *diagnostics;
    const Variable *variable;
    const char *what;   // "derivative"
    bool may_be_absent; // an element then holds still
    bool needs_every_mode;
    bool last_wins;
} Requirement;

static bool report_clash(const Requirement *requirement, const char *name, const Instance *first) {
    for (const Instance *a = first; a != NULL && !requirement->last_wins; a = a->next) {
        for (const Instance *b = a->next; b != NULL; b = b->next) {
            const Equation *earlier = a->equation;
            const Equation *later = b->equation;
            if (earlier->precedence != later->precedence ||
                modes_exclude(earlier->context.mode, later->context.mode)) {
                continue;
            }
            Diagnostic *error = requirement->variable->is_input
                                    ? report_error(requirement->diagnostics, later->span,
                                                   "the input '%s' is driven twice", name)
                                    : report_error(requirement->diagnostics, later->span, "'%s' has two %ss",
                                                   name, requirement->what);
            error->label = earlier == later
                               ? "the loop around this comes to it twice"
                               : format("the other is on %s", span_mention(earlier->span, later->span));
            return true;
        }
    }
    return false;
}

// Whether one of the instances applies whenever `mode` is active. If not, `gap` is a mode in which none does.
static bool covers(const Instance *first, const Mode *mode, const Mode **gap) {
    const Mode *child = NULL;
    for (const Instance *instance = first; instance != NULL; instance = instance->next) {
        const Mode *own = instance->equation->context.mode;
        if (mode_is_within(mode, own)) {
            return true;
        }
        for (; own != NULL; own = own->parent) {
            child = own->parent == mode ? own : child;
        }
    }
    *gap = mode;
    if (child == NULL) {
        return false;
    }
    EACH (sibling, *child->siblings) {
        if (!covers(first, sibling, gap)) {
            return false;
        }
    }
    return true;
}

// The fault lies with the component, since its model may be connected properly elsewhere.
static void report_open_input(Diagnostics *diagnostics, const Variable *input, const char *name,
                              const char *when) {
    const bool is_of_component = input->component_span.source != NULL;
    const Span span = is_of_component ? input->component_span : input->span;
    Diagnostic *error =
        report_error_about(diagnostics, span, input->span,
                           format("the input '%s' is not connected%s, and has no default", name, when));
    error->label =
        is_of_component ? format("its model declares it on %s", span_mention(input->span, span)) : NULL;
    error->help = "drive it from a coupling or with 'input' in the experiment, or give it a default";
}

static bool report_gap(const Requirement *requirement, const char *name, const Instance *first) {
    const Variable *variable = requirement->variable;
    const Mode *gap = NULL;
    if (first == NULL && requirement->may_be_absent) {
        return false;
    }
    if (first != NULL && (!requirement->needs_every_mode || covers(first, variable->mode, &gap))) {
        return false;
    }
    const char *when = gap != NULL ? format(" while '%s' is active", gap->name) : "";
    if (variable->is_input) {
        report_open_input(requirement->diagnostics, variable, name, when);
    } else {
        report_error(requirement->diagnostics, variable->span, "'%s' has no %s%s", name, requirement->what,
                     when)
            ->help = requirement->last_wins ? "give it a default here, or 'set' it in the experiment" : NULL;
    }
    return true;
}

// Equations that each cover every element are judged as one element, however large the array.
static Instance *as_one_element(Equations equations, bool *is_uniform) {
    Instance *first = NULL;
    *is_uniform = true;
    for (size_t index = equations.count; index-- > 0;) {
        *is_uniform &= equations.items[index]->is_whole;
        first = NEW(Instance, .equation = equations.items[index], .next = first);
    }
    return first;
}

static void check_cover(Requirement requirement, Equations equations) {
    const Variable *variable = requirement.variable;
    bool is_uniform = true;
    const Instance *common = as_one_element(equations, &is_uniform);
    if (is_uniform) {
        if (element_count(variable) > 0 && !report_clash(&requirement, variable->name, common)) {
            report_gap(&requirement, variable->name, common);
        }
        return;
    }
    Instance **instances = list_instances(variable, equations);
    bool has_clash = false;
    bool has_gap = false;
    for (int64_t element = 0; element < element_count(variable); element++) {
        const Instance *first = instances[element];
        if (first != NULL && first->next == NULL && first->equation->context.mode == NULL) {
            continue;
        }
        has_clash = has_clash ||
                    (first != NULL && report_clash(&requirement, element_name(variable, element), first));
        has_gap = has_gap || report_gap(&requirement, element_name(variable, element), first);
    }
}

void check_coverage(const System *system, const Set *reported, Diagnostics *diagnostics) {
    EACH (variable, system->variables) {
        if (variable->is_doubtful || set_has(reported, variable) || variable->type == &error_type) {
            continue;
        }
        if (variable->role == ROLE_TERM && !variable->is_unknown) {
            check_cover((Requirement){diagnostics, variable, "equation", .needs_every_mode = true},
                        variable->definitions);
        }
        // A model on its own may leave its values to an experiment.
        if ((variable->role == ROLE_PARAMETER || variable->role == ROLE_STATE) && system->name != NULL) {
            check_cover((Requirement){diagnostics, variable, "value", .last_wins = true}, variable->initial);
        }
        if (variable->derivatives.count > 0) {
            const bool may_be_absent = may_lack_derivative(variable);
            check_cover((Requirement){diagnostics, variable, "derivative", .may_be_absent = may_be_absent},
                        variable->derivatives);
        }
        if (variable->transitions.count > 0) {
            const bool may_be_absent = variable->is_assigned || is_continuous(variable);
            check_cover((Requirement){diagnostics, variable, "transition", .may_be_absent = may_be_absent},
                        variable->transitions);
        }
    }
}
