// From a program's tree to flat systems: resolves names, checks types and opens up components.
// A model is analysed once for each use, because its constants, and so its arrays, may differ between uses.
// The work is done in four rooms, each of which knows only those before it: names, expressions, models and
// experiments. All that an analysis makes lies in the current arena, and nothing else is kept.
#ifndef ANALYSIS_H
#define ANALYSIS_H

#include "analysis/names/setting.h"
#include "syntax/parse.h"
#include "system/system.h"

typedef VECTOR(System *) Systems;

typedef struct {
    Systems experiments;           // of the file itself, in its order
    Systems models;                // those that no experiment reaches, each on its own
    const struct Library *library; // the scopes and symbols, for advice; NULL if the program is shapeless
} Analysis;

typedef struct {
    CommandSettings settings;
    const char *experiment; // the one that the settings are for; NULL for all
    bool is_for_library;
} AnalysisOptions;

// The systems are checked, and fit to compile if no error was reported.
Analysis analyse(const Program *program, AnalysisOptions options, Diagnostics *diagnostics);

// One model on its own, whatever its errors; NULL if there is none of that name.
System *analyse_model(const Program *program, const char *name, Diagnostics *diagnostics);

// A model, or else an experiment, as a library holds it; NULL if there is none of that name.
System *analyse_for_library(const Program *program, const char *name, CommandSettings settings,
                            Diagnostics *diagnostics);

#endif
