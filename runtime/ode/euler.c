#include "gest/internal/ode/euler.h"

#include "ode/method.h"

const gest_method gest_euler = {
    .name = "Euler",
    .order = 1,
    .degree = 1,
    .vector_count = GEST_STAGES + 1,
    .scheme = &gest_euler_scheme,
    .has_fixed_step = true,
};
