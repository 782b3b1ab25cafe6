// Declaring a name in a scope, and finding it.
#include "analysis/names/names.h"

Scope *child_scope(Scope *parent) {
    return NEW(Scope, .analyser = parent->analyser, .parent = parent, .context = parent->context,
               .rights = parent->rights, .reachable = parent->reachable, .owner = parent->owner,
               .task = parent->task, .prefix = parent->prefix, .shape_prefix = parent->shape_prefix,
               .component = parent->component);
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
        format("as the %s on %s", noun_of(earlier->kind), span_mention(earlier->name.span, name.span));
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
    return format("the %s '%s'", noun_of(symbol->kind), symbol->name.text);
}

Diagnostic *error_at(const Scope *scope, Span span, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const char *message = format_list(pattern, arguments);
    va_end(arguments);
    return report_error(scope->analyser->library->diagnostics, span, "%s", message);
}

void doubt_name(const Scope *scope, const char *name) {
    map_put(&scope->analyser->library->doubtful_names, name, name);
}

bool is_doubtful(const Scope *scope, const char *name) {
    const Library *library = scope->analyser->library;
    return map_get(&library->doubtful_names, name) != NULL ||
           map_get(&library->program->doubtful_names, name) != NULL;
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
