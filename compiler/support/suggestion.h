// What was probably meant in place of a name. It is kept as data, so that the shell and an editor can act on
// it, and is put into words only when it is shown.
#ifndef SUGGESTION_H
#define SUGGESTION_H

#include "support/span.h"
#include "support/text.h"

typedef enum {
    MEANT_NOTHING,
    MEANT_SYMBOL, // something that the model declares
    MEANT_MEMBER, // of something else: a field, an argument, a rule's label, an enumeration's value
    MEANT_TYPE,
    MEANT_BLOCK,
    MEANT_METHOD,
    MEANT_BUILTIN,
    MEANT_KEYWORD,
    MEANT_COMMAND,
    MEANT_HABIT, // what the name means in another language
} Meant;

// A zeroed one suggests nothing.
typedef struct {
    Meant kind;
    const char *name;   // NULL for a habit that takes more than another name to mend
    Span span;          // what the name would replace
    const char *noun;   // for a symbol: "input"
    const char *advice; // for a habit
} Suggestion;

// The nearest of some names, if any is near.
Suggestion suggest_among(Meant kind, const char *typed, Span span, Strings names);

// "did you mean the input 'inflow'?", or NULL.
const char *suggestion_in_prose(Suggestion suggestion);

#endif
