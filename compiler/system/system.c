#include "system/system.h"

Variable *add_variable(System *system, Variable variable) {
    variable.number = system->variables.count;
    PUSH(system->variables, duplicate(&variable, sizeof variable));
    return LAST(system->variables);
}

Variable *add_hidden_term(System *system, const char *name, int64_t size, Span span) {
    Variable term = {name, name, span, .role = ROLE_TERM, .type = &real_type, .is_hidden = true};
    if (size > 0) {
        PUSH(term.sizes, size);
    }
    return add_variable(system, term);
}

Expression *number_in_group(const Group *group, const Variable *unknown, Expressions indices) {
    int64_t first = 0;
    for (size_t index = 0; group->unknowns.items[index] != unknown; index++) {
        first += element_count(group->unknowns.items[index]);
    }
    return binary(OP_ADD, element_offset(unknown, indices), integer_constant(first));
}

Expressions read_for_constraints(const System *system) {
    Expressions readings = {0};
    EACH (group, system->groups) {
        EACH (unknown, group->unknowns) {
            PUSH(readings, read_scalar(unknown));
        }
    }
    EACH (invariant, system->invariants) {
        PUSH(readings, read_scalar(invariant.departure));
    }
    return readings;
}

bool is_settable(const Variable *variable) {
    const bool has_role = variable->role == ROLE_CONSTANT || variable->role == ROLE_PARAMETER ||
                          variable->role == ROLE_STATE || variable->role == ROLE_RESOURCE;
    return has_role && !variable->is_hidden && is_plain_type(variable->type);
}

size_t settable_number(const System *system, const Variable *variable) {
    size_t number = 0;
    for (size_t index = 0; index < variable->number; index++) {
        number += is_settable(system->variables.items[index]);
    }
    return number;
}
