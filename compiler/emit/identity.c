// The number by which a checkpoint knows its model. It follows the words of the models and the layout of a
// run, and not comments, spacing or the values of parameters, which a resumed run may change.
#include "emit/emitter.h"

#include "syntax/parser.h"

#include <inttypes.h>

// FNV-1a. Random streams and checkpoints depend on it, so it must never change.
uint64_t hash_text(const char *text) {
    uint64_t hash = 0xCBF29CE484222325U;
    for (; *text != '\0'; text++) {
        hash = (hash ^ (unsigned char)*text) * 0x100000001B3U;
    }
    return hash;
}

static void add_words(Text *words, Span span) {
    bool is_in_parameters = false;
    int previous = T_NEWLINE;
    EACH (token,
          lex(source_from_text("", substring(span.source->text + span.start, span.end - span.start)))) {
        if (previous == T_NEWLINE) {
            is_in_parameters = token.keyword == T_PARAMETER;
        }
        if (token.kind != T_NEWLINE && !is_in_parameters) {
            text_print(words, "%.*s ", (int)(token.span.end - token.span.start),
                       token.span.source->text + token.span.start);
        }
        previous = token.kind == T_NEWLINE && previous == T_COMMA ? T_COMMA : token.kind;
    }
}

static void add_layout(Text *text, const Variable *variable) {
    text_print(text, "%s %d %s %d;", variable->shape, (int)variable->role, variable->type->name,
               variable->needs_quantiles);
}

uint64_t identity_of(const Unit *unit) {
    const Code *code = unit->code;
    Text text = {0};
    EACH (span, code->system->definitions) {
        add_words(&text, span);
    }
    EACH (variable, code->system->variables) {
        if (variable->role != ROLE_TERM) {
            add_layout(&text, variable);
        }
    }
    EACH (task, code->system->tasks) {
        EACH (local, task->locals) {
            add_layout(&text, local);
        }
    }
    EACH (rule, code->system->rules) {
        text_print(&text, "%d %" PRId64 ";", (int)rule->trigger, turn_count(rule->context.loops));
    }
    EACH (signal, code->signals) {
        text_print(&text, "%d %zu;", (int)signal.family.kind, signal.family.count);
    }
    text_print(&text, "%zu %zu %zu", code->clock_count, code->system->stream_count,
               code->system->waits.count);
    return hash_text(text_string(&text));
}
