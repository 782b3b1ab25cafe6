// From files to trees.
#ifndef PARSE_H
#define PARSE_H

#include "support/diagnostics.h"
#include "syntax/tree.h"

// A file together with all that it imports.
typedef struct {
    const Source *source; // the file itself
    VECTOR(const Source *) sources;
    AstItems items;
    Map doubtful_names; // seen on lines that could not be read, so no error about them is to be trusted
    bool is_shapeless;  // too broken to analyse
} Program;

// Adds one source's items to a program. Its imports are not followed.
void parse_source(Program *program, const Source *source, Diagnostics *diagnostics);

// Both follow imports. Reading returns NULL if the file itself cannot be read.
Program *read_program(const char *path, Diagnostics *diagnostics);
Program *parse_program(const Source *source, Diagnostics *diagnostics);

// A path written in a source file, as seen from the working folder.
const char *path_beside(const Source *source, const char *path);

#endif
