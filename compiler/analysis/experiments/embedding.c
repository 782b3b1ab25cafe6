// What sets a library's system apart: the program that calls it takes the place of an experiment.
#include "analysis/experiments/experiments.h"

// The zero is never used, since an instance does not start until the variable has been set.
static void leave_to_caller(const Symbol *symbol) {
    Variable *variable = symbol->variable;
    const bool needs_value = variable->role == ROLE_PARAMETER || variable->role == ROLE_STATE ||
                             (variable->is_input && variable->definitions.count == 0);
    if (!needs_value || variable->initial.count > 0 || variable->type == &error_type ||
        !is_plain_type(variable->type)) {
        return;
    }
    Expression *zero = variable->type == &real_type ? real_constant(0) : whole_constant(variable->type, 0);
    add_initial_value(symbol->scope, symbol->value, scalar(zero), PRECEDENCE_DEFAULT, symbol->name.span);
    variable->lacks_default = true;
}

void prepare_for_embedding(Analyser *analyser) {
    System *system = analyser->system;
    Plan *plan = &system->plan;
    if (plan->sweeps.count + plan->unknowns.count > 0) {
        const Knob knob = plan->sweeps.count > 0 ? plan->sweeps.items[0].knob : plan->unknowns.items[0].knob;
        error_at(analyser->root, knob.span, "a library makes one run at a time, so it cannot vary '%s'",
                 knob.name)
            ->help = "name the model, or an experiment without 'sweep' and 'fit'";
    }
    EACH (symbol, analyser->symbols) {
        if (symbol->variable != NULL) {
            leave_to_caller(symbol);
        }
    }
    system->name = system->name != NULL ? system->name : system->model_name;
    plan->has_run = true;
    plan->replications = 0;
    plan->observed = (Columns){0};
    plan->observation_times.count = 0;
    observe_by_default(analyser->root);
}
