// Splits a routine in two for vector lanes. All that is constant while a run is in its lane stays scalar
// code, which runs as the run enters and leaves its results in slots. What is left is plain arithmetic on
// vectors, so modes, tables and parameters of any type need no vector form.
#ifndef LANES_H
#define LANES_H

#include "routines/routines.h"

typedef struct {
    const Set *varying; // what changes within a lane
    Statements *load;   // the scalar half
    size_t slot_count;
    size_t watch_count;
    size_t stream_count; // of the model
    bool draws;
    const char *obstacle; // what cannot be done in lanes, if anything
    Loops loops;
    AddressMap slots; // of the variables that live in the bank
} Splitter;

// Returns the vector half of statements whose expressions say what changes within a lane.
Statements split_statements(Splitter *splitter, Statements statements);

Expression *split_expression(Expression *expression, Splitter *splitter);

Statement *hold_in_slot(Expression *slot, Expression *value);

// Gives a variable slots of its own.
void reside_in_bank(Splitter *splitter, const Variable *variable);
// The slot of an element, or NULL if it has none.
Expression *resident_slot(const Splitter *splitter, const Expression *element);

// lane_draws.c

Statements with_draws_apart(Statements statements);
Expression *split_draw(Splitter *splitter, const Expression *draw, Expression *mask);

// lane_ticks.c
void make_lane_ticks(Code *code, Splitter *splitter);

#endif
