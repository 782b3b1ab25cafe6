// One small, working system for each kind of model, stretched to fit the names that the modeller asks for.
#include "templates/draft.h"

// Continuous and discrete models: a row of stores, each of which leaks into the next.

static void declare_stores(Draft *draft) {
    write_declaration(draft, "parameter", draft->parameters, "0.5",
                      "fixed unless an experiment or a rule changes it");
    write_declaration(draft, "input", draft->inputs, "1", "comes from outside; this is the default");
    write_declaration(draft, "state", draft->states, "0", "what the model remembers, with its first value");
}

static const char *leak(const Draft *draft, size_t store) {
    return format("%s*%s", parameter_share(draft, store, draft->states.count, "0.5"),
                  draft->states.items[store]);
}

// `feed` is NULL while the first store only drains.
static void write_flows(Draft *draft, ModelKind kind, const char *feed) {
    open_section(draft, kind == KIND_DISCRETE ? "transition every 1" : "derivative");
    for (size_t index = 0; index < draft->states.count; index++) {
        const char *state = draft->states.items[index];
        const char *gain = index > 0 ? leak(draft, index - 1) : feed;
        if (kind == KIND_DISCRETE) {
            draft_line(draft, "next %s = %s%s - %s", state, state, gain != NULL ? format(" + %s", gain) : "",
                       leak(draft, index));
        } else {
            draft_line(draft, "%s' = %s%s", state, gain != NULL ? format("%s - ", gain) : "-",
                       leak(draft, index));
        }
    }
    close_section(draft);
}

static void write_rule(Draft *draft, const char *trigger, const char *statement) {
    open_section(draft, "update");
    open_section(draft, "when %s %s then", draft->states.items[0], trigger);
    draft_line(draft, "%s", statement);
    write_end(draft);
    close_section(draft);
}

static void write_filling_and_draining(Draft *draft, ModelKind kind) {
    const Strings submodels = draft->submodels;
    for (size_t index = 0; index < submodels.count; index++) {
        const bool fills = index % 2 == 0;
        write_gap(draft);
        open_section(draft, "submodel %s", submodels.items[index]);
        write_flows(draft, kind, fills ? input_sum(draft) : NULL);
        if (submodels.count > 1) {
            write_rule(draft, fills ? ">= 1.5" : "<= 0.5",
                       format("switch to %s", submodels.items[(index + 1) % submodels.count]));
        }
        write_end(draft);
    }
}

static void write_stores(Draft *draft, const TemplateRequest *request) {
    const bool is_discrete = request->kind == KIND_DISCRETE;
    draft->states = names_or(draft, request->states, "level");
    draft->inputs = names_or(draft, request->inputs, "inflow");
    draft->parameters = names_or(draft, request->parameters, "leak");
    draft->outputs = names_or(draft, request->outputs, "total");
    draft_line(draft, "# A store that fills and leaks%s. Put your own equations in its place.",
               draft->states.count > 1 ? " into the next" : "");
    open_model(draft, is_discrete ? "discrete" : "continuous");
    declare_stores(draft);
    if (draft->submodels.count == 0) {
        write_gap(draft);
        draft_line(draft, is_discrete ? "# At each tick every state takes its next value, all at once."
                                      : "# How fast each state changes.");
        write_flows(draft, request->kind, input_sum(draft));
    }
    write_outputs(draft, draft->states);
    if (draft->submodels.count == 0) {
        write_gap(draft);
        draft_line(draft, "# A rule makes a sudden change.");
        write_rule(draft, is_discrete ? ">= 1.8" : "rises to 1.8", format("%s := 0", draft->states.items[0]));
    }
    write_filling_and_draining(draft, request->kind);
    write_end(draft);
    open_experiment(draft, "if time < 15 then 1 else 0");
    write_observation(draft, draft->states, is_discrete ? " every 1" : " every 0.1 with events");
    write_end(draft);
}

// Memoryless models: an amplifier.

static void write_gains(Draft *draft, size_t submodel, const char *signal) {
    open_section(draft, "output");
    for (size_t index = 0; index < draft->outputs.count; index++) {
        const char *gain = parameter_share(draft, index, draft->outputs.count, "2");
        draft_line(draft, "%s = %s*%s", draft->outputs.items[index], scaled(submodel + 1, gain), signal);
    }
    close_section(draft);
}

static void write_amplifier(Draft *draft, const TemplateRequest *request) {
    draft->inputs = names_or(draft, request->inputs, "signal");
    draft->parameters = names_or(draft, request->parameters, "gain");
    draft->outputs = names_or(draft, request->outputs, "response");
    const char *signal = draft->inputs.count > 0 ? input_factor(draft) : "time";
    draft_line(
        draft,
        "# An amplifier: its outputs follow from the present alone. Put your own formulas in its place.");
    open_model(draft, "memoryless");
    write_declaration(draft, "parameter", draft->parameters, "2",
                      "fixed unless an experiment or a rule changes it");
    write_declaration(draft, "input", draft->inputs, "1", "comes from outside; this is the default");
    if (draft->submodels.count == 0) {
        write_gap(draft);
        write_gains(draft, 0, signal);
    }
    write_timed_submodels(draft, write_gains, signal);
    write_end(draft);
    open_experiment(draft, "sin(time)");
    write_observation(draft, (Strings){0}, " every 0.1");
    write_end(draft);
}

// Event models: visitors who come and go.

static void write_pace(Draft *draft, size_t submodel, const char *pace) {
    open_section(draft, "output");
    draft_line(draft, "%s = %zu", pace, submodel + 1);
    close_section(draft);
}

static void write_events(Draft *draft, const char *pace) {
    const char *arrival = fresh_name(draft, "Arrival");
    const char *departure = fresh_name(draft, "Departure");
    const char *present = draft->states.items[0];
    const char *gap = format("%s%s%s", parameter_share(draft, 0, 2, "1"),
                             draft->inputs.count > 0 ? format("/%s", input_factor(draft)) : "",
                             pace != NULL ? format("/%s", pace) : "");
    write_gap(draft);
    open_section(draft, "initial");
    draft_line(draft, "schedule %s after 0", arrival);
    write_end(draft);
    write_gap(draft);
    draft_line(draft, "# An event takes no time. It changes states, and schedules further events.");
    open_section(draft, "event %s", arrival);
    draft_line(draft, "%s := %s + 1", present, present);
    draft_line(draft, "schedule %s after exponential(%s)", departure, parameter_share(draft, 1, 2, "2"));
    draft_line(draft, "schedule %s after exponential(%s)", arrival, gap);
    write_end(draft);
    write_gap(draft);
    open_section(draft, "event %s", departure);
    draft_line(draft, "%s := %s - 1", present, present);
    for (size_t index = 1; index < draft->states.count; index++) {
        draft_line(draft, "%s := %s + 1", draft->states.items[index], draft->states.items[index]);
    }
    write_end(draft);
}

static void write_visitors(Draft *draft, const TemplateRequest *request) {
    draft->states = names_or(draft, request->states, "present served");
    draft->inputs = names_or(draft, request->inputs, "demand");
    draft->parameters = names_or(draft, request->parameters, "gap stay");
    draft->outputs = names_or(draft, request->outputs, "total");
    const char *pace = draft->submodels.count > 0 ? fresh_name(draft, "pace") : NULL;
    draft_line(draft,
               "# Visitors arrive at random, stay a while and leave. Put your own events in their place.");
    open_model(draft, "event");
    write_declaration(draft, "parameter", draft->parameters, "2", "mean times; an experiment may set them");
    write_declaration(draft, "input", draft->inputs, "1", "comes from outside; this is the default");
    write_declaration(draft, "state", draft->states, "0", "changed only by events");
    write_events(draft, pace);
    write_outputs(draft, draft->states);
    write_timed_submodels(draft, write_pace, pace);
    write_end(draft);
    open_experiment(draft, "if time < 10 then 1 else 3");
    write_observation(draft, draft->states, "");
    draft_line(draft, "# For statistics, add: measure crowd = average(%s); replicate 100",
               draft->states.items[0]);
    write_end(draft);
}

// Coupled models: two rows of stores, of which the first feeds the second.

static void write_feed(Draft *draft, size_t submodel, const char *target) {
    open_section(draft, "coupling");
    draft_line(draft, "%s = %s", target, submodel % 2 == 0 ? input_sum(draft) : "0");
    close_section(draft);
}

static void write_part(Draft *draft, const char *part, const char *feed, const char *outflow) {
    draft_line(draft, "# A part is an ordinary model of any kind. This one is a store that fills and leaks.");
    open_section(draft, "continuous model %s", part);
    write_declaration(draft, "parameter", draft->parameters, "0.5", "each component has its own");
    write_declaration(draft, "input", (Strings){&feed, 1, 1}, "0", "driven by a coupling");
    write_declaration(draft, "state", draft->states, "0", "hidden from other models");
    write_gap(draft);
    write_flows(draft, KIND_CONTINUOUS, feed);
    write_gap(draft);
    open_section(draft, "output");
    draft_line(draft, "%s = %s", outflow, leak(draft, draft->states.count - 1));
    close_section(draft);
    write_end(draft);
    write_gap(draft);
}

static void write_cascade(Draft *draft, const TemplateRequest *request) {
    draft->states = names_or(draft, request->states, "level");
    draft->inputs = names_or(draft, request->inputs, "supply");
    draft->parameters = names_or(draft, request->parameters, "leak");
    draft->outputs = names_or(draft, request->outputs, "total");
    const char *part = fresh_name(draft, "Store");
    const char *feed = fresh_name(draft, "inflow");
    const char *outflow = fresh_name(draft, "outflow");
    const char *components[] = {fresh_name(draft, "upper"), fresh_name(draft, "lower")};
    Strings outflows = {0};
    Strings states = {0};
    for (size_t index = 0; index < COUNT_OF(components); index++) {
        PUSH(outflows, format("%s.%s", components[index], outflow));
        EACH (state, draft->states) {
            PUSH(states, format("%s.%s", components[index], state));
        }
    }
    write_part(draft, part, feed, outflow);
    draft_line(draft, "# Two such parts, of which the first feeds the second.");
    open_model(draft, "coupled");
    write_declaration(draft, "input", draft->inputs, "1", "comes from outside; this is the default");
    draft_line(draft, "component %s = %s, %s = %s%s", components[0], part, components[1], part,
               draft->parameters.count > 0 ? format("(%s = 0.25)", draft->parameters.items[0]) : "");
    write_gap(draft);
    open_section(draft, "coupling");
    if (draft->submodels.count == 0) {
        draft_line(draft, "%s.%s = %s", components[0], feed, input_sum(draft));
    }
    draft_line(draft, "%s.%s = %s", components[1], feed, outflows.items[0]);
    close_section(draft);
    write_outputs(draft, outflows);
    write_timed_submodels(draft, write_feed, format("%s.%s", components[0], feed));
    write_end(draft);
    open_experiment(draft, "if time < 5 then 1 else 0.5");
    write_observation(draft, states, " every 0.1");
    write_end(draft);
}

const char *template_text(TemplateRequest request) {
    static void (*const writers[])(Draft *, const TemplateRequest *) = {
        [KIND_CONTINUOUS] = write_stores, [KIND_DISCRETE] = write_stores, [KIND_MEMORYLESS] = write_amplifier,
        [KIND_EVENT] = write_visitors,    [KIND_COUPLED] = write_cascade,
    };
    Draft draft = start_draft(&request);
    writers[request.kind](&draft, &request);
    return text_string(&draft.text);
}
