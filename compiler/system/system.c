#include "system/system.h"

Variable *add_variable(System *system, Variable variable) {
    variable.number = system->variables.count;
    PUSH(system->variables, duplicate(&variable, sizeof variable));
    return LAST(system->variables);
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
