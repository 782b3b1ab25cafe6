// Statements that hand the runtime the partial derivatives of an expression, as one sparse row. A term that
// varies has a row too, which the runtime chains into those that read it.
#ifndef ROWS_H
#define ROWS_H

#include "routines/code.h"

typedef struct {
    const Code *code;
    Set terms;            // that have rows
    size_t *term_offsets; // by a term's number
    size_t term_count;    // of their elements
} Rows;

// For expressions that read the terms of these blocks. See is_varying.
Rows rows_through(const Code *code, const Set *varying, Blocks blocks);

// Leaves the row open.
Statements partials_for(const Rows *rows, Expression *expression);
// The whole row of a state's derivative or of a term.
Statement *row_for(const Rows *rows, const Equation *equation);

// An Expansion, whose context is the rows.
Statements define_with_row(const Equation *equation, Statement *definition, void *context);

#endif
