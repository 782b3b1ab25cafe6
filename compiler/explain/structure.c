// How a model is put together: what drives its components, and how its submodels follow one another.
#include "explain/explain.h"

#include "explain/sources.h"
#include "passes/sliders.h"

typedef enum { COUPLING, CONNECTION, SWITCH } ArrowKind;

typedef struct {
    ArrowKind kind;
    const char *from;
    const char *to;
    const char *text; // the line that makes it, or for a switch its cause
} Arrow;
typedef VECTOR(Arrow) Arrows;

static const char *const ANYWHERE = "any submodel";

// The component, or the model itself, to which a name belongs.
static const char *holder(const System *system, const char *name, const Mode *mode) {
    const char *last_dot = strrchr(name, '.');
    const char *outer = last_dot != NULL ? substring(name, (size_t)(last_dot - name)) : system->model_name;
    return mode != NULL && same(mode->name, outer) ? holder(system, outer, mode->parent) : outer;
}

static void add_coupling(Arrows *arrows, const System *system, const Equation *equation) {
    const Variable *input = equation->target;
    const Mode *mode = equation->context.mode;
    const char *text =
        format("%s%s", source_text(equation->span), mode != NULL ? format("   (in %s)", mode->name) : "");
    Span span = equation->span;
    Strings senders = {0};
    Map seen = {0};
    EACH (mention, mentions_within(system, (Spans){&span, 1, 1}, input->name)) {
        const char *sender =
            holder(system, mention->name, mention->variable != NULL ? mention->variable->mode : NULL);
        if (mention->kind == MENTION_VARIABLE && map_put(&seen, sender, sender)) {
            PUSH(senders, sender);
        }
    }
    const char *receiver = holder(system, input->name, input->mode);
    if (senders.count == 0) {
        PUSH(senders, holder(system, receiver, NULL));
    }
    EACH (sender, senders) {
        PUSH(*arrows, (Arrow){COUPLING, sender, receiver, text});
    }
}

static const char *cause_of(const System *system, Switch change) {
    const char *cause = change.cause;
    EACH (rule, system->rules) {
        const char *label = rule->label != NULL ? last_part(rule->label) : NULL;
        if (label != NULL && same(label, change.cause) && rule->context.mode == change.from) {
            cause = format("%s as %s", source_text(rule->span), label);
        }
    }
    return cause;
}

static Arrows find_arrows(const System *system) {
    Arrows arrows = {0};
    EACH (variable, system->variables) {
        EACH (equation, variable->definitions) {
            if (variable->is_input && equation->precedence > PRECEDENCE_DEFAULT) {
                add_coupling(&arrows, system, equation);
            }
        }
    }
    EACH (link, system->links) {
        PUSH(arrows, (Arrow){CONNECTION, holder(system, link.port->name, link.port->context.mode),
                             holder(system, link.receiver->name, link.receiver->context.mode),
                             source_text(link.span)});
    }
    EACH (change, system->switches) {
        PUSH(arrows, (Arrow){SWITCH, change.from != NULL ? change.from->name : ANYWHERE, change.to->name,
                             cause_of(system, change)});
    }
    return arrows;
}

// Also those that no arrow touches.
static Strings components_of(const System *system) {
    Strings names = {0};
    EACH (variable, system->variables) {
        const bool is_declared =
            !variable->is_hidden && variable->role != ROLE_LOCAL && variable->role != ROLE_INDEX;
        if (is_declared && variable->component_span.source != NULL) {
            const char *name = holder(system, variable->name, variable->mode);
            if (find_string(names, name) < 0) {
                PUSH(names, name);
            }
        }
    }
    return names;
}

// The submodels of one multimodel, by their full names.
static Strings submodels_of(const Variable *selector) {
    const char *last_dot = strrchr(selector->name, '.');
    Strings names = {0};
    EACH (name, selector->type->names) {
        PUSH(names, format("%.*s%s", last_dot != NULL ? (int)(last_dot + 1 - selector->name) : 0,
                           selector->name, name));
    }
    return names;
}

static int width_of(const char *text) {
    int width = 0;
    for (; *text != '\0'; text++) {
        width += ((unsigned char)*text & 0xC0) != 0x80;
    }
    return width;
}

static void list_arrows(Text *text, Arrows arrows, ArrowKind kind, const char *heading) {
    int widest = 0;
    EACH (arrow, arrows) {
        const int width = width_of(arrow.from) + width_of(arrow.to);
        widest = arrow.kind == kind && width > widest ? width : widest;
    }
    text_add(text, widest > 0 ? format("\n%s\n", heading) : "");
    EACH (arrow, arrows) {
        if (arrow.kind == kind) {
            text_print(text, "  %s ─▶ %s%*s   %s\n", arrow.from, arrow.to,
                       widest - width_of(arrow.from) - width_of(arrow.to), "", arrow.text);
        }
    }
}

static void list_interface(Text *text, const System *system) {
    Strings inputs = {0};
    Strings outputs = {0};
    EACH (variable, system->variables) {
        if (strchr(variable->name, '.') == NULL && variable->is_input) {
            PUSH(inputs, variable->name);
        } else if (strchr(variable->name, '.') == NULL && variable->is_output && !variable->is_selector) {
            PUSH(outputs, variable->name);
        }
    }
    text_add(text, inputs.count > 0 ? format("  inputs: %s\n", join(inputs, ", ")) : "");
    text_add(text, outputs.count > 0 ? format("  outputs: %s\n", join(outputs, ", ")) : "");
}

static void list_sliders(Text *text, const System *system) {
    const Spans places = system->terms != NULL ? find_sliders(system).places : (Spans){0};
    Map seen = {0};
    text_add(text, places.count > 0 ? "\nMay slide\n" : "");
    EACH (place, places) {
        const char *line = format("  %s   %s\n", source_text(place), span_mention(place, place));
        text_add(text, map_put(&seen, line, line) ? line : "");
    }
}

static void list_determinations(Text *text, const System *system) {
    text_add(text, system->determinations.count > 0
                       ? "\nUnknowns, in the order in which they are solved for\n"
                       : "");
    EACH (determination, system->determinations) {
        Strings names = {0};
        EACH (unknown, determination.unknowns) {
            PUSH(names, unknown->name);
        }
        text_print(text, "  %s\n", join(names, ", "));
        EACH (constraint, determination.constraints) {
            text_print(text, "    %s   (%s)\n", source_text(constraint->span),
                       in_mode(constraint_remark(constraint), constraint->context.mode));
        }
    }
}

static const char *as_text(const System *system, Arrows arrows) {
    Text text = {0};
    text_print(&text, "model %s\n", system->model_name);
    list_interface(&text, system);
    const Strings components = components_of(system);
    text_add(&text, components.count > 0 ? format("  components: %s\n", join(components, ", ")) : "");
    EACH (variable, system->variables) {
        if (variable->is_selector) {
            Strings names = submodels_of(variable);
            names.items[0] = format("%s (at the start)", names.items[0]);
            text_print(&text, "  submodels: %s\n", join(names, ", "));
        }
    }
    list_arrows(&text, arrows, COUPLING, "Couplings");
    list_arrows(&text, arrows, CONNECTION, "Connections of ports");
    list_arrows(&text, arrows, SWITCH, "Switches");
    text_add(&text, arrows.count == 0 ? "\nIt has no couplings and no switches.\n" : "");
    list_sliders(&text, system);
    list_determinations(&text, system);
    return text_string(&text);
}

// Components are boxes. Submodels are round, and the first of each multimodel has a double rim.
static const char *as_dot(const System *system, Arrows arrows) {
    static const char *const styles[] = {[COUPLING] = "solid", [CONNECTION] = "dashed", [SWITCH] = "bold"};
    Text text = {0};
    EACH (component, components_of(system)) {
        text_print(&text, "  %s;\n", dot_string(component));
    }
    EACH (variable, system->variables) {
        const Strings names = variable->is_selector ? submodels_of(variable) : (Strings){0};
        for (size_t index = 0; index < names.count; index++) {
            text_print(&text, "  %s [shape=ellipse%s];\n", dot_string(names.items[index]),
                       index == 0 ? ", peripheries=2" : "");
        }
    }
    EACH (arrow, arrows) {
        text_print(&text, "  %s -> %s [label=%s, style=%s];\n", dot_string(arrow.from), dot_string(arrow.to),
                   dot_string(arrow.text), styles[arrow.kind]);
    }
    // A model without parts is one box, and not a blank picture.
    const char *name = dot_string(system->model_name);
    return format("digraph %s {\n  rankdir=LR;\n  node [shape=box];\n%s}\n", name,
                  text.length > 0 ? text_string(&text) : format("  %s;\n", name));
}

const char *explain_model(const System *system, Notation notation) {
    return notation == AS_DOT ? as_dot(system, find_arrows(system)) : as_text(system, find_arrows(system));
}
