#include "system/system.h"

Variable *add_variable(System *system, Variable variable) {
    variable.number = system->variables.count;
    PUSH(system->variables, duplicate(&variable, sizeof variable));
    return LAST(system->variables);
}
