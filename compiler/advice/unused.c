// Declarations that nothing reads. States and outputs are results in themselves, so they are never unused.
#include "advice/advisor.h"

// NULL for the kinds that need no reader.
static const char *remedy(const Symbol *symbol) {
    switch (symbol->kind) {
    case ITEM_PARAMETER:
    case ITEM_INPUT:
        return "nothing reads it, so its value changes no result; use it in an equation, or remove it";
    case ITEM_LET:
        return symbol->scope == symbol->scope->analyser->experiment
                   ? "observe it, measure it or remove it"
                   : "if it is a result, define it under 'output'; otherwise remove it";
    case ITEM_PORT:
        return format("write 'send %s' where it happens, or remove it", symbol->name.text);
    case ITEM_CONSTANT:
    case ITEM_FUNCTION:
    case ITEM_TABLE:
    case ITEM_ENUMERATION:
    case ITEM_RECORD:
    case ITEM_QUEUE:
    case ITEM_RESOURCE:
    case ITEM_TALLY:
        return "use it or remove it";
    default:
        return NULL;
    }
}

static bool is_connected(const Symbol *port) {
    EACH (link, system_of(port->scope)->links) {
        if (link.port == port->task) {
            return true;
        }
    }
    return false;
}

// The default of a constant that is set from outside is never analysed, so what it reads is not noted.
static AstExpressions overridden_defaults(const Analyser *analyser) {
    AstExpressions defaults = {0};
    EACH (symbol, analyser->symbols) {
        if (symbol->kind == ITEM_CONSTANT && map_get(&analyser->overrides, full_name(symbol)) != NULL) {
            PUSH(defaults, item_of(symbol)->binding.value);
        }
    }
    return defaults;
}

static bool is_used(const Symbol *symbol, AstExpressions defaults) {
    const Library *library = symbol->scope->analyser->library;
    EACH (value, defaults) {
        if (ast_mentions(value, symbol->name.text)) {
            return true;
        }
    }
    return set_has(&library->used_items, item_of(symbol)) ||
           (symbol->kind == ITEM_PORT && is_connected(symbol));
}

// A frame offers its names to any experiment, and a file without experiments to the files that import it.
static bool is_on_offer(const Symbol *symbol) {
    const AstItem *block = symbol->members.items[0].block;
    const Library *library = symbol->scope->analyser->library;
    return block != NULL ? block->kind == ITEM_FRAME : library->analysers.items[0]->experiment == NULL;
}

void advise_on_unused_names(Advisor *advisor, const Analyser *analyser) {
    const AstExpressions defaults = overridden_defaults(analyser);
    EACH (symbol, analyser->symbols) {
        if (symbol->members.count == 0 || remedy(symbol) == NULL || is_on_offer(symbol)) {
            continue;
        }
        if (is_used(symbol, defaults)) {
            acquit(advisor, symbol->name.span);
        } else {
            SUSPECT(advisor, symbol->name.span, "%s is never used", symbol_in_prose(symbol))->help =
                remedy(symbol);
        }
    }
}

static bool uses_block(const Scope *experiment, const AstItem *block) {
    EACH (member, experiment->members) {
        EACH (name, member.item->kind == ITEM_USE ? member.item->values : (Names){0}) {
            if (same(name.text, block->name.text)) {
                return true;
            }
        }
    }
    return false;
}

void advise_on_unused_frames(Advisor *advisor, const Analyser *analyser) {
    EACH (item, analyser->library->program->items) {
        if (analyser->experiment == NULL || (item->kind != ITEM_FRAME && item->kind != ITEM_PARAMETER_SET)) {
            continue;
        }
        if (uses_block(analyser->experiment, item)) {
            acquit(advisor, item->name.span);
        } else {
            SUSPECT(advisor, item->name.span, "the %s '%s' is never used",
                    item->kind == ITEM_FRAME ? "frame" : "parameter set", item->name.text)
                ->help = format("write 'use %s' in an experiment, or remove it", item->name.text);
        }
    }
}
