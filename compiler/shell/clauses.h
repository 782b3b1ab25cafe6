// Cuts source text into clauses: single declarations, equations, rules and lines of an experiment, each kept
// as it was written. The parser says where they lie; nothing here judges what they mean.
#ifndef CLAUSES_H
#define CLAUSES_H

#include "syntax/parse.h"

// Where a clause goes in the file, in the file's order.
typedef enum {
    PLACE_BEFORE, // imports, and the other models of a file
    PLACE_DECLARATION,
    PLACE_CONSTRAINT,
    PLACE_DERIVATIVE,
    PLACE_TRANSITION,
    PLACE_COUPLING,
    PLACE_OUTPUT,
    PLACE_UPDATE,
    PLACE_BLOCK, // events, processes and submodels
    PLACE_EXPERIMENT,
    PLACE_AFTER, // the other experiments of a file
} Place;

typedef struct {
    const AstItem *item;
    AstItemKind kind; // the item's, until a plain `x = ...` is settled as a parameter, a state or an output
    Place place;
    const char *name;       // what it defines or sets, or NULL
    const char *head;       // for a binding, all before its `=` but the keyword; otherwise the whole text
    const char *value;      // NULL unless it is a binding with a value
    const char *clock;      // of a transition: "every 1"
    const char *heading;    // the lines of comment about the heading that it came first under, or NULL
    const char *preface;    // the lines of comment above it
    const char *comment;    // at the end of its line
    const char *postscript; // the lines of comment below the last clause of a block, or NULL
    size_t turn;            // of the conversation, in which it was typed
    const char *typed;      // all that was typed then; NULL if it comes from the file
    size_t number;          // among the clauses of that
} Clause;
typedef VECTOR(Clause) Clauses;

// The clauses of a model or an experiment, without its headings.
Clauses clauses_of_block(const AstItem *block);
// One clause for each item of the file itself.
Clauses clauses_of_file(const Program *program);

// Reads what was typed as the inside of a model. Any errors are placed in `typed`, which starts at `line`.
// The keyword, which may be empty, goes before it unseen. A heading `transition every P` is returned as a
// clause too.
Clauses read_typed(const char *keyword, const char *typed, size_t line, Diagnostics *diagnostics);
bool parses(const char *typed);
// Whether it is the first line of a model, an experiment or the like.
bool opens_file_block(const char *typed);
// How many `end`s would complete it; 0 if it is complete, or if no number would.
int count_open_blocks(const char *typed);
// Whether more lines could complete it.
bool is_unfinished(const char *typed);
// Whether it starts as a declaration, an equation or a rule does, and so is not just an expression.
bool looks_like_clause(const char *typed);

// Whether a value is made of numbers alone.
bool is_literal(const AstExpression *expression);
// The keyword before a binding of this kind, with its space; otherwise "".
const char *keyword_of(AstItemKind kind);
const char *clause_text(Clause clause);

#endif
