// What the parts of the emitter share.
#ifndef EMITTER_H
#define EMITTER_H

#include "emit/emit.h"

typedef struct {
    Text text;
    int depth;
} Writer;

// One C file.
typedef struct {
    const Program *program;
    Map global_names;
    AddressMap type_names;
    Writer types;
    const char *sources; // the C name of their texts
} File;

// One experiment in it. Its parts are gathered apart, since what the routines use decides what is declared.
typedef struct {
    File *file;
    const Code *code;
    const char *prefix; // of its global names
    const char *descriptor;
    const char *data_type;
    const char *work_type;
    AddressMap names; // of routines, the frames of tasks, and variables that are members or places
    Map member_names;
    Map work_fields;
    Map site_numbers;
    Map constant_lists;
    Writer work;
    Writer sites;
    size_t site_count;
    Writer constants;
    Writer routines;
} Unit;

// One C function.
typedef struct {
    Unit *unit;
    const Routine *routine;
    Algebra algebra;
    Strings parameters; // their names, but for the run
    Writer writer;
    Map used; // the parameters and pointers that its text mentions
    Map local_names;
    AddressMap local_of; // the name of each local
    Set assigned;        // the locals that are not constant
    int suspension_count;
    int last_line;
} Function;

// writer.c
void write_line(Writer *writer, const char *pattern, ...) PRINTF_LIKE(2);

// Writes a line that ends in an opening brace, and indents what follows.
void write_open(Writer *writer, const char *pattern, ...) PRINTF_LIKE(2);
void write_close(Writer *writer, const char *ending);
// The same around items with commas between them, as many to a line as fit.
void write_list(Writer *writer, const char *head, Strings items, const char *ending);
// Text from a model, made safe to stand in a line comment.
const char *c_comment(const char *text);
const char *c_real(double value);

// names.c
const char *unique_name(Map *taken, const Map *also_taken, const char *wish);
const char *global_name(Unit *unit, const char *wish);
// What has been given a name in `names`; "NULL" for NULL.
const char *c_name(const Unit *unit, const void *object);
const char *c_type(File *file, const Type *type);
const char *c_field(const Type *record, int field);
// The name of the array of an enumeration's values, or "NULL".
const char *c_value_names(File *file, const Type *type);
const char *c_enumerator(File *file, const Type *type, int64_t value);
int site_number(Unit *unit, Span span, const char *subject);

// storage.c

// Notes that the function's text mentions a parameter or a pointer, and returns the name.
const char *use(Function *function, const char *name);
// A call with its receiver, and then the given arguments.
const char *c_call(Function *function, Intrinsic intrinsic, const char *arguments);
// For an intrinsic that is lifted.
const char *c_call_in_algebra(Function *function, Intrinsic intrinsic, const char *arguments);
// The C type of the function's varying values, with which the names of their operations start too.
const char *algebra_name(const Function *function);
// Whether a value is written in an algebra other than plain doubles.
bool is_lifted(const Function *function, bool varies);
bool is_lifted_variable(const Function *function, const Variable *variable);
const char *c_type_of_local(Function *function, const Variable *variable);
const char *c_variable(Function *function, const Variable *variable, Expressions indices);
const char *c_constant(File *file, const Expression *constant);
// The name of an array that holds the choices of a selection, which are constants.
const char *constant_list(Unit *unit, const Expression *selection);

// expressions.c
const char *c_expression(Function *function, const Expression *expression);
// In the function's algebra, whether or not it varies.
const char *c_in_algebra(Function *function, const Expression *expression);
const char *c_state_index(Function *function, const Variable *state, Expressions indices);

// statements.c
void write_statements(Function *function, Statements statements);

// functions.c
void write_routine(Unit *unit, const Routine *routine);
const char *c_time(Function *function);

// dynamics.c, lanes.c, behaviour.c and experiment.c: the parts of the descriptor. Each writes what it refers
// to into the unit's routines, and its own fields into `fields`.
void describe_dynamics(Unit *unit, Writer *fields);
void describe_lanes(Unit *unit, Writer *fields);
void describe_constraints(Unit *unit, Writer *fields);
// Whether a group is large enough for the sparse solver.
bool is_sparse(const Code *code, const Group *group);
void describe_behaviour(Unit *unit, Writer *fields);
void describe_experiment(Unit *unit, Writer *fields);
const char *stepper_name(Stepper stepper);
void write_routine_field(const Unit *unit, Writer *fields, const char *field, const Routine *routine);
// Writes an array of the given initialisers, and returns its name; "NULL" if there are none.
const char *write_array(Unit *unit, const char *type, const char *name, Strings rows);
// The same, with the fields that point at it and count it.
void write_array_fields(Unit *unit, Writer *fields, const char *type, const char *field,
                        const char *count_field, Strings rows);

// identity.c
uint64_t hash_text(const char *text);
uint64_t identity_of(const Unit *unit);
uint64_t layout_of(const Unit *unit);

static inline const char *c_truth(bool value) {
    return value ? "true" : "false";
}

#endif
