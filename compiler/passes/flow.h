// What makes a value change between instants, as the model is written.
#ifndef FLOW_H
#define FLOW_H

#include "system/system.h"

typedef enum { FLOWS_NOT = 0, FLOWS_WITH_TIME = 1, FLOWS_WITH_STATES = 2 } Flow;

typedef struct Flows {
    Flow *of_variable; // by its number
    Flow *of_signal;   // by its delay's number
    size_t variable_count;
} Flows;

// For a system whose terms have been scheduled.
const Flows *trace_flows(const System *system);

// For a system that has been checked.
Flow flow_of(const System *system, const Expression *expression);

// Whether the past of a delay's signal changes between instants, and does not only jump.
static inline bool has_flowing_past(const System *system, const Delay *delay) {
    return system->flows->of_signal[delay->number] != FLOWS_NOT && delay->signal->type == &real_type;
}

#endif
