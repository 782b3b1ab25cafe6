// A checked system, cut into the routines that the runtime calls. Each is a list of statements that the
// emitter can write out as it stands. A routine that the model has no use for is NULL.
#ifndef CODE_H
#define CODE_H

#include "passes/demand.h"
#include "passes/freeze.h"

// What a routine's varying values are.
typedef enum { ALGEBRA_REAL, ALGEBRA_INTERVAL, ALGEBRA_SERIES, ALGEBRA_LANES, ALGEBRA_LANE_INTERVAL } Algebra;

typedef enum {
#define SIGNATURE(constant, ...) constant,
#include "routines/signatures.def"
#undef SIGNATURE
} Signature;

typedef struct {
    const char *result;
    const char *parameters[5]; // the declarations of those after the run, and then NULL
    Algebra algebra;
    const char *verdict; // the declaration of what a function that gathers its result returns
    bool is_for_solver;  // which knows the run only as its user
} SignatureInfo;

extern const SignatureInfo signatures[];

// How much the C compiler should spend on a routine.
typedef enum { HEAT_COLD, HEAT_WARM, HEAT_HOT } Heat;

typedef struct {
    const char *name;
    Signature signature;
    Heat heat;
    Statements body;
    const Task *task;
    const Set *varying; // see is_varying
} Routine;

typedef struct {
    const Rule *rule;
    size_t number;
    Expression *condition; // as it is tested
    size_t first;          // its first guard, clock or remembered condition
    bool is_tracked;       // only those elements are tested for which something has changed
    bool is_mutual;        // see gest_rule
    gest_writes writes;
    size_t clocks; // for each element
    Routine *is_active;
    Routine *find_ready;
    Routine *fire;
    Routine *reach_limit;
} RuleCode;

typedef struct {
    const Task *task;
    gest_writes writes;
    Variables locals; // kept in its frame, the parameters first
    Routine *perform;
} TaskCode;

typedef struct {
    const Wait *wait;
    bool flows;
    bool reads_resources;
    bool reads_locals;
    size_t first_room; // one for all who wait, or one for each component
    size_t room_count;
    size_t first_guard_family; // each waiting process has its own guards
    size_t guard_family_count;
} WaitCode;

typedef struct {
    const Group *group;
    size_t term_count; // the elements of inner terms
    Routine *find_rows;
    Routine *expand_residuals;
    Routine *guess;
} GroupCode;

typedef enum { READS_NOT, READS_OWN, READS_ANY } Reading;

// A condition that is told of changes: that of a `wait until`, or else that of a rule.
typedef struct {
    const WaitCode *wait;
    size_t rule;
    Loops loops;
    Reading *readings; // by a variable's number
    bool is_divided;   // each turn of its loops is told apart
} Listener;

typedef struct {
    gest_signal_family family; // but for its site
    Span span;
} SignalFamily;

typedef enum {
    STEPPER_NONE,
    STEPPER_DOPRI5,
    STEPPER_DOP853,
    STEPPER_RK4,
    STEPPER_EULER,
    STEPPER_RODAS5P,
    STEPPER_BDF,
    STEPPER_COUNT,
} Stepper;

typedef struct {
    const System *system;
    Diagnostics *diagnostics;
    VECTOR(Routine *) routines;
    bool is_large; // it has so many equations that its routines are cut into parts

    Terms terms;
    size_t *offsets; // by its number, of a continuous state or a facility among those of its kind
    Set framed;      // the locals that a process or an event keeps
    Set stored;      // the scalar locals that are kept in the run's scratch memory

    Variables settable;
    Variables states; // the continuous ones
    size_t state_count;
    size_t term_count; // the elements of terms that have a row in the Jacobian
    Routine *initialise;
    Routine *plan;
    Routine *open;
    Routine *reset_statistics;

    bool packs;
    bool has_magnifier; // see passes/magnifiers.h
    Stepper nonstiff;
    Stepper stiff;
    Routine *derivative;
    Routine *jacobian;
    Routine *list_equations;
    Routine *check_terms;
    Routine *bound_bends;
    bool has_costly_bends;
    Routine *expand_rates;

    Terms frozen_terms;     // with their decisions left to guards
    Equations rates;        // the derivatives, likewise
    Expression *until;      // as it is tested
    Set varying;            // the terms whose frozen values change between instants
    bool *feeds_derivative; // by a variable's number
    GuardFamilies guards;
    size_t fixed_guard_families; // the rest belong to `wait until` statements
    VECTOR(SignalFamily) signals;
    Statements statistic_results; // fetch what the runtime has gathered
    bool flows;
    AddressMap term_watches; // by the frozen equation of a term
    Statements watches;      // all the others
    Routine *sample_guards;
    Routine *bound_guards;
    Routine *expand_guards;
    Routine *sample_signals;
    Routine *expand_signals;
    Routine *accumulate;

    VECTOR(GroupCode *) groups;
    Routine *solve_groups;
    Routine *expand_groups;
    size_t departure_term_count;
    Routine *find_departures;
    Routine *expand_departures;
    bool has_sundials;

    Held held;
    size_t normal_term_count;
    Routine *find_normals; // NULL if nothing may slide
    Routine *expand_sided_terms;
    Routine *find_sided_terms;

    VECTOR(RuleCode *) rules;
    VECTOR(TaskCode *) tasks;
    VECTOR(WaitCode *) waits;
    VECTOR(Listener) listeners;
    size_t clock_count;
    size_t condition_count;
    bool clocks_vary;
    bool repeats_ticks;
    bool repeats_events;
    Routine *set_clocks;
    Routine *transition;
    Routine *is_over;

    const char *lane_obstacle; // NULL if the runs can go in vector lanes
    size_t lane_slot_count;
    size_t lane_watch_count;
    size_t lane_stream_count;
    Routine *load_lane;
    Routine *unload_lane;
    Routine *lane_derivative;
    Routine *lane_sample;
    Routine *lane_bounds;
    Routine *lane_bends;
    Routine *lane_tick;

    size_t observation_clock_count;
    Routine *observe;
    Routine *measure;
    Routine *expect;
    Routine *compare;
} Code;

// For a system that has been checked without errors. A few more can show only here.
Code *make_code(const System *system, bool has_sundials, Diagnostics *diagnostics);

// Whether a term or a local is kept in the run's scratch memory.
bool is_stored(const Code *code, const Variable *variable);
// The place of an element among the continuous states, the queues, the resources or the tallies.
Expression *place_of(const Code *code, const Variable *variable, Expressions indices);

#endif
