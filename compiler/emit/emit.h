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

typedef enum { ENTRY_MAIN, ENTRY_MPI_MAIN, ENTRY_LIBRARY } Entry;

typedef struct {
    const char *text;
    Needs needs;
    bool is_large;
    bool has_lanes;
} Emitted;

Emitted emit_file(const Program *program, Codes codes, Entry entry);

// What a library shows of the one model in a file with ENTRY_LIBRARY.
typedef struct {
    const char *name; // a C identifier, with which all its other names start
    const char *header;
    const char *source;
} Interface;

// The header mentions the options that a program needs to link the static library.
Interface emit_interface(const Program *program, const Code *code, const char *static_libraries);

// A C identifier that resembles a name. Two names may give the same one.
const char *c_spelling(const char *name);
// A C string literal.
const char *c_string(const char *text);

#endif
