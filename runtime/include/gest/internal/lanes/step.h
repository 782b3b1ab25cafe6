// What is written once for any width, made for lanes. They keep their vectors as the scalar solver does, so
// that one can take over any step.
#ifndef GEST_LANES_STEP_H
#define GEST_LANES_STEP_H

#include "gest/internal/lanes/watch.h"
#include "gest/internal/ode/scalar.h"

typedef struct gest_lane_equations gest_lane_equations;

// As gest_scheme. Generated code names one, so the C compiler spends no time on the other.
typedef struct {
    gest_lanes (*attempt)(gest_bank *bank, const gest_lane_equations *equations, gest_lanes time,
                          gest_lanes step);
    gest_lanes (*deviation)(const gest_bank *bank, const gest_lane_equations *equations, size_t state,
                            gest_lanes step);
    const gest_controller *controller;
    int degree; // of the dense output
} gest_lane_scheme;

// As gest_bounds, but returns the lanes that are not clear.
typedef gest_lane_mask gest_lane_bounds(gest_run *run, gest_bank *bank, gest_lane_interval time,
                                        const gest_lane_interval *state);

struct gest_lane_equations {
    size_t size;
    const gest_lane_scheme *scheme;
    double relative_tolerance;
    double longest_step; // 0 for no limit
    void (*derivative)(gest_run *run, gest_bank *bank, gest_lanes time, const gest_lanes *state,
                       gest_lanes *rate);
    size_t watch_count; // without any, the next two are NULL
    void (*sample)(gest_run *run, gest_bank *bank, gest_lanes time, const gest_lanes *state);
    gest_lane_bounds *bounds;
    gest_lane_bounds *bends; // NULL if there are none
};

enum { GEST_MOST_LANE_STATES = 32 };

GEST_INLINE gest_lanes *gest_lanes_workspace(const gest_bank *bank, const gest_lane_equations *equations,
                                             size_t vector) {
    return (gest_lanes *)bank->vectors + vector * equations->size;
}

GEST_INLINE size_t gest_lanes_size(GEST_UNUSED const gest_bank *bank, const gest_lane_equations *equations) {
    return equations->size;
}

GEST_INLINE void gest_lanes_evaluate(gest_bank *bank, const gest_lane_equations *equations, gest_lanes time,
                                     size_t from, size_t to) {
    equations->derivative(bank->runs[0], bank, time, gest_lanes_workspace(bank, equations, from),
                          gest_lanes_workspace(bank, equations, to));
}

// A lane that meets a NaN leaves, so a weight of 0 need not pass one on.
GEST_INLINE gest_lanes gest_lanes_add_multiple(gest_lanes sum, double weight, gest_lanes value) {
    const bool is_nothing = __builtin_constant_p(weight) && weight == 0;
    return is_nothing ? sum : gest_lanes_multiply_add(gest_lanes_constant(weight), value, sum);
}

GEST_INLINE double gest_lanes_relative_tolerance(GEST_UNUSED const gest_bank *bank,
                                                 const gest_lane_equations *equations) {
    return equations->relative_tolerance;
}

// As gest_rough_log2 and gest_rough_exp2, by shifts, since AVX2 cannot convert between integers and doubles.
GEST_INLINE gest_lanes gest_lanes_rough_log2(gest_lanes x) {
    const gest_lanes shifted =
        (gest_lanes)((gest_lane_bits)x >> 12 | (gest_lane_bits)gest_lanes_constant(0x1p52));
    return gest_lanes_multiply_add(shifted, gest_lanes_constant(0x1p-40),
                                   gest_lanes_constant(-0x1p12 - GEST_ROUGH_BIAS));
}

GEST_INLINE gest_lanes gest_lanes_rough_exp2(gest_lanes x) {
    return (gest_lanes)((gest_lane_bits)(x + (GEST_ROUGH_BIAS + 0x1p12)) << 12);
}

#define NUMBER gest_lanes
#define MASK gest_lane_mask
#define INTERVAL gest_lane_interval
#define SOLVER gest_bank
#define EQUATIONS gest_lane_equations
#define WIDE(name) gest_lanes_##name
#include "gest/internal/any_width/all.h"

static const gest_lane_scheme gest_lanes_dopri5 = {gest_lanes_dopri5_attempt, gest_lanes_dopri5_deviation,
                                                   &gest_dopri5_controller, .degree = 4};
static const gest_lane_scheme gest_lanes_dop853 = {gest_lanes_dop853_attempt, gest_lanes_dop853_deviation,
                                                   &gest_dop853_controller, .degree = 7};

#endif
