// The two numbers by which a checkpoint knows its model. The identity follows only the words of the source,
// and not comments, spacing or what a resumed run may change. The layout follows what the compiler made of
// those words, so that a file is refused rather than misread if that should ever differ.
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

static Tokens tokens_of(Span span) {
    return lex(source_from_text("", substring(span.source->text + span.start, span.end - span.start)));
}

static const char *word_of(Token token) {
    return substring(token.span.source->text + token.span.start, token.span.end - token.span.start);
}

static const char *words_of(Span span) {
    Text words = {0};
    bool is_in_parameters = false;
    int previous = T_NEWLINE;
    EACH (token, tokens_of(span)) {
        if (previous == T_NEWLINE) {
            is_in_parameters = token.keyword == T_PARAMETER;
        }
        if (token.kind != T_NEWLINE && !is_in_parameters) {
            text_print(&words, "%s ", word_of(token));
        }
        previous = token.kind == T_NEWLINE && previous == T_COMMA ? T_COMMA : token.kind;
    }
    return text_string(&words);
}

// Those that hold a statistic, and the earlier measures that they name.
static void add_gathering_summaries(Text *text, Wordings summaries) {
    Map named = {0};
    for (size_t index = summaries.count; index-- > 0;) {
        Wording *summary = &summaries.items[index];
        const bool is_named = summary->name != NULL && map_get(&named, summary->name) != NULL;
        if (summary->gathers || is_named) {
            text_print(text, "%s=%s;", is_named ? summary->name : "", words_of(summary->value));
            EACH (token, tokens_of(summary->value)) {
                map_put(&named, word_of(token), summary);
            }
        }
    }
}

// The parts are added up, because the order in which the compiler came upon them means nothing.
uint64_t identity_of(const Unit *unit) {
    const System *system = unit->code->system;
    Text experiment = {0};
    EACH (span, system->interventions) {
        text_print(&experiment, "%s;", words_of(span));
    }
    add_gathering_summaries(&experiment, system->summaries);
    uint64_t sum = hash_text(text_string(&experiment));
    EACH (span, system->definitions) {
        sum += hash_text(words_of(span));
    }
    EACH (constant, system->constants) {
        sum += hash_text(format("%s=%s", constant.name, words_of(constant.value)));
    }
    EACH (delay, system->delays) {
        sum += hash_text(words_of(delay->span));
    }
    return sum;
}

static void add_type(Text *text, const Type *type) {
    text_print(text, "%s(%s)", type->name, join(type->names, ","));
    EACH (field, type->fields) {
        add_type(text, field);
    }
}

static void add_variable_layout(Text *text, const Variable *variable) {
    text_print(text, "%s %" PRId64 " %d %d ", variable->shape, element_count(variable),
               is_continuous(variable), variable->needs_quantiles);
    add_type(text, variable->type);
}

static void add_task_layout(Text *text, const TaskCode *made) {
    const size_t pauses = list_suspensions(made->perform->body).count;
    text_print(text, "%s %zu:", made->task->shape, pauses);
    EACH (local, made->locals) {
        add_variable_layout(text, local);
    }
}

uint64_t layout_of(const Unit *unit) {
    const Code *code = unit->code;
    Text text = {0};
    EACH (variable, code->system->variables) {
        if (variable->role != ROLE_TERM || variable->is_unknown) {
            add_variable_layout(&text, variable);
        }
    }
    EACH (made, code->tasks) {
        add_task_layout(&text, made);
    }
    EACH (made, code->rules) {
        text_print(&text, "%zu %" PRId64 ";", made->clocks, turn_count(made->rule->context.loops));
    }
    EACH (signal, code->signals) {
        if (!signal.family.is_for_sliding) { // format 1 lacks those, and has the same layout
            text_print(&text, "%d %zu;", signal.family.kind == GEST_SIGNAL_HISTORY, signal.family.count);
        }
    }
    EACH (stream, code->system->streams) {
        text_print(&text, "%s %" PRId64 ";", stream.key, stream.count);
    }
    text_print(&text, "%zu %zu", code->condition_count, code->system->waits.count);
    return hash_text(text_string(&text));
}
