#include "implicit/newton.h"

#include "implicit/expansion.h"
#include "implicit/factoring.h"
#include "implicit/starts.h"

#include <string.h>

enum {
    MOST_TRIALS = 1000, // from one start. Far up an exponential, each step gains only a factor of e
    SLOW_TRIALS = 60,   // after which a multiple root has been reached within the rounding of the peaks
    MOST_NUDGES = 6,
    MOST_HALVINGS = 4, // that fail only mildly; then the trial is taken, as it may lie beyond a kink
    MOST_STRAYS = 200, // a kink looks the same however short the step
    MOST_LEAPS = 8,    // of those
};

// A trial that makes matters this much worse has overshot by far.
static const double wild_growth = 10;
static const double long_step_share = 1e-3;
static const double least_damping = 1e-40;

typedef enum { AT_START, ON_TRIAL, CONVERGED, SINGULAR, LOST } phase;

// Of one block.
typedef struct {
    phase phase;
    double damping;
    int trials;
    int nudges;
    int halvings;
    int leaps;
    int strays;
    int starts;
    // The first start keeps to its branch: to the path on which the residuals shrink in proportion.
    bool keeps_branch;
    int orientation;     // of the matrix on that branch
    double most_damping; // for the next step, after a return to the base
    bool has_tested_noise;
    bool has_stepped; // since the first start, so its matrix is not singular everywhere
} iteration;

// The point from which a block tries its steps is its *base*. This is what belongs to one place there.
typedef struct {
    double value;
    double move; // from the base before
    double residual;
    double size;
} base_entry;

struct gest_newton {
    GEST_LIST(iteration) iterations;
    base_entry *base;
    double *steps;
    double *next_steps; // from a trial, by the matrix of the base
    double *start;      // by an unknown
    double *bases;      // likewise
    // Which series the residuals have, for the last evaluation: at its point, or on the way there from the
    // bases.
    bool has_noises;
    bool has_ways;
};

typedef struct {
    gest_group *group;
    struct gest_newton *newton;
    gest_block *block;
    iteration *iteration;
    size_t first;
    size_t end;
} iterator;

static bool has_values(const iterator *self) {
    bool are_finite = true;
    for (size_t place = self->first; place < self->end; place++) {
        are_finite &= isfinite(gest_row_at(self->group, place)->size) != 0;
    }
    return are_finite;
}

static bool is_within_rounding(const iterator *self) {
    bool is_within = true;
    for (size_t place = self->first; place < self->end; place++) {
        const gest_group_row *row = gest_row_at(self->group, place);
        is_within &= fabs(row->residual) <= gest_state_rounding * row->size;
    }
    return is_within;
}

// A row's size misses what cancels inside it, as in exp(x) - 1. Its series does not, but costs more.
static bool is_base_within_noise(const iterator *self) {
    if (!self->newton->has_noises) {
        gest_expand_residuals_from(self->group, self->group->slots);
        self->newton->has_noises = true;
        self->newton->has_ways = false;
    }
    bool is_within = true;
    for (size_t place = self->first; place < self->end; place++) {
        const base_entry *base = &self->newton->base[place];
        const double noise = gest_residual_at(self->group, place)->noise + gest_usual_rounding * base->size;
        is_within &= fabs(base->residual) <= gest_within_noise * noise;
    }
    return is_within;
}

static double peak_at(const iterator *self, size_t place) {
    const size_t unknown = self->group->partition.unknowns[place];
    return gest_larger(self->group->unknowns[unknown].peak, fabs(self->newton->start[unknown]));
}

static void find_steps(const iterator *self, double *steps) {
    for (size_t place = self->first; place < self->end; place++) {
        steps[place] = -gest_row_at(self->group, place)->residual;
    }
    gest_solve_block(self->group, self->block, steps);
}

// Even a very short step may cross a kink, so only one within rounding shows the solution.
static bool is_step_rounding(const iterator *self) {
    bool is_rounding = true;
    for (size_t place = self->first; place < self->end; place++) {
        const double least = self->iteration->trials > SLOW_TRIALS ? DBL_EPSILON * peak_at(self, place) : 0;
        is_rounding &= fabs(self->newton->steps[place]) <=
                       gest_worst_rounding * fabs(self->newton->base[place].value) + least;
    }
    return is_rounding;
}

static void move_from_base(const iterator *self, double damping, phase next) {
    for (size_t place = self->first; place < self->end; place++) {
        *gest_unknown_at(self->group, place) =
            self->newton->base[place].value + damping * self->newton->steps[place];
    }
    self->iteration->damping = damping;
    self->iteration->phase = next;
}

// A guess of 0 is often just where a slope vanishes, or where a logarithm has no value.
static void nudge(const iterator *self) {
    iteration *own = self->iteration;
    if (self->group->code->linearity != GEST_NONLINEAR || own->nudges == MOST_NUDGES) {
        own->phase = own->has_stepped || !has_values(self) ? LOST : SINGULAR;
        return;
    }
    gest_nudge(self->group, self->block, own->nudges++);
    own->phase = AT_START;
}

// After a step that had to be shortened, the next is at most twice as long. So a steep stretch between two
// flat ones, as in an amplifier that saturates, is found by halves.
static double first_damping(const iterator *self) {
    double damping = self->iteration->phase == ON_TRIAL && self->iteration->damping < 1 ? 0 : 1;
    for (size_t place = self->first; damping < 1 && place < self->end; place++) {
        damping = fmax(damping, 2 * fabs(self->newton->base[place].move / self->newton->steps[place]));
    }
    return damping > 0 ? gest_lesser(damping, 1) : 1;
}

// A multiple root at 0 is only ever approached, to where the matrix is all but singular and its inverse
// overflows.
static void land_on_zero(const iterator *self) {
    for (size_t place = self->first; place < self->end; place++) {
        double *value = gest_unknown_at(self->group, place);
        *value = fabs(*value) <= gest_most_excess * fabs(self->newton->steps[place]) ? 0 : *value;
    }
}

// Two branches that meet in a fold have determinants of opposite signs.
static bool has_left_branch(const iterator *self) {
    return self->iteration->keeps_branch && self->iteration->phase == ON_TRIAL &&
           gest_factor_block(self->group, self->block) &&
           self->block->orientation != self->iteration->orientation;
}

// Makes the point that has just been evaluated the base.
static void step_from_here(const iterator *self) {
    const bool must_be_regular =
        self->group->code->linearity != GEST_NONLINEAR && self->iteration->phase == AT_START;
    if (has_values(self) && has_left_branch(self)) {
        self->iteration->most_damping = self->iteration->damping / 2;
        move_from_base(self, 0, self->iteration->damping > least_damping ? AT_START : LOST);
        return;
    }
    if (has_values(self) && is_within_rounding(self) && !must_be_regular) {
        self->iteration->phase = CONVERGED;
        return;
    }
    if (!has_values(self) || !gest_factor_block(self->group, self->block)) {
        nudge(self);
        return;
    }
    for (size_t place = self->first; place < self->end; place++) {
        const gest_group_row *row = gest_row_at(self->group, place);
        const double value = *gest_unknown_at(self->group, place);
        base_entry *base = &self->newton->base[place];
        *base = (base_entry){value, value - base->value, row->residual, row->size};
        self->newton->bases[self->group->partition.unknowns[place]] = value;
    }
    find_steps(self, self->newton->steps);
    self->iteration->halvings = 0;
    self->iteration->has_tested_noise = false;
    self->iteration->has_stepped = true;
    self->iteration->orientation = self->block->orientation;
    if (is_step_rounding(self)) {
        move_from_base(self, 0, CONVERGED);
        land_on_zero(self);
    } else {
        move_from_base(self, gest_lesser(first_damping(self), self->iteration->most_damping), ON_TRIAL);
        self->iteration->most_damping = 1;
    }
}

static double squared_share(double part, double whole) {
    return whole > 0 ? (part / whole) * (part / whole) : 0;
}

static double scale_at(const iterator *self, size_t place) {
    return fabs(self->newton->base[place].value) + fabs(self->newton->steps[place]) + peak_at(self, place);
}

// How much of the way to the solution is left after a trial, measured by the steps.
static double growth_of_steps(const iterator *self) {
    const struct gest_newton *newton = self->newton;
    double before = 0;
    double after = 0;
    find_steps(self, newton->next_steps);
    for (size_t place = self->first; place < self->end; place++) {
        const double scale = scale_at(self, place);
        before += squared_share(newton->steps[place], scale);
        after += squared_share(newton->next_steps[place], scale);
    }
    return sqrt(after / before);
}

static double growth_of_residuals(const iterator *self) {
    double before = 0;
    double after = 0;
    for (size_t place = self->first; place < self->end; place++) {
        const base_entry *base = &self->newton->base[place];
        before += squared_share(base->residual, base->size);
        after += squared_share(gest_row_at(self->group, place)->residual, base->size);
    }
    return sqrt(after / before);
}

// Whether the next step would lead back.
static bool has_overshot(const iterator *self) {
    const struct gest_newton *newton = self->newton;
    double agreement = 0;
    bool has_moved = false;
    for (size_t place = self->first; place < self->end; place++) {
        const double scale = scale_at(self, place);
        agreement += scale > 0 ? newton->steps[place] / scale * (newton->next_steps[place] / scale) : 0;
        has_moved |= fabs(self->iteration->damping * newton->steps[place]) >
                     DBL_EPSILON * fabs(newton->base[place].value);
    }
    return agreement < 0 && has_moved && self->iteration->damping > least_damping;
}

// A long step may land beyond a pole, as that of s/(k + s), where another branch lies. While time flows the
// series of the unknowns show that.
static bool has_passed_pole(const iterator *self) {
    struct gest_newton *newton = self->newton;
    bool is_long = false;
    for (size_t place = self->first; place < self->end; place++) {
        is_long |= fabs(self->iteration->damping * newton->steps[place]) >
                   long_step_share * fabs(newton->base[place].value);
    }
    if (!is_long || self->group->run->instant.flows_on || self->group->code->linearity != GEST_NONLINEAR) {
        return false;
    }
    if (!newton->has_ways) {
        gest_expand_residuals_from(self->group, newton->bases);
        newton->has_ways = true;
        newton->has_noises = false;
    }
    bool has_pole = false;
    for (size_t place = self->first; place < self->end; place++) {
        const gest_interval range = gest_residual_at(self->group, place)->range;
        has_pole |= isinf(range.low) || isinf(range.high);
    }
    return has_pole;
}

// Whether the trial is far from where the matrix foretold. After a jump, such a step might land a whole turn
// away.
static bool has_strayed(const iterator *self) {
    const struct gest_newton *newton = self->newton;
    const double damping = self->iteration->damping;
    double length = 0;
    double miss = 0;
    for (size_t place = self->first; place < self->end; place++) {
        length += squared_share(damping * newton->steps[place], scale_at(self, place));
        miss += squared_share(newton->next_steps[place] - (1 - damping) * newton->steps[place],
                              scale_at(self, place));
    }
    return self->iteration->keeps_branch && !self->group->run->instant.flows_on && 4 * miss > length &&
           self->iteration->strays++ < MOST_STRAYS;
}

static void accept_trial(const iterator *self) {
    if (has_strayed(self)) {
        move_from_base(self, self->iteration->damping / 2, ON_TRIAL);
    } else {
        step_from_here(self);
    }
}

static void leap(const iterator *self) {
    if (self->iteration->leaps++ < MOST_LEAPS) {
        step_from_here(self);
    } else {
        self->iteration->phase = LOST;
    }
}

// Once for each base.
static bool may_be_noise(const iterator *self) {
    const bool is_first = !self->iteration->has_tested_noise;
    self->iteration->has_tested_noise = true;
    return is_first;
}

// Either measure may be misled by a scale that happens to be near 0, so the kinder one counts.
static void judge_trial(const iterator *self) {
    iteration *own = self->iteration;
    const double growth = has_values(self) && !has_passed_pole(self)
                              ? fmin(growth_of_steps(self), growth_of_residuals(self))
                              : INFINITY;
    if (growth < 1 - own->damping / 4 || (isfinite(growth) && is_within_rounding(self))) {
        accept_trial(self);
    } else if (!(growth < wild_growth)) {
        move_from_base(self, own->damping / 8, own->damping > least_damping ? ON_TRIAL : LOST);
    } else if (may_be_noise(self) && is_base_within_noise(self)) {
        move_from_base(self, 0, CONVERGED);
    } else if (has_overshot(self) || own->halvings++ < MOST_HALVINGS) {
        move_from_base(self, own->damping / 2, ON_TRIAL);
    } else {
        leap(self);
    }
}

// At first from the same point, but free to leave its branch.
static void start_anew(const iterator *self) {
    iteration *own = self->iteration;
    if (own->keeps_branch) {
        for (size_t place = self->first; place < self->end; place++) {
            *gest_unknown_at(self->group, place) =
                self->newton->start[self->group->partition.unknowns[place]];
        }
    } else {
        gest_roam(self->group, self->block, own->starts);
    }
    *own = (iteration){
        .starts = own->starts + !own->keeps_branch, .most_damping = 1, .has_stepped = own->has_stepped};
}

// A jump may carry the fold between two branches past the anchor, which then lies nearer to the other one.
static bool is_on_other_branch(const iterator *self) {
    return self->group->seeks_own_branch && gest_factor_block(self->group, self->block) &&
           self->block->orientation == -self->block->anchor_orientation;
}

// Returns whether the block needs another evaluation.
static bool advance(const iterator *self, int most_starts) {
    iteration *own = self->iteration;
    if (own->phase >= CONVERGED) {
        return false;
    }
    if (++own->trials > MOST_TRIALS) {
        own->phase = LOST;
    } else {
        (own->phase == AT_START ? step_from_here : judge_trial)(self);
    }
    if (own->phase == CONVERGED && is_on_other_branch(self)) {
        own->phase = LOST;
    }
    if (own->phase > CONVERGED && own->starts < most_starts) {
        start_anew(self);
    }
    return own->phase < CONVERGED;
}

static struct gest_newton *newton_of(gest_group *group) {
    gest_context *context = &group->run->context;
    const size_t count = group->code->unknown_count;
    if (group->newton == NULL) {
        struct gest_newton *newton = gest_allocate(context, 1, sizeof *newton);
        newton->base = gest_allocate(context, count, sizeof *newton->base);
        newton->steps = gest_allocate(context, count, sizeof *newton->steps);
        newton->next_steps = gest_allocate(context, count, sizeof *newton->next_steps);
        newton->start = gest_allocate(context, count, sizeof *newton->start);
        newton->bases = gest_allocate(context, count, sizeof *newton->bases);
        group->newton = newton;
    }
    return group->newton;
}

// Returns false if the blocks change on the way.
static bool iterate_blocks(gest_group *group, int most_starts) {
    struct gest_newton *newton = group->newton;
    const size_t count = group->partition.blocks.count;
    GEST_SET_COUNT(&group->run->context, newton->iterations, count);
    GEST_EACH (own, newton->iterations) {
        *own = (iteration){AT_START, .keeps_branch = most_starts > 0, .most_damping = 1};
    }
    for (;;) {
        bool goes_on = false;
        newton->has_noises = false;
        newton->has_ways = false;
        for (size_t number = 0; number < count; number++) {
            gest_block *block = &group->partition.blocks.items[number];
            const iterator self = {group,        newton,
                                   block,        &newton->iterations.items[number],
                                   block->first, block->first + block->size};
            goes_on |= advance(&self, most_starts);
        }
        if (!goes_on || !gest_evaluate_group(group)) {
            return !goes_on;
        }
    }
}

gest_fault gest_iterate(gest_group *group, int most_starts) {
    struct gest_newton *newton = newton_of(group);
    const size_t size = group->code->unknown_count * sizeof *group->slots;
    memcpy(newton->start, group->slots, size);
    do {
        memcpy(group->slots, newton->start, size);
        gest_evaluate_group(group);
        if (!group->partition.is_square) {
            return (gest_fault){GEST_NOT_SQUARE, group->partition.blocks.items};
        }
    } while (!iterate_blocks(group, group->code->linearity == GEST_NONLINEAR ? most_starts : 0));
    for (size_t number = 0; number < newton->iterations.count; number++) {
        const phase last = newton->iterations.items[number].phase;
        if (last != CONVERGED) {
            return (gest_fault){last == SINGULAR ? GEST_SINGULAR : GEST_NOT_FOUND,
                                &group->partition.blocks.items[number]};
        }
    }
    return (gest_fault){GEST_NO_FAULT, NULL};
}
