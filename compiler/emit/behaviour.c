// Describes guards, signals, rules, events and processes, and instantiates the loops that run them.
#include "emit/emitter.h"

#include <inttypes.h>

static int excerpt_site(Unit *unit, Span span) {
    return site_number(unit, span, span_excerpt(span));
}

static Strings guard_rows(Unit *unit, size_t first, size_t end) {
    static const char *const kinds[] = {
        [GEST_GUARD_LESS] = "LESS",         [GEST_GUARD_SIGN] = "SIGN",     [GEST_GUARD_FLOOR] = "FLOOR",
        [GEST_GUARD_CEIL] = "CEIL",         [GEST_GUARD_ROUND] = "ROUND",   [GEST_GUARD_KNOTS] = "KNOTS",
        [GEST_GUARD_DELAY] = "DELAY",       [GEST_GUARD_RISING] = "RISING", [GEST_GUARD_FALLING] = "FALLING",
        [GEST_GUARD_CROSSING] = "CROSSING", [GEST_GUARD_EDGE] = "EDGE",     [GEST_GUARD_KINK] = "KINK"};
    Strings rows = {0};
    for (size_t index = first; index < end; index++) {
        const GuardFamily *guard = &unit->code->guards.items[index];
        PUSH(rows, format("{GEST_GUARD_%s, %d, %" PRId64
                          ", .varies = %s, .steers = %s, .fires = %s, .owner = %zu%s%s}",
                          kinds[guard->kind], excerpt_site(unit, guard->span), guard->count,
                          c_truth(guard->varies), c_truth(guard->steers), c_truth(guard->fires), guard->owner,
                          guard->may_slide ? ", .may_slide = true" : "",
                          guard->is_equality ? ", .is_equality = true" : ""));
    }
    return rows;
}

static void describe_surveys(Unit *unit, Writer *fields) {
    static const char *const kinds[] = {[GEST_SIGNAL_INTEGRAL] = "INTEGRAL",
                                        [GEST_SIGNAL_MAXIMUM] = "MAXIMUM",
                                        [GEST_SIGNAL_MINIMUM] = "MINIMUM",
                                        [GEST_SIGNAL_HISTORY] = "HISTORY"};
    const Code *code = unit->code;
    write_array_fields(unit, fields, "gest_guard_family", "guards.families", "guards.family_count",
                       guard_rows(unit, 0, code->fixed_guard_families));
    write_routine_field(unit, fields, "guards.sample", code->sample_guards);
    write_routine_field(unit, fields, "guards.expand", code->expand_guards);
    Strings rows = {0};
    EACH (signal, code->signals) {
        PUSH(rows, format("{GEST_SIGNAL_%s, %d, %zu, .varies = %s, .lag_varies = %s, .lag_may_grow = %s%s%s}",
                          kinds[signal.family.kind], excerpt_site(unit, signal.span), signal.family.count,
                          c_truth(signal.family.varies), c_truth(signal.family.lag_varies),
                          c_truth(signal.family.lag_may_grow),
                          signal.family.is_blended ? ", .is_blended = true" : "",
                          signal.family.is_for_sliding ? ", .is_for_sliding = true" : ""));
    }
    write_array_fields(unit, fields, "gest_signal_family", "signals.families", "signals.family_count", rows);
    write_routine_field(unit, fields, "signals.sample", code->sample_signals);
    write_routine_field(unit, fields, "signals.expand", code->expand_signals);
    write_line(fields, ".flows = %s,", c_truth(code->flows));
    if (code->system->plan.settles) {
        write_line(fields, ".settle = gest_settle_states,");
        write_line(fields, ".settle_site = %d,", excerpt_site(unit, code->system->plan.settle_span));
    }
}

static void describe_sliding(Unit *unit, Writer *fields) {
    const Code *code = unit->code;
    if (code->find_normals == NULL) {
        return;
    }
    write_open(fields, ".sliding =");
    write_line(fields, ".review = gest_review_sliding,");
    write_line(fields, ".reset = gest_reset_sliding,");
    write_routine_field(unit, fields, "find_normals", code->find_normals);
    write_line(fields, ".term_count = %zu,", code->normal_term_count);
    write_routine_field(unit, fields, "find_sided_terms", code->find_sided_terms);
    write_routine_field(unit, fields, "expand_sided_terms", code->expand_sided_terms);
    write_line(fields, ".held_count = %zu,", code->find_sided_terms != NULL ? code->held.count : 0);
    write_close(fields, ",");
}

static const char *rule_row(Unit *unit, const RuleCode *made) {
    static const char *const triggers[] = {[TRIGGER_TRANSITION] = "TRANSITION",
                                           [TRIGGER_TIMED] = "TIMED",
                                           [TRIGGER_WHEN] = "WHEN",
                                           [TRIGGER_WHENEVER] = "WHENEVER"};
    const Rule *rule = made->rule;
    const Loops loops = rule->context.loops;
    const size_t outer = rule->context.component_loops;
    const int64_t copies =
        turn_count((Loops){loops.count > outer ? loops.items + outer : NULL, loops.count - outer, 0});
    return format("{GEST_%s, %d, %s, .count = %" PRId64 ", .copies = %" PRId64
                  ", .first = %zu, .clocks = %zu, .writes = {.flow = %s, .modes = %s},\n"
                  "     .is_active = %s, .find_ready = %s, .fire = %s, .reach_limit = %s%s%s}",
                  is_crossing(rule->trigger) ? "CROSSING" : triggers[rule->trigger],
                  excerpt_site(unit, rule->span), c_string(rule->label), turn_count(loops), copies,
                  made->first, made->clocks, c_truth(made->writes.flow), c_truth(made->writes.modes),
                  c_name(unit, made->is_active), c_name(unit, made->find_ready), c_name(unit, made->fire),
                  c_name(unit, made->reach_limit), made->is_tracked ? ", .is_tracked = true" : "",
                  made->is_mutual ? ", .is_mutual = true" : "");
}

static void describe_rules(Unit *unit, Writer *fields) {
    const Code *code = unit->code;
    Strings rows = {0};
    EACH (made, code->rules) {
        PUSH(rows, rule_row(unit, made));
    }
    write_array_fields(unit, fields, "gest_rule", "rules", "rule_count", rows);
    write_line(fields, ".clock_count = %zu,", code->clock_count);
    write_line(fields, ".condition_count = %zu,", code->condition_count);
    write_line(fields, ".clocks_vary = %s,", c_truth(code->clocks_vary));
    write_routine_field(unit, fields, "set_clocks", code->set_clocks);
    write_routine_field(unit, fields, "transition", code->transition);
}

static void describe_tasks(Unit *unit, Writer *fields) {
    Strings tasks = {0};
    EACH (made, unit->code->tasks) {
        const Task *task = made->task;
        Strings pauses = {0};
        EACH (span, list_suspensions(made->perform->body)) {
            PUSH(pauses, format("%d", excerpt_site(unit, span)));
        }
        PUSH(tasks, format("{%s, %" PRId64 ", %d, .is_process = %s, .writes = {.flow = %s, .modes = %s}, "
                           ".frame_size = %s, .perform = %s,\n"
                           "     .pauses = %s, .pause_count = %zu}",
                           c_string(task->shape), turn_count(task->context.loops),
                           site_number(unit, task->span, task->name), c_truth(task->is_process),
                           c_truth(made->writes.flow), c_truth(made->writes.modes),
                           made->locals.count > 0 ? format("sizeof(%s)", c_name(unit, task)) : "0",
                           c_name(unit, made->perform), write_array(unit, "gest_site_id", "pauses", pauses),
                           pauses.count));
    }
    write_array_fields(unit, fields, "gest_task", "discrete.tasks", "discrete.task_count", tasks);
    Strings waits = {0};
    EACH (made, unit->code->waits) {
        const Strings guards =
            guard_rows(unit, made->first_guard_family, made->first_guard_family + made->guard_family_count);
        PUSH(waits, format("{%d, .task = %zu, .flows = %s, .reads_resources = %s, .reads_locals = %s, "
                           ".guards = %s, .guard_family_count = %zu,\n"
                           "     .first_room = %zu, .room_count = %zu}",
                           excerpt_site(unit, made->wait->span), made->wait->task->number,
                           c_truth(made->flows), c_truth(made->reads_resources), c_truth(made->reads_locals),
                           write_array(unit, "gest_guard_family", "waiter_guards", guards), guards.count,
                           made->first_room, made->room_count));
    }
    write_array_fields(unit, fields, "gest_wait_place", "discrete.waits", "discrete.wait_count", waits);
}

static void describe_facilities(Unit *unit, Writer *fields, const char *field, Role role) {
    Strings rows = {0};
    EACH (variable, unit->code->system->variables) {
        if (variable->role == role) {
            PUSH(rows, format("{%s, %" PRId64 ", sizeof(%s), .is_ordered = %s}", c_string(variable->shape),
                              element_count(variable), c_type(unit->file, variable->type),
                              c_truth(variable->key_field > 0 || variable->needs_quantiles)));
        }
    }
    if (rows.count > 0) {
        write_line(fields, ".%s = {%s, %zu},", field, write_array(unit, "gest_facility", field, rows),
                   rows.count);
    }
}

static void describe_streams(Unit *unit, Writer *fields) {
    Strings rows = {0};
    EACH (stream, unit->code->system->streams) {
        PUSH(rows, format("{0x%016" PRIX64 "U, %" PRId64 "}", hash_text(stream.key), stream.count));
    }
    write_array_fields(unit, fields, "gest_stream_place", "stream_places", "stream_place_count", rows);
}

static void instantiate_loop(Unit *unit, Writer *fields, const char *loop, const char *parameters,
                             const char *arguments) {
    const char *name = global_name(unit, loop);
    write_open(&unit->routines, "static bool %s(gest_run *run, %s)", name, parameters);
    write_line(&unit->routines, "return gest_%s(run, &%s, %s);", loop, unit->descriptor, arguments);
    write_close(&unit->routines, "\n");
    write_line(fields, ".%s = %s,", loop, name);
}

void describe_behaviour(Unit *unit, Writer *fields) {
    describe_surveys(unit, fields);
    describe_sliding(unit, fields);
    describe_rules(unit, fields);
    describe_tasks(unit, fields);
    describe_facilities(unit, fields, "discrete.queues", ROLE_QUEUE);
    describe_facilities(unit, fields, "discrete.resources", ROLE_RESOURCE);
    describe_facilities(unit, fields, "tallies", ROLE_TALLY);
    describe_streams(unit, fields);
    if (unit->code->repeats_ticks) {
        instantiate_loop(unit, fields, "repeat_ticks", "size_t clock, double horizon", "clock, horizon");
    }
    if (unit->code->repeats_events) {
        instantiate_loop(unit, fields, "repeat_events", "double horizon", "horizon");
    }
}
