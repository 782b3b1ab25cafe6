// What a name depends on: a tree to read, or a graph to draw.
#include "explain/explain.h"

#include "explain/sources.h"

typedef struct {
    const System *system;
    Text text;
    Map shown;
    Map unfinished; // the names on the way from the root
    Strings open_names;
} Walk;

static const char *describe(Definition definition) {
    return definition.remark != NULL ? format("%s   (%s)", definition.text, definition.remark)
                                     : definition.text;
}

static bool has_name(Mentions mentions, const char *name) {
    EACH (mention, mentions) {
        if (same(mention->name, name)) {
            return true;
        }
    }
    return false;
}

// What holds only in some submodels depends on which is active, though its text does not say so.
static void add_selectors(Mentions *needs, const Variable *subject, Definitions definitions) {
    EACH (definition, definitions) {
        for (const Mode *mode = definition.mode; mode != NULL && mode != subject->mode; mode = mode->parent) {
            const Variable *selector = mode->selector;
            if (selector != subject && !has_name(*needs, selector->name)) {
                PUSH(*needs,
                     NEW(Mention, .kind = MENTION_VARIABLE, .name = selector->name, .variable = selector));
            }
        }
    }
}

// That a state's change reads the state itself goes without saying.
static Mentions needs_of(const System *system, const Mention *subject, Definitions definitions) {
    Spans spans = {0};
    EACH (definition, definitions) {
        PUSH_ALL(spans, definition.spans);
    }
    const bool is_term = subject->variable != NULL && subject->variable->role == ROLE_TERM;
    Mentions needs = {0};
    EACH (mention, mentions_within(system, spans, subject->name)) {
        if (is_term || !same(mention->name, subject->name)) {
            PUSH(needs, mention);
        }
    }
    if (subject->variable != NULL) {
        add_selectors(&needs, subject->variable, definitions);
    }
    return needs;
}

// `branch` goes before the name's first line, and `trunk` before all further ones.
static void draw_tree(Walk *walk, const Mention *subject, const char *branch, const char *trunk) {
    const Definitions definitions = definitions_of(walk->system, subject);
    const Mentions needs = needs_of(walk->system, subject, definitions);
    const bool is_repeat = map_get(&walk->shown, subject->name) != NULL;
    if (is_repeat && (needs.count > 0 || definitions.count > 1)) {
        text_print(&walk->text, "%s%s   (%s)\n", branch, subject->name,
                   map_get(&walk->unfinished, subject->name) != NULL ? "loops back" : "see above");
        return;
    }
    if (!is_repeat && is_open(walk->system, subject)) {
        PUSH(walk->open_names, subject->name);
    }
    map_put(&walk->shown, subject->name, subject);
    map_put(&walk->unfinished, subject->name, subject);
    for (size_t index = 0; index < definitions.count; index++) {
        text_print(&walk->text, "%s%s\n", index == 0 ? branch : trunk, describe(definitions.items[index]));
    }
    for (size_t index = 0; index < needs.count; index++) {
        const bool is_last = index + 1 == needs.count;
        draw_tree(walk, needs.items[index], format("%s%s", trunk, is_last ? "└─ " : "├─ "),
                  format("%s%s", trunk, is_last ? "   " : "│  "));
    }
    map_put(&walk->unfinished, subject->name, NULL);
}

static void draw_graph(Walk *walk, const Mention *subject) {
    if (!map_put(&walk->shown, subject->name, subject)) {
        return;
    }
    const Definitions definitions = definitions_of(walk->system, subject);
    Text lines = {0};
    EACH (definition, definitions) {
        text_print(&lines, "%s\n", describe(definition));
    }
    text_print(&walk->text, "  %s [label=%s%s];\n", dot_string(subject->name),
               dot_string(text_string(&lines)),
               is_open(walk->system, subject) ? ", style=dashed, color=red" : "");
    EACH (need, needs_of(walk->system, subject, definitions)) {
        text_print(&walk->text, "  %s -> %s;\n", dot_string(need->name), dot_string(subject->name));
        draw_graph(walk, need);
    }
}

// The last, since a model's name hides the file's. What nothing reads or declares is found among the
// variables.
static const Mention *find_subject(const System *system, const char *name) {
    const Mention *found = NULL;
    EACH (mention, system->mentions) {
        if (same(mention->name, name) && (found == NULL || mention->kind != MENTION_UNDEFINED)) {
            found = mention;
        }
    }
    EACH (variable, system->variables) {
        if (!variable->is_hidden && variable->role != ROLE_CONSTANT && same(variable->name, name)) {
            found = NEW(Mention, .kind = MENTION_VARIABLE, .name = name, .variable = variable);
        }
    }
    return found;
}

const char *explain_name(const System *system, const char *name, Notation notation) {
    const Mention *subject = find_subject(system, name);
    Walk walk = {.system = system};
    if (subject == NULL) {
        return NULL;
    }
    if (notation == AS_DOT) {
        draw_graph(&walk, subject);
        // In a loop nothing else would put the subject on top.
        text_print(&walk.text, "  {rank=sink; %s [penwidth=2];}\n", dot_string(subject->name));
        return format("digraph %s {\n  rankdir=BT;\n  node [shape=box];\n%s}\n", dot_string(name),
                      text_string(&walk.text));
    }
    draw_tree(&walk, subject, "", "");
    if (walk.open_names.count > 0) {
        text_print(&walk.text, "\nStill open: %s\n", join(walk.open_names, ", "));
    }
    return text_string(&walk.text);
}

Strings explainable_names(const System *system) {
    Strings names = {0};
    Map seen = {0};
    EACH (mention, system->mentions) {
        if (map_put(&seen, mention->name, mention)) {
            PUSH(names, mention->name);
        }
    }
    return names;
}
