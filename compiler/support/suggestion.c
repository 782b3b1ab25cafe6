#include "support/suggestion.h"

#include "io/names.h"

Suggestion suggest_among(Meant kind, const char *typed, Span span, Strings names) {
    gest_suggestion search = {.typed = typed};
    Suggestion nearest = {0};
    EACH (name, names) {
        nearest = gest_consider(&search, name) ? (Suggestion){kind, name, .span = span} : nearest;
    }
    return nearest;
}

const char *suggestion_in_prose(Suggestion suggestion) {
    switch (suggestion.kind) {
    case MEANT_NOTHING:
        return NULL;
    case MEANT_HABIT:
        return suggestion.advice;
    case MEANT_SYMBOL:
        return format("did you mean the %s '%s'?", suggestion.noun, suggestion.name);
    default:
        return format("did you mean '%s'?", suggestion.name);
    }
}
