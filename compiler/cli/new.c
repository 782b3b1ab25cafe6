// gest new KIND NAME [--submodels A,B] [--states x,y] [--inputs u] [--parameters k] [--outputs y]
#include "cli/cli.h"

#include "syntax/parser.h"
#include "templates/templates.h"

// `uses` holds the option that has taken each name so far.
static bool check_name(const char *option, const char *name, Map *uses) {
    const Token token = lex(source_from_text("", name)).items[0];
    if (token.kind != T_NAME || !same(token.text, name)) {
        const bool is_reserved = is_reserved_word(token.kind) && token.span.end == strlen(name);
        return gest_complain("gest", "%s: '%s' %s", option, name,
                             is_reserved ? "is a reserved word"
                                         : "is not a name; write a letter, and then letters, digits or '_'");
    }
    const char *earlier = map_get(uses, name);
    if (earlier != NULL) {
        return gest_complain("gest", "%s: '%s' is already %s", option, name, earlier);
    }
    map_put(uses, name, format("given in %s", option));
    return true;
}

static bool read_names(const Option *option, NameList *list, Map *uses) {
    list->is_given = option->values->count > 0;
    const char *rest = composed(join(*option->values, ","));
    for (bool has_more = *rest != '\0'; has_more; has_more = *rest++ == ',') {
        rest += strspn(rest, " ");
        size_t length = strcspn(rest, ",");
        const char *start = rest;
        rest += length;
        while (length > 0 && start[length - 1] == ' ') {
            length--;
        }
        PUSH(list->names, substring(start, length));
        if (!check_name(option->name, LAST(list->names), uses)) {
            return false;
        }
    }
    return true;
}

static bool read_kind(const char *word, ModelKind *kind) {
    Strings words = {0};
    for (*kind = 0; *kind < MODEL_KIND_COUNT; ++*kind) {
        if (*kind == KIND_ANY) {
            continue;
        }
        if (same(word, model_kind_words[*kind])) {
            return true;
        }
        PUSH(words, model_kind_words[*kind]);
    }
    return gest_complain("gest", "there is no kind of model '%s'; the kinds are %s", word,
                         join_in_prose(words, "and"));
}

static bool fits_kind(const TemplateRequest *request) {
    if (request->kind != KIND_MEMORYLESS) {
        return !request->states.is_given || request->states.names.count > 0 ||
               gest_complain("gest", "--states needs a name; only a memoryless model has no states");
    }
    if (request->states.names.count > 0) {
        return gest_complain("gest", "--states: a memoryless model has none; try 'continuous' or 'discrete'");
    }
    return !request->outputs.is_given || request->outputs.names.count > 0 ||
           gest_complain("gest", "--outputs needs a name, since a memoryless model has nothing else to show");
}

int command_new(Arguments arguments) {
    TemplateRequest request = {0};
    NameList *lists[] = {&request.submodels, &request.states, &request.inputs, &request.parameters,
                         &request.outputs};
    Strings given[COUNT_OF(lists)] = {0};
    const Option options[] = {{"--submodels", .values = &given[0]}, {"--states", .values = &given[1]},
                              {"--inputs", .values = &given[2]},    {"--parameters", .values = &given[3]},
                              {"--outputs", .values = &given[4]},   {0}};
    Strings words = {0};
    if (!read_arguments("new", arguments, options, &words, 2, 2) ||
        !read_kind(words.items[0], &request.kind)) {
        return GEST_EXIT_USAGE;
    }
    Map uses = {0};
    map_put(&uses, "time", "the name of the simulated time");
    if (given[0].count > 0) {
        map_put(&uses, "active", "the name of the active submodel");
    }
    request.name = composed(words.items[1]);
    bool is_valid = check_name("NAME", request.name, &uses);
    map_put(&uses, request.name, "the name of the model");
    for (size_t index = 0; is_valid && index < COUNT_OF(lists); index++) {
        is_valid = read_names(&options[index], lists[index], &uses);
    }
    if (!is_valid || !fits_kind(&request)) {
        return GEST_EXIT_USAGE;
    }
    fputs(template_text(request), stdout);
    return finish_output();
}
