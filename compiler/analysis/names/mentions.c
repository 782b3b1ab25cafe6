// Notes what each name in the source was found to mean. Expressions cannot tell afterwards: constants are
// folded, functions are written out, and one undefined name turns a whole formula into an error.
#include "analysis/names/names.h"

Mention *add_mention(const Scope *scope, MentionKind kind, const char *name, Span span) {
    Mention *mention = NEW(Mention, .kind = kind, .name = name, .span = span,
                           .instance = scope->component != NULL ? scope->component->prefix : "");
    PUSH(system_of(scope)->mentions, mention);
    return mention;
}

void note_mention(const Scope *scope, Span span, const Symbol *symbol) {
    const bool is_written_out = symbol->kind == ITEM_CONSTANT || symbol->kind == ITEM_FUNCTION ||
                                symbol->kind == ITEM_TABLE || symbol->kind == ITEM_LET;
    if (symbol->variable != NULL && symbol->variable->role != ROLE_LOCAL) {
        add_mention(scope, MENTION_VARIABLE, symbol->variable->name, span)->variable = symbol->variable;
    } else if (is_written_out && symbol->members.count > 0) {
        Mention *mention = add_mention(scope, MENTION_DECLARATION, full_name(symbol), span);
        mention->declaration = item_of(symbol)->span;
        mention->value = symbol->kind == ITEM_CONSTANT ? symbol->value.element : NULL;
    }
}

void note_use(const Symbol *symbol) {
    if (symbol->members.count > 0) {
        set_add(&symbol->scope->analyser->library->used_items, item_of(symbol));
    }
    if (symbol->scope == symbol->scope->analyser->file) {
        note_definition(symbol->scope, item_of(symbol), item_of(symbol)->span);
    }
}

void note_definition(const Scope *scope, const AstItem *item, Span text) {
    if (set_add(&scope->analyser->definitions, item)) {
        PUSH(system_of(scope)->definitions, text);
    }
}
