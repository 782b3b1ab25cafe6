// From routines to C. The text keeps the modeller's names and points back at source lines, and holds no
// numerical method: those are in the runtime's headers.
#ifndef EMIT_H
#define EMIT_H

#include "routines/code.h"
#include "syntax/parse.h"

typedef VECTOR(Code *) Codes;

// The optional libraries that the C needs.
typedef struct {
    bool sundials;
    bool cminpack;
} Needs;

typedef enum { ENTRY_MAIN, ENTRY_MPI_MAIN, ENTRY_NONE } Entry;

typedef struct {
    const char *text;
    Needs needs;
    bool is_large;
    Strings descriptors; // the C name of each experiment's
} Emitted;

Emitted emit_file(const Program *program, Codes codes, Entry entry);

// A C identifier that resembles a name. Two names may give the same one.
const char *c_spelling(const char *name);
// A C string literal.
const char *c_string(const char *text);

#endif
