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

const char *symbol_in_prose(const Symbol *symbol) {
    static const char *const words[ITEM_EXPECT + 1] = {
        [ITEM_SUBMODEL] = "the submodel",   [ITEM_EVENT] = "the event",
        [ITEM_PROCESS] = "the process",     [ITEM_RULE] = "the rule",
        [ITEM_ENUMERATION] = "the type",    [ITEM_RECORD] = "the type",
        [ITEM_FUNCTION] = "the function",   [ITEM_TABLE] = "the table",
        [ITEM_QUEUE] = "the queue",         [ITEM_PORT] = "the port",
        [ITEM_CONSTANT] = "the constant",   [ITEM_PARAMETER] = "the parameter",
        [ITEM_STATE] = "the state",         [ITEM_INPUT] = "the input",
        [ITEM_COMPONENT] = "the component", [ITEM_RESOURCE] = "the resource",
        [ITEM_TALLY] = "the tally",         [ITEM_EQUATION] = "the output",
    };
    return words[symbol->kind] != NULL ? words[symbol->kind] : "the value";
}

Diagnostic *error_at(const Scope *scope, Span span, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const char *message = format_list(pattern, arguments);
    va_end(arguments);
    return report_error(scope->analyser->library->diagnostics, span, "%s", message);
}

const char *suggest_among(const char *typed, Strings names) {
    gest_suggestion suggestion = {.typed = typed};
    const char *nearest = NULL;
    EACH (name, names) {
        nearest = gest_consider(&suggestion, name) ? name : nearest;
    }
    return nearest != NULL ? format("did you mean '%s'?", nearest) : NULL;
}

// A built-in function or an enumeration's value may stand where a variable is needed. It is no cure for
// itself.
static bool consider_other(gest_suggestion *suggestion, const char *name) {
    return !same(suggestion->typed, name) && gest_consider(suggestion, name);
}

static const char *suggest_in(const Scope *scope, gest_suggestion *suggestion, const char *best) {
    EACH (symbol, scope->symbols) {
        if (gest_consider(suggestion, symbol->name.text)) {
            best = format("did you mean %s '%s'?", symbol_in_prose(symbol), symbol->name.text);
        }
        for (size_t index = 0; symbol->kind == ITEM_ENUMERATION && index < item_of(symbol)->values.count;
             index++) {
            const char *value = item_of(symbol)->values.items[index].text;
            best = consider_other(suggestion, value) ? format("did you mean '%s'?", value) : best;
        }
    }
    return best;
}

static const char *suggest_inner(const Scope *scope, const char *name) {
    EACH (symbol, scope->symbols) {
        if (symbol->inner != NULL && find_here(symbol->inner, name) != NULL) {
            return format("did you mean '%s.%s'?", symbol->name.text, name);
        }
    }
    return NULL;
}

static const char *suggest_visible(const Scope *scope, const char *name) {
    gest_suggestion suggestion = {.typed = name};
    const char *best = NULL;
    for (const Scope *outer = scope; outer != NULL; outer = outer->parent) {
        if (suggest_inner(outer, name) != NULL) {
            return suggest_inner(outer, name);
        }
        best = suggest_in(outer, &suggestion, best);
    }
    EACH (builtin, builtin_names()) {
        best = consider_other(&suggestion, builtin) ? format("did you mean '%s'?", builtin) : best;
    }
    return best;
}

void report_undefined(const Scope *scope, Name name, const Symbol *inside) {
    enum { MOST_SUGGESTIONS = 200 }; // each costs a look at every name
    Diagnostics *diagnostics = scope->analyser->library->diagnostics;
    if (is_doubtful(scope, name.text)) {
        return;
    }
    if (inside != NULL) {
        Diagnostic *error = error_at(scope, name.span, "%s '%s' has no '%s'", symbol_in_prose(inside),
                                     inside->name.text, name.text);
        note_undefined(scope, (Name){format("%s.%s", inside->name.text, name.text), name.span}, NULL);
        const char *deeper = suggest_inner(inside->inner, name.text);
        error->label =
            deeper != NULL ? deeper : suggest_in(inside->inner, &(gest_suggestion){.typed = name.text}, NULL);
        return;
    }
    if (same(name.text, "time") || same(name.text, "pi")) {
        error_at(scope, name.span, "'%s' is a built-in number, which can only be read", name.text)->help =
            same(name.text, "time") ? "an experiment says when its run starts: run from 3 to 10" : NULL;
        return;
    }
    Diagnostic *error = error_at(scope, name.span, "'%s' is not defined", name.text);
    error->label = hint_for_undefined_name(name.text);
    if (error->label == NULL && diagnostics->list.count < MOST_SUGGESTIONS) {
        error->label = suggest_visible(scope, name.text);
    }
    note_undefined(scope, name, error->label);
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
