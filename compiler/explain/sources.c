#include "explain/sources.h"

#include "passes/sliders.h"
#include "syntax/parser.h"

const char *source_text(Span span) {
    Text text = {0};
    unsigned previous_end = 0;
    const Source *piece =
        source_from_text("", substring(span.source->text + span.start, span.end - span.start));
    EACH (token, lex(piece)) {
        if (token.kind != T_NEWLINE && token.kind != T_END_OF_FILE) {
            text_add(&text, text.length > 0 && token.span.start > previous_end ? " " : "");
            text_add_bytes(&text, piece->text + token.span.start, token.span.end - token.span.start);
            previous_end = token.span.end;
        }
    }
    return text_string(&text);
}

const char *last_part(const char *name) {
    return strrchr(name, '.') != NULL ? strrchr(name, '.') + 1 : name;
}

const char *dot_string(const char *text) {
    Text escaped = {0};
    for (; *text != '\0'; text++) {
        text_add(&escaped, *text == '"' || *text == '\\' || *text == '\n' ? "\\" : "");
        text_add_bytes(&escaped, *text == '\n' ? "l" : text, 1);
    }
    return format("\"%s\"", text_string(&escaped));
}

static bool is_within(Span inner, Span outer) {
    return inner.source != NULL && inner.source == outer.source && inner.start >= outer.start &&
           inner.end <= outer.end;
}

Mentions mentions_within(const System *system, Spans spans, const char *owner) {
    Mentions found = {0};
    Map seen = {0};
    EACH (span, spans) {
        EACH (mention, system->mentions) {
            if (is_within(mention->span, span) &&
                strncmp(owner, mention->instance, strlen(mention->instance)) == 0 &&
                map_put(&seen, mention->name, mention)) {
                PUSH(found, mention);
            }
        }
    }
    return found;
}

Spans with_place(Spans spans, Span span) {
    spans.capacity = spans.count; // so that the original is left as it is
    PUSH(spans, span);
    return spans;
}

// A component's own lines do not say which component they are in, so the full name takes the place of the
// short.
const char *qualified(const char *name, Span span) {
    const char *text = source_text(span);
    const char *own_name = last_part(name);
    const int lead = strncmp(text, "next ", strlen("next ")) == 0 ? (int)strlen("next ") : 0;
    if (strncmp(text + lead, own_name, strlen(own_name)) == 0 &&
        strchr(" '[:=", text[lead + strlen(own_name)]) != NULL) {
        return format("%.*s%s%s", lead, text, name, text + lead + strlen(own_name));
    }
    return own_name == name || strstr(text, name) != NULL ? text : format("%s: %s", name, text);
}

const char *in_mode(const char *remark, const Mode *mode) {
    return mode == NULL
               ? remark
               : format("%s%sin %s", remark != NULL ? remark : "", remark != NULL ? ", " : "", mode->name);
}

static const char *for_mode(const Equation *equation, const char *remark) {
    return in_mode(remark, equation->context.mode != equation->target->mode ? equation->context.mode : NULL);
}

static bool is_overridden(const Equation *equation, Equations rivals) {
    EACH (rival, rivals) {
        if (rival->precedence > equation->precedence && rival->is_whole && rival->context.mode == NULL) {
            return true;
        }
    }
    return false;
}

static void add_equations(Definitions *definitions, Equations equations, const char *remark) {
    EACH (equation, equations) {
        if (equation->span.source == NULL || is_overridden(equation, equations)) {
            continue;
        }
        Spans spans = with_place((Spans){0}, equation->span);
        const char *own_remark =
            equation->precedence == PRECEDENCE_SET ? format("%s, set by the experiment", remark) : remark;
        if (equation->timing != NULL && !is_within(equation->span, equation->timing->span)) {
            own_remark = source_text(equation->timing->span);
            spans = with_place(spans, equation->timing->span);
        }
        PUSH(*definitions, (Definition){qualified(equation->target->name, equation->span),
                                        for_mode(equation, own_remark), spans, equation->context.mode});
    }
}

static const char *role_word(const Variable *variable) {
    static const char *const words[] = {[ROLE_PARAMETER] = "parameter",
                                        [ROLE_STATE] = "at the start",
                                        [ROLE_QUEUE] = "queue",
                                        [ROLE_RESOURCE] = "resource",
                                        [ROLE_TALLY] = "tally"};
    return variable->is_input ? "input" : variable->is_unknown ? "unknown" : words[variable->role];
}

static Definitions lost_equations(const System *system, const char *name, bool are_changes,
                                  const char *remark) {
    Definitions definitions = {0};
    EACH (lost, system->lost_equations) {
        if (lost.is_change == are_changes && same(lost.name, name)) {
            PUSH(definitions, (Definition){qualified(name, lost.span), remark,
                                           .spans = with_place((Spans){0}, lost.span)});
        }
    }
    return definitions;
}

bool is_open(const System *system, const Mention *subject) {
    const Variable *variable = subject->variable;
    if (variable == NULL) {
        return subject->kind == MENTION_UNDEFINED;
    }
    return !is_facility(variable) && variable->initial.count + variable->definitions.count == 0 &&
           lost_equations(system, variable->name, false, NULL).count == 0;
}

// Those with which it is solved together.
static void add_constraints(Definitions *definitions, const System *system, const Variable *unknown) {
    EACH (determination, system->determinations) {
        bool is_own = false;
        EACH (member, determination.unknowns) {
            is_own |= member == unknown;
        }
        EACH (constraint, is_own ? determination.constraints : (Constraints){0}) {
            const Mode *mode = constraint->context.mode;
            const char *remark = format("%s, for %s", constraint_remark(constraint), unknown->name);
            PUSH(*definitions, (Definition){source_text(constraint->span),
                                            in_mode(remark, mode != unknown->mode ? mode : NULL),
                                            with_place((Spans){0}, constraint->span), mode});
        }
    }
}

const char *constraint_remark(const Constraint *constraint) {
    return constraint->order == 0   ? "constraint"
           : constraint->order == 1 ? "constraint, differentiated once"
           : constraint->order == 2 ? "constraint, differentiated twice"
                                    : format("constraint, differentiated %d times", constraint->order);
}

static void note_sliding(Definitions *definitions, const System *system) {
    const Spans places = system->terms != NULL ? find_sliders(system).places : (Spans){0};
    for (Definition *definition = definitions->items; definition < definitions->items + definitions->count;
         definition++) {
        bool may_slide = false;
        EACH (place, definition->spans.count > 0 ? places : (Spans){0}) {
            may_slide |= is_within(place, definition->spans.items[0]);
        }
        if (may_slide) {
            definition->remark =
                definition->remark != NULL ? format("%s, may slide", definition->remark) : "may slide";
        }
    }
}

static Definitions definitions_of_variable(const System *system, const Mention *subject) {
    const Variable *variable = subject->variable;
    Definitions definitions = lost_equations(system, variable->name, true, NULL);
    PUSH_ALL(definitions, lost_equations(system, variable->name, false, role_word(variable)));
    add_equations(&definitions, variable->derivatives, NULL);
    add_equations(&definitions, variable->transitions, NULL);
    if (variable->is_unknown) {
        add_constraints(&definitions, system, variable);
    } else {
        add_equations(&definitions, variable->definitions, role_word(variable));
    }
    note_sliding(&definitions, system);
    if (variable->is_selector) {
        PUSH(definitions,
             (Definition){.text = format("%s = %s", variable->name, variable->type->names.items[0]),
                          .remark = "at the start"});
    } else {
        add_equations(&definitions, variable->initial, role_word(variable));
    }
    if (is_open(system, subject) || definitions.count == 0) {
        const char *word =
            variable->role == ROLE_TERM && !variable->is_input ? "formula" : role_word(variable);
        PUSH(definitions,
             (Definition){.text = variable->name,
                          .remark = is_open(system, subject) ? format("%s: NO VALUE", word) : word});
    }
    add_assignments(&definitions, system, variable);
    return definitions;
}

// An output that all submodels define has no line of its own: it stands for theirs.
static Definitions merged_definitions(const System *system, const Variable *output) {
    const Definitions own = definitions_of_variable(system, &(Mention){.variable = output});
    if (!output->is_output || output->is_selector || !same(own.items[0].text, output->name)) {
        return own;
    }
    const char *short_name = last_part(output->name);
    Definitions definitions = {0};
    EACH (other, system->variables) {
        if (other->mode != NULL && other->mode->parent == output->mode &&
            same(other->name, format("%s.%s", other->mode->name, short_name)) &&
            strncmp(other->name, output->name, (size_t)(short_name - output->name)) == 0) {
            PUSH_ALL(definitions, merged_definitions(system, other));
        }
    }
    return definitions.count > 0 ? definitions : own;
}

static Definition definition_of_declaration(const Mention *subject) {
    const char *text = qualified(subject->name, subject->declaration);
    const char *remark = subject->value != NULL ? "constant" : NULL;
    // An experiment or a component's arguments may have given it another value than the one written.
    if (subject->value != NULL && is_constant(subject->value) && is_number_type(subject->value->type)) {
        const Constant constant = subject->value->constant;
        const char *value =
            number_text(subject->value->type == &real_type ? constant.real : (double)constant.whole);
        remark = same(strrchr(text, ' ') != NULL ? strrchr(text, ' ') + 1 : text, value)
                     ? remark
                     : format("constant, here %s", value);
    }
    return (Definition){text, remark, .spans = with_place((Spans){0}, subject->declaration)};
}

Definitions definitions_of(const System *system, const Mention *subject) {
    if (subject->kind == MENTION_VARIABLE) {
        return merged_definitions(system, subject->variable);
    }
    Definitions definitions = {0};
    if (subject->kind == MENTION_DECLARATION) {
        PUSH(definitions, definition_of_declaration(subject));
    } else if (subject->kind == MENTION_TIME) {
        PUSH(definitions, (Definition){.text = subject->name});
    } else {
        definitions = lost_equations(system, subject->name, true, NULL);
        PUSH(definitions,
             (Definition){.text = subject->name,
                          .remark = definitions.count > 0 ? "at the start: UNDEFINED" : "UNDEFINED"});
    }
    return definitions;
}
