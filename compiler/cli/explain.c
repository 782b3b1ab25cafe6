// gest explain FILE NAME [--dot]
#include "cli/cli.h"

#include "explain/explain.h"
#include "io/names.h"

// Incomplete models are explained too, so the errors of analysis are set aside. The file's own models come
// first and the last of them foremost, since a whole is usually written after its parts. Experiments follow.
static Systems list_systems(const Program *program, Diagnostics *diagnostics) {
    Systems systems = {0};
    for (int pass = 0; pass < 2; pass++) {
        for (size_t index = program->items.count; index-- > 0;) {
            const AstItem *item = program->items.items[index];
            if (item->kind == ITEM_MODEL && (item->span.source == program->source) == (pass == 0)) {
                PUSH(systems, analyse_model(program, item->name.text, &(Diagnostics){0}));
            }
        }
    }
    PUSH_ALL(systems, analyse(program, (AnalysisOptions){0}, diagnostics).experiments);
    return systems;
}

static const char *title_of(const System *system) {
    return system->name != NULL ? system->name : system->model_name;
}

// A name may start with that of the model or the experiment in which it is meant.
static const char *explain_qualified(Systems systems, const char *name, Notation notation) {
    EACH (system, systems) {
        const size_t length = strlen(title_of(system));
        if (same(name, title_of(system))) {
            return explain_model(system, notation);
        }
        if (strncmp(name, title_of(system), length) == 0 && name[length] == '.') {
            const char *text = explain_name(system, name + length + 1, notation);
            if (text != NULL) {
                return text;
            }
        }
    }
    return NULL;
}

static const char *explain_plain(Systems systems, const char *name, Notation notation) {
    const char *text = NULL;
    Strings owners = {0};
    EACH (system, systems) {
        const char *own = system->name == NULL || text == NULL ? explain_name(system, name, notation) : NULL;
        if (own != NULL && (text == NULL || !same(own, text))) {
            text = text != NULL ? text : own;
            PUSH(owners, format("%s.%s", title_of(system), name));
        }
    }
    if (owners.count > 1) {
        fprintf(stderr, "gest: this is %s; there is also %s\n", owners.items[0],
                join_in_prose((Strings){owners.items + 1, owners.count - 1, 0}, "and"));
    }
    return text;
}

static int complain_of_name(Systems systems, const char *path, const char *name) {
    gest_suggestion search = {.typed = name};
    Suggestion nearest = {0};
    EACH (system, systems) {
        if (gest_consider(&search, title_of(system))) {
            nearest = (Suggestion){MEANT_BLOCK, .name = title_of(system)};
        }
        EACH (candidate, explainable_names(system)) {
            const char *last_dot = strrchr(candidate, '.');
            if (gest_consider(&search, candidate) ||
                (last_dot != NULL && gest_consider(&search, last_dot + 1))) {
                nearest = (Suggestion){MEANT_MEMBER, .name = candidate};
            }
        }
    }
    return usage_error("%s has no model or variable '%s'%s", path, name,
                       nearest.kind != MEANT_NOTHING ? format("; %s", suggestion_in_prose(nearest)) : "");
}

int command_explain(Arguments arguments) {
    bool wants_dot = false;
    Strings words = {0};
    if (!read_arguments("explain", arguments, (Option[]){{"--dot", .flag = &wants_dot}, {0}}, &words, 2, 2)) {
        return GEST_EXIT_USAGE;
    }
    // A line that cannot be read would be missing from the explanation, and nothing would show it.
    Diagnostics diagnostics = {0};
    const Program *program = read_program(words.items[0], &diagnostics);
    if (diagnostics.error_count > 0) {
        diagnostics_print(&diagnostics, stderr);
        return GEST_EXIT_FAULTY;
    }
    const Systems systems = list_systems(program, &diagnostics);
    const Notation notation = wants_dot ? AS_DOT : AS_TEXT;
    const char *name = substring(words.items[1], strcspn(words.items[1], "'"));
    char plain[GEST_NAME_SIZE];
    gest_plain_name(plain, name);
    const char *text = explain_qualified(systems, plain, notation);
    text = text != NULL ? text : explain_plain(systems, plain, notation);
    if (text == NULL) {
        return complain_of_name(systems, words.items[0], words.items[1]);
    }
    fputs(text, stdout);
    const int status = finish_output();
    if (diagnostics.error_count > 0) {
        fprintf(stderr, "gest: %s is incomplete or has errors; 'gest check' lists them\n", words.items[0]);
    }
    return status;
}
