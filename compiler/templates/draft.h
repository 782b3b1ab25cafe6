// A template while it is written, and the parts that all kinds share.
#ifndef DRAFT_H
#define DRAFT_H

#include "support/map.h"
#include "templates/templates.h"

typedef struct {
    Text text;
    int depth;
    bool is_section_empty;
    Map taken_names;
    const char *name;
    Strings submodels, states, inputs, parameters, outputs;
} Draft;

// The time that each submodel lasts, where they follow one another by the clock.
enum { PHASE_LENGTH = 10 };

Draft start_draft(const TemplateRequest *request);
// The wanted name, with a number added if it is taken.
const char *fresh_name(Draft *draft, const char *wanted);
// The names that were given, or else fresh ones from a list such as "gap service".
Strings names_or(Draft *draft, NameList list, const char *defaults);

void draft_line(Draft *draft, const char *pattern, ...) PRINTF_LIKE(2);
// A line after which the text is indented, up to the matching `close_section` or `write_end`.
void open_section(Draft *draft, const char *pattern, ...) PRINTF_LIKE(2);
void close_section(Draft *draft);
void write_end(Draft *draft);
// An empty line, unless a section has only just been opened.
void write_gap(Draft *draft);

void open_model(Draft *draft, const char *kind);
void write_declaration(Draft *draft, const char *word, Strings names, const char *value, const char *comment);

// The parameters are dealt out among `count` uses, so that each is used: the product for one of those.
const char *parameter_share(const Draft *draft, size_t use, size_t count, const char *if_none);
// The sum of the inputs, or 1 if there are none; as a factor it is in brackets where it needs them.
const char *input_sum(const Draft *draft);
const char *input_factor(const Draft *draft);
const char *scaled(size_t factor, const char *expression);

// Each output shows the sum of the sources, or one of them.
void write_outputs(Draft *draft, Strings sources);
// Writes the submodels, each with a rule that switches to the next when its time is up.
typedef void SubmodelWriter(Draft *draft, size_t index, const char *subject);
void write_timed_submodels(Draft *draft, SubmodelWriter *write_inside, const char *subject);

// Opens an experiment that drives the first input with a signal, and lasts for all the submodels.
void open_experiment(Draft *draft, const char *signal);
void write_observation(Draft *draft, Strings states, const char *timing);

#endif
