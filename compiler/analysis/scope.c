#include "analysis/scope.h"

#include "analysis/habits.h"
#include "analysis/lower.h"
#include "io/names.h"

Scope *child_scope(Scope *parent) {
    return NEW(Scope, .analyser = parent->analyser, .parent = parent, .context = parent->context,
               .rights = parent->rights, .reachable = parent->reachable, .owner = parent->owner,
               .task = parent->task, .prefix = parent->prefix, .shape_prefix = parent->shape_prefix,
               .component = parent->component);
}

Scope *loop_scope(Scope *parent, AstRange range) {
    Loop *loop = new_loop(range.index.text, lower_index(parent, range.low), lower_index(parent, range.high));
    Scope *scope = child_scope(parent);
    scope->context.loops = extend_loops(parent->context.loops, loop);
    const bool has_error = is_error(loop->low) || is_error(loop->high);
    bind_value(scope, range.index, scalar(has_error ? error_expression() : read_scalar(loop->index)));
    return scope;
}

Symbol *declare(Scope *scope, Name name, AstItemKind kind) {
    Symbol *symbol = NEW(Symbol, .name = name, .kind = kind, .scope = scope);
    const Symbol *earlier = find_here(scope, name.text);
    if (earlier == NULL) {
        map_put(&scope->by_name, name.text, symbol);
        PUSH(scope->symbols, symbol);
        return symbol;
    }
    Diagnostic *error = error_at(scope, name.span, "'%s' is already declared", name.text);
    error->label =
        format("as %s on %s", symbol_in_prose(earlier), span_mention(earlier->name.span, name.span));
    if (kind == ITEM_EQUATION && earlier->kind == ITEM_STATE) {
        error->help =
            format("an output needs a name of its own; a state changes by %s' = ... or next %s = ...",
                   name.text, name.text);
    }
    return symbol;
}

Symbol *bind_value(Scope *scope, Name name, Value value) {
    Symbol *symbol = declare(scope, name, ITEM_LET);
    symbol->value = value;
    symbol->resolution = RESOLVED;
    return symbol;
}

Symbol *find_here(const Scope *scope, const char *name) {
    return map_get(&scope->by_name, name);
}

Symbol *find_symbol(const Scope *scope, const char *name) {
    for (; scope != NULL; scope = scope->parent) {
        Symbol *symbol = find_here(scope, name);
        if (symbol != NULL) {
            return symbol;
        }
    }
    return NULL;
}

const char *noun_of(AstItemKind kind) {
    return item_kinds[kind].noun != NULL ? item_kinds[kind].noun : "value";
}

const char *symbol_in_prose(const Symbol *symbol) {
    return format("the %s", noun_of(symbol->kind));
}

Diagnostic *error_at(const Scope *scope, Span span, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const char *message = format_list(pattern, arguments);
    va_end(arguments);
    return report_error(scope->analyser->library->diagnostics, span, "%s", message);
}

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
    EACH (builtin, builtin_names()) {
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
        error_at(scope, name.span, "%s '%s' has no '%s'", symbol_in_prose(inside), inside->name.text,
                 name.text)
            ->suggestion = suggest_within(inside->inner, name);
        note_undefined(scope, (Name){format("%s.%s", inside->name.text, name.text), name.span},
                       (Suggestion){0});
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
    note_undefined(scope, name, error->suggestion);
}

bool is_doubtful(const Scope *scope, const char *name) {
    return map_get(&scope->analyser->library->doubtful_names, name) != NULL;
}

void note_use(const Symbol *symbol) {
    if (symbol->members.count > 0) {
        map_put(&symbol->scope->analyser->library->used_items, address_key(item_of(symbol)), symbol);
    }
    if (symbol->scope == symbol->scope->analyser->file) {
        note_definition(symbol->scope, item_of(symbol), item_of(symbol)->span);
    }
}

void note_definition(const Scope *scope, const AstItem *item, Span text) {
    Analyser *analyser = scope->analyser;
    if (map_get(&analyser->definitions, address_key(item)) == NULL) {
        map_put(&analyser->definitions, address_key(item), item);
        PUSH(analyser->system->definitions, text);
    }
}

Loops component_loops(const Scope *scope) {
    const size_t count = scope->context.component_loops;
    return (Loops){scope->context.loops.items, count, count};
}

Expressions component_indices(const Scope *scope) {
    Expressions indices = {0};
    EACH (loop, component_loops(scope)) {
        PUSH(indices, read_scalar(loop->index));
    }
    return indices;
}

Expression *for_components(const Scope *scope, Expression *expression, Expressions indices) {
    Variables own = {0};
    EACH (loop, component_loops(scope)) {
        PUSH(own, loop->index);
    }
    return substitute_all(expression, own.items, indices.items, own.count);
}
