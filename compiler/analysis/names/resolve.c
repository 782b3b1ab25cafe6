// Resolves each symbol once, when it is first needed, and notices one that needs itself.
#include "analysis/names/names.h"

// A variable that is needed for its own definition is taken to be real. Whether that is a true cycle is
// found when the equations are sorted, since it may pass through a delay or another element.
static void resolve_again(Symbol *symbol) {
    const Analyser *analyser = symbol->scope->analyser;
    const AstItemKind kind = symbol->kind;
    const bool is_variable = kind == ITEM_PARAMETER || kind == ITEM_STATE || kind == ITEM_INPUT ||
                             kind == ITEM_LET || kind == ITEM_EQUATION;
    if (symbol->kind == ITEM_FUNCTION || symbol->value.element != NULL) {
        return;
    }
    if (is_variable && (symbol->is_merged || !is_loop_alias(symbol->members.items[0]))) {
        add_symbol_variable(symbol, symbol->type != NULL ? symbol->type : &real_type, symbol->shape);
        return;
    }
    Strings path = {0};
    EACH (link, analyser->resolving) {
        if (link == symbol || path.count > 0) {
            PUSH(path, link->name.text);
        }
    }
    error_at(symbol->scope, symbol->name.span, "'%s' is defined by itself: %s -> %s", symbol->name.text,
             join(path, " -> "), symbol->name.text);
    symbol->value = error_value();
}

Symbol *resolve(Symbol *symbol) {
    Analyser *analyser = symbol->scope->analyser;
    if (symbol->resolution == RESOLVING) {
        resolve_again(symbol);
    } else if (symbol->resolution == UNRESOLVED && analyser->resolving.count >= LONGEST_DEFINITION_CHAIN) {
        error_at(symbol->scope, symbol->name.span,
                 "too many definitions build on one another; the limit is %d", LONGEST_DEFINITION_CHAIN);
        symbol->value = error_value();
        symbol->resolution = RESOLVED;
    } else if (symbol->resolution == UNRESOLVED) {
        symbol->resolution = RESOLVING;
        PUSH(analyser->resolving, symbol);
        Resolver *resolver = analyser->library->resolvers[symbol->kind];
        if (resolver != NULL) {
            resolver(symbol);
        }
        analyser->resolving.count--;
        symbol->resolution = RESOLVED;
    }
    return symbol;
}
