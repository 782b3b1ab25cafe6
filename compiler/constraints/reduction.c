#include "constraints/reduction.h"

#include "constraints/matching.h"
#include "constraints/misfits.h"
#include "passes/differentiate.h"

// A mechanism needs two rounds. One that needs more than this has more likely been mistyped.
enum { MOST_ROUNDS = 8 };

typedef struct {
    Reduction reduction;
    Differentiator *differentiator;
    Direction *flow;
    Set differentiated;
} Reducer;

static Matching match_in(const Reduction *reduction, const Mode *scene) {
    return match(find_incidence(reduction->terms, reduction->unknowns, reduction->constraints, scene));
}

static void add_derivative(Reducer *reducer, const Constraint *constraint) {
    Constraint *derivative = duplicate(constraint, sizeof *constraint);
    derivative->left = differentiate(reducer->flow, constraint->left);
    derivative->right = differentiate(reducer->flow, constraint->right);
    derivative->order++;
    PUSH(reducer->reduction.constraints, derivative);
}

// One that is left over at some turns of its loops only cannot be. Returns false then.
static bool retire_spare(Reduction *reduction, const Matching *matching) {
    Set spare = {0};
    Set needed = {0};
    for (size_t row = 0; row < matching->incidence.rows.count; row++) {
        set_add(matching->column_of[row] == UNMATCHED ? &spare : &needed,
                matching->incidence.rows.items[row].constraint);
    }
    Constraints kept = {0};
    EACH (constraint, reduction->constraints) {
        if (!set_has(&spare, constraint)) {
            PUSH(kept, constraint);
        } else if (set_has(&needed, constraint)) {
            return false;
        } else {
            PUSH(reduction->retired, constraint);
        }
    }
    reduction->constraints = kept;
    return true;
}

static bool differentiate_crowd(Reducer *reducer, const Matching *matching) {
    for (size_t row = 0; row < matching->incidence.rows.count; row++) {
        const Constraint *constraint = matching->incidence.rows.items[row].constraint;
        if (matching->is_crowded[row] && set_add(&reducer->differentiated, constraint)) {
            add_derivative(reducer, constraint);
        }
    }
    return retire_spare(&reducer->reduction, matching);
}

// The derivative of a whole array may name the rate of an unknown that no element of it needs.
static void take_in_needed_rates(Reducer *reducer, const Mode *scene) {
    Reduction *reduction = &reducer->reduction;
    const Variables rates = reducer->differentiator->unknown_rates;
    const Incidence incidence = find_incidence(reduction->terms, rates, reduction->constraints, scene);
    Set known = {0};
    EACH (unknown, reduction->unknowns) {
        set_add(&known, unknown);
    }
    EACH (column, incidence.reads) {
        if (set_add(&known, incidence.columns.items[column].unknown)) {
            PUSH(reduction->unknowns, incidence.columns.items[column].unknown);
        }
    }
}

static void note_partners(Reduction *reduction, const Matching *matching) {
    for (size_t row = 0; row < matching->incidence.rows.count; row++) {
        const Constraint *constraint = matching->incidence.rows.items[row].constraint;
        Variable *unknown = matching->incidence.columns.items[matching->column_of[row]].unknown;
        Variables *partners = address_get(&reduction->determined, constraint);
        if (partners == NULL) {
            partners = allocate(sizeof *partners);
            address_put(&reduction->determined, constraint, partners);
        }
        bool is_new = true;
        EACH (partner, *partners) {
            is_new &= partner != unknown;
        }
        if (is_new) {
            PUSH(*partners, unknown);
        }
    }
}

// What is reported is the misfit as it was written, before anything was differentiated.
static bool reduce_in(Reducer *reducer, const Mode *scene, Diagnostics *diagnostics) {
    const Matching written = match_in(&reducer->reduction, scene);
    Matching matching = written;
    for (int round = 0;
         round < MOST_ROUNDS && matching.spare_rows > 0 && matching.spare_rows == matching.spare_columns &&
         differentiate_crowd(reducer, &matching);
         round++) {
        if (diagnostics->error_count > 0) {
            return false;
        }
        take_in_needed_rates(reducer, scene);
        matching = match_in(&reducer->reduction, scene);
    }
    if (matching.spare_rows + matching.spare_columns > 0) {
        report_misfits(&written, scene, diagnostics);
        return false;
    }
    note_partners(&reducer->reduction, &matching);
    return true;
}

static void add_scenes(Modes *scenes, Set *known, const Mode *mode) {
    for (; mode != NULL && set_add(known, mode->siblings); mode = mode->parent) {
        PUSH_ALL(*scenes, *mode->siblings);
    }
}

// Each submodel that may change what is determined by what. They are tried one at a time, since their
// combinations are too many; the run checks those that it comes to.
static Modes list_scenes(const System *system) {
    Modes scenes = {0};
    Set known = {0};
    EACH (constraint, system->constraints) {
        add_scenes(&scenes, &known, constraint->context.mode);
    }
    EACH (variable, system->variables) {
        add_scenes(&scenes, &known, variable->is_unknown ? variable->mode : NULL);
        EACH (equation, variable->derivatives) {
            add_scenes(&scenes, &known, equation->context.mode);
        }
    }
    if (scenes.count == 0) {
        PUSH(scenes, NULL);
    }
    return scenes;
}

// Those that nothing needs are given the value 0.
static void drop_needless_rates(const Reducer *reducer) {
    Set needed = {0};
    EACH (unknown, reducer->reduction.unknowns) {
        set_add(&needed, unknown);
    }
    EACH (rate, reducer->differentiator->unknown_rates) {
        if (!set_has(&needed, rate)) {
            Equation *zero = NEW(Equation, .target = rate, .value = real_constant(0), .is_whole = true);
            zero->context.loops = loops_over(rate->sizes, &zero->indices);
            rate->is_unknown = false;
            PUSH(block_of(reducer->reduction.terms, rate)->provisions, (Provision){zero, truth(true)});
        }
    }
}

Reduction reduce_index(const System *system, Diagnostics *diagnostics) {
    Reducer reducer = {.differentiator =
                           new_differentiator(system, system->terms, (Equations){0}, diagnostics)};
    reducer.flow = along_flow(reducer.differentiator);
    reducer.reduction.terms = reducer.differentiator->terms;
    PUSH_ALL(reducer.reduction.constraints, system->constraints);
    EACH (variable, system->variables) {
        if (variable->is_unknown) {
            PUSH(reducer.reduction.unknowns, variable);
        }
    }
    EACH (scene, list_scenes(system)) {
        if (!reduce_in(&reducer, scene, diagnostics)) {
            break;
        }
    }
    drop_needless_rates(&reducer);
    return reducer.reduction;
}
