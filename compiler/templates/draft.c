#include "templates/draft.h"

Draft start_draft(const TemplateRequest *request) {
    Draft draft = {.name = request->name, .submodels = request->submodels.names};
    const NameList lists[] = {request->submodels, request->states, request->inputs, request->parameters,
                              request->outputs};
    map_put(&draft.taken_names, request->name, request->name);
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        EACH (name, lists[index].names) {
            map_put(&draft.taken_names, name, name);
        }
    }
    return draft;
}

const char *fresh_name(Draft *draft, const char *wanted) {
    const char *name = wanted;
    for (int number = 2; !map_put(&draft->taken_names, name, name); number++) {
        name = format("%s%d", wanted, number);
    }
    return name;
}

Strings names_or(Draft *draft, NameList list, const char *defaults) {
    Strings names = list.names;
    while (!list.is_given && *defaults != '\0') {
        const size_t length = strcspn(defaults, " ");
        PUSH(names, fresh_name(draft, substring(defaults, length)));
        defaults += length + (defaults[length] == ' ');
    }
    return names;
}

static void add_line(Draft *draft, const char *pattern, va_list arguments) {
    text_print(&draft->text, "%*s%s\n", 2 * draft->depth, "", format_list(pattern, arguments));
    draft->is_section_empty = false;
}

void draft_line(Draft *draft, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    add_line(draft, pattern, arguments);
    va_end(arguments);
}

void open_section(Draft *draft, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    add_line(draft, pattern, arguments);
    va_end(arguments);
    draft->depth++;
    draft->is_section_empty = true;
}

void close_section(Draft *draft) {
    draft->depth--;
}

void write_end(Draft *draft) {
    close_section(draft);
    draft_line(draft, "end");
}

void write_gap(Draft *draft) {
    text_add(&draft->text, draft->is_section_empty ? "" : "\n");
}

void open_model(Draft *draft, const char *kind) {
    const bool has_submodels = draft->submodels.count > 0;
    if (has_submodels) {
        draft_line(draft,
                   "# One submodel is active at a time, at first '%s'. They share all that is outside them.",
                   draft->submodels.items[0]);
    }
    open_section(draft, "%s %s %s", kind, has_submodels ? "multimodel" : "model", draft->name);
}

void write_declaration(Draft *draft, const char *word, Strings names, const char *value,
                       const char *comment) {
    enum { COMMENT_COLUMN = 26 };
    Strings bindings = {0};
    EACH (name, names) {
        PUSH(bindings, format("%s = %s", name, value));
    }
    if (names.count > 0) {
        draft_line(draft, "%-*s  # %s", COMMENT_COLUMN, format("%s %s", word, join(bindings, ", ")), comment);
    }
}

const char *parameter_share(const Draft *draft, size_t use, size_t count, const char *if_none) {
    const Strings parameters = draft->parameters;
    if (use >= parameters.count) {
        return parameters.count > 0 ? parameters.items[use % parameters.count] : if_none;
    }
    Strings factors = {0};
    for (size_t index = use; index < parameters.count; index += count) {
        PUSH(factors, parameters.items[index]);
    }
    return join(factors, "*");
}

const char *input_sum(const Draft *draft) {
    return draft->inputs.count > 0 ? join(draft->inputs, " + ") : "1";
}

const char *input_factor(const Draft *draft) {
    return draft->inputs.count > 1 ? format("(%s)", input_sum(draft)) : input_sum(draft);
}

const char *scaled(size_t factor, const char *expression) {
    return factor == 1 ? expression : format("%zu*%s", factor, expression);
}

void write_outputs(Draft *draft, Strings sources) {
    if (draft->outputs.count == 0) {
        return;
    }
    write_gap(draft);
    draft_line(draft, "# What the model shows to the outside; other models can read only this.");
    open_section(draft, "output");
    draft_line(draft, "%s = %s", draft->outputs.items[0], join(sources, " + "));
    for (size_t index = 1; index < draft->outputs.count; index++) {
        draft_line(draft, "%s = %s", draft->outputs.items[index],
                   scaled(1 + index / sources.count, sources.items[index % sources.count]));
    }
    close_section(draft);
}

void write_timed_submodels(Draft *draft, SubmodelWriter *write_inside, const char *subject) {
    for (size_t index = 0; index < draft->submodels.count; index++) {
        write_gap(draft);
        open_section(draft, "submodel %s", draft->submodels.items[index]);
        write_inside(draft, index, subject);
        if (index + 1 < draft->submodels.count) {
            open_section(draft, "update");
            open_section(draft, "at %zu then", (index + 1) * PHASE_LENGTH);
            draft_line(draft, "switch to %s", draft->submodels.items[index + 1]);
            write_end(draft);
            close_section(draft);
        }
        write_end(draft);
    }
}

void open_experiment(Draft *draft, const char *signal) {
    write_gap(draft);
    draft_line(draft, "# An experiment says what is done to the model, and what is watched.");
    open_section(draft, "experiment %s on %s", fresh_name(draft, "Trial"), draft->name);
    if (draft->inputs.count > 0) {
        draft_line(draft, "input %s = %s", draft->inputs.items[0], signal);
    }
    draft_line(draft, "run to %zu", PHASE_LENGTH * (draft->submodels.count > 2 ? draft->submodels.count : 2));
}

void write_observation(Draft *draft, Strings states, const char *timing) {
    const Strings lists[] = {draft->inputs, states, draft->outputs};
    Strings names = {0};
    for (size_t index = 0; index < COUNT_OF(lists); index++) {
        PUSH_ALL(names, lists[index]);
    }
    draft_line(draft, "observe %s%s%s", join(names, ", "), draft->submodels.count > 0 ? ", active" : "",
               timing);
}
