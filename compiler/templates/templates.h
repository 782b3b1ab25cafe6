// First models, for `gest new`. Each comes with an experiment, checks without a warning and runs as printed.
#ifndef TEMPLATES_H
#define TEMPLATES_H

#include "support/text.h"
#include "syntax/tree.h"

// A list of names that was not given is filled in by the template; one that is given may be empty.
typedef struct {
    Strings names;
    bool is_given;
} NameList;

// The names must be valid and differ from one another. Only a memoryless model has no states, and it needs
// an output.
typedef struct {
    ModelKind kind;
    const char *name;
    NameList submodels, states, inputs, parameters, outputs;
} TemplateRequest;

const char *template_text(TemplateRequest request);

#endif
