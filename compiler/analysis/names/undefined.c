// Reports a name that is not defined, and looks for what was meant.
#include "analysis/names/names.h"

#include "io/names.h"

typedef struct {
    gest_suggestion nearness;
    Span span;
    Suggestion best;
} Search;

// A built-in function or an enumeration's value may stand where a variable is needed. It is no cure for
// itself.
static void consider_other(Search *search, Meant kind, const char *name) {
    if (!same(search->nearness.typed, name) && gest_consider(&search->nearness, name)) {
        search->best = (Suggestion){kind, name, .span = search->span};
    }
}

static void search_in(Search *search, const Scope *scope) {
    EACH (symbol, scope->symbols) {
        if (gest_consider(&search->nearness, symbol->name.text)) {
            search->best =
                (Suggestion){MEANT_SYMBOL, symbol->name.text, search->span, .noun = noun_of(symbol->kind)};
        }
        EACH (value, symbol->kind == ITEM_ENUMERATION ? item_of(symbol)->values : (Names){0}) {
            consider_other(search, MEANT_MEMBER, value.text);
        }
    }
}

// The very name, inside a component or a submodel, is better than any that is only near.
static bool finds_inside(Search *search, const Scope *scope) {
    const char *name = search->nearness.typed;
    EACH (symbol, scope->symbols) {
        if (symbol->inner != NULL && find_here(symbol->inner, name) != NULL) {
            search->best =
                (Suggestion){MEANT_MEMBER, format("%s.%s", symbol->name.text, name), .span = search->span};
            return true;
        }
    }
    return false;
}

static Suggestion suggest_within(const Scope *scope, Name name) {
    Search search = {{.typed = name.text}, .span = name.span};
    if (!finds_inside(&search, scope)) {
        search_in(&search, scope);
    }
    return search.best;
}

static Suggestion suggest_visible(const Scope *scope, Name name) {
    Search search = {{.typed = name.text}, .span = name.span};
    for (const Scope *outer = scope; outer != NULL; outer = outer->parent) {
        if (finds_inside(&search, outer)) {
            return search.best;
        }
        search_in(&search, outer);
    }
    EACH (builtin, scope->analyser->library->builtin_names) {
        consider_other(&search, MEANT_BUILTIN, builtin);
    }
    return search.best;
}

void report_undefined(const Scope *scope, Name name, const Symbol *inside) {
    enum { MOST_SUGGESTIONS = 200 }; // each costs a look at every name
    Diagnostics *diagnostics = scope->analyser->library->diagnostics;
    if (is_doubtful(scope, name.text)) {
        return;
    }
    if (inside != NULL) {
        error_at(scope, name.span, "%s has no '%s'", symbol_in_prose(inside), name.text)->suggestion =
            suggest_within(inside->inner, name);
        add_mention(scope, MENTION_UNDEFINED, format("%s.%s", inside->name.text, name.text), name.span);
        return;
    }
    if (same(name.text, "time") || same(name.text, "pi")) {
        error_at(scope, name.span, "'%s' is a built-in number, which can only be read", name.text)->help =
            same(name.text, "time") ? "an experiment says when its run starts: run from 3 to 10" : NULL;
        return;
    }
    Diagnostic *error = error_at(scope, name.span, "'%s' is not defined", name.text);
    error->suggestion = habit_behind_name(name);
    if (error->suggestion.kind == MEANT_NOTHING && diagnostics->list.count < MOST_SUGGESTIONS) {
        error->suggestion = suggest_visible(scope, name);
    }
    add_mention(scope, MENTION_UNDEFINED, name.text, name.span)->suggestion = error->suggestion;
}
