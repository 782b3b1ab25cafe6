// Puts a file together: types, then for each experiment its data, its routines and its descriptor.
#include "emit/emitter.h"

#include <inttypes.h>

void write_routine_field(const Unit *unit, Writer *fields, const char *field, const Routine *routine) {
    if (routine != NULL) {
        write_line(fields, ".%s = %s,", field, c_name(unit, routine));
    }
}

const char *write_array(Unit *unit, const char *type, const char *name, Strings rows) {
    if (rows.count == 0) {
        return "NULL";
    }
    name = global_name(unit, c_spelling(name));
    write_list(&unit->routines, format("static const %s %s[] =", type, name), rows, ";\n");
    return name;
}

void write_array_fields(Unit *unit, Writer *fields, const char *type, const char *field,
                        const char *count_field, Strings rows) {
    if (rows.count > 0) {
        write_line(fields, ".%s = %s,", field, write_array(unit, type, field, rows));
    }
    if (rows.count > 0 && count_field != NULL) {
        write_line(fields, ".%s = %zu,", count_field, rows.count);
    }
}

static void write_member(Unit *unit, Writer *out, Map *names, const Variable *variable) {
    address_put(&unit->names, variable, unique_name(names, NULL, c_spelling(variable->name)));
    write_line(out, "%s %s%s;", c_type(unit->file, variable->type), c_name(unit, variable),
               variable->sizes.count > 0 ? format("[%" PRId64 "]", element_count(variable)) : "");
}

static void write_struct(Writer *out, const char *comment, const Writer *members, const char *name) {
    write_line(out, "// %s\ntypedef struct {\n%s} %s;\n", comment,
               members->text.length > 0 ? text_string(&members->text) : "    char nothing;\n", name);
}

static void write_layout(Unit *unit, Writer *out) {
    const Code *code = unit->code;
    Strings places = {0};
    EACH (state, code->states) {
        address_put(&unit->names, state, global_name(unit, c_spelling(format("%s_at", state->name))));
        PUSH(places, format("%s = %zu", c_name(unit, state), code->offsets[state->number]));
    }
    if (places.count > 0) {
        write_list(out, "// Where each continuous state is in the solver's vector.\nenum", places, ";\n");
    }
    Writer members = {.depth = 1};
    Map names = {0};
    EACH (variable, code->system->variables) {
        if ((variable->role == ROLE_PARAMETER || variable->role == ROLE_STATE) && !is_continuous(variable)) {
            write_member(unit, &members, &names, variable);
        }
    }
    write_struct(out, "Parameters and discrete states.", &members, unit->data_type);
}

static void write_frames(Unit *unit, Writer *out) {
    EACH (made, unit->code->tasks) {
        const Task *task = made->task;
        Writer members = {.depth = 1};
        Map names = {0};
        EACH (local, made->locals) {
            write_member(unit, &members, &names, local);
        }
        if (made->locals.count > 0) {
            address_put(&unit->names, task, global_name(unit, c_spelling(format("%s_frame", task->name))));
            write_struct(
                out, task->is_process ? "What a process keeps while it waits." : "The arguments of an event.",
                &members, c_name(unit, task));
        }
    }
}

static void write_descriptor(Unit *unit) {
    const System *system = unit->code->system;
    Writer fields = {.depth = 1};
    write_line(&fields, ".name = %s,", c_string(system->name != NULL ? system->name : system->model_name));
    write_line(&fields, ".model_name = %s,", c_string(system->model_name));
    write_line(&fields, ".identity = 0x%016" PRIX64 "U,", identity_of(unit));
    write_line(&fields, ".layout = 0x%016" PRIX64 "U,", layout_of(unit));
    write_line(&fields, ".data_size = sizeof(%s),", unit->data_type);
    write_line(&fields, ".work_size = sizeof(%s),", unit->work_type);
    describe_dynamics(unit, &fields);
    describe_constraints(unit, &fields);
    describe_lanes(unit, &fields);
    describe_behaviour(unit, &fields);
    describe_experiment(unit, &fields);
    const char *sites = global_name(unit, "sites");
    write_line(&unit->routines,
               "// The places that a message may name.\nstatic const gest_site %s[] = {\n%s};\n", sites,
               text_string(&unit->sites.text));
    write_line(&unit->routines, "static const gest_model %s = {\n%s    .sites = %s,\n};\n", unit->descriptor,
               text_string(&fields.text), sites);
}

static const char *write_unit(File *file, const Code *code, Writer *out) {
    const System *system = code->system;
    const char *title = system->name != NULL ? system->name : system->model_name;
    Unit unit = {.file = file,
                 .code = code,
                 .prefix = format("%s_", c_spelling(title)),
                 .work.depth = 1,
                 .sites.depth = 1};
    unit.prefix =
        strncmp(unit.prefix, "gest_", strlen("gest_")) == 0 ? format("my_%s", unit.prefix) : unit.prefix;
    unit.descriptor = global_name(&unit, "model");
    unit.data_type = global_name(&unit, "data");
    unit.work_type = global_name(&unit, "work");
    write_line(out, "// ---- %s on %s ----\n\nstatic const gest_model %s;\n", c_comment(title),
               c_comment(system->model_name), unit.descriptor);
    write_layout(&unit, out);
    write_frames(&unit, out);
    EACH (routine, code->routines) {
        address_put(&unit.names, routine, global_name(&unit, c_spelling(format("x%s", routine->name)) + 1));
    }
    EACH (routine, code->routines) {
        write_routine(&unit, routine);
    }
    write_descriptor(&unit);
    write_struct(out, "Scratch: arrays that are worked out anew each time they are read.", &unit.work,
                 unit.work_type);
    text_add(&out->text, text_string(&unit.constants.text));
    text_add(&out->text, text_string(&unit.routines.text));
    return unit.descriptor;
}

// They are kept for the report, which shows what is needed to reproduce a result.
static void write_sources(const File *file, Writer *out) {
    write_open(out, "static const gest_source %s[%zu] =", file->sources, file->program->sources.count);
    EACH (source, file->program->sources) {
        write_line(out, "{%s,", c_string(source->path));
        for (const char *line = source->text; *line != '\0';) {
            const size_t length = strcspn(line, "\n") + (strchr(line, '\n') != NULL);
            write_line(out, " %s", c_string(substring(line, length)));
            line += length;
        }
        write_line(out, " \"\"},");
    }
    write_close(out, ";");
}

// A library has only one model.
static void write_entry(Writer *out, Strings descriptors, Entry entry) {
    Strings addresses = {0};
    EACH (descriptor, descriptors) {
        PUSH(addresses, format("&%s", descriptor));
    }
    if (entry == ENTRY_LIBRARY) {
        write_line(out, "const gest_model *const gest_embedded_model = %s;\n", join(addresses, ", "));
        return;
    }
    write_open(out, "int main(int argument_count, char **arguments)");
    write_line(out, "static const gest_model *const models[] = {%s};", join(addresses, ", "));
    write_line(out, "return %s(argument_count, arguments, models, %zu);",
               entry == ENTRY_MPI_MAIN ? "gest_mpi_main" : "gest_main", addresses.count);
    write_close(out, "\n");
}

static void write_includes(Writer *out, Codes codes) {
    write_line(out, "#include <gest/internal/hybrid/generated.h>");
    bool is_used[STEPPER_COUNT] = {false};
    bool steps_in_lanes = false;
    bool ticks_in_lanes = false;
    EACH (code, codes) {
        is_used[code->nonstiff] = true;
        is_used[code->stiff] = true;
        steps_in_lanes |= code->lane_derivative != NULL;
        ticks_in_lanes |= code->lane_tick != NULL;
    }
    for (Stepper stepper = 0; stepper < STEPPER_COUNT; stepper++) {
        if (is_used[stepper] && stepper != STEPPER_NONE) {
            write_line(out, "#include <gest/internal/ode/%s.h>", stepper_name(stepper));
        }
    }
    write_line(out, "%s%s", steps_in_lanes ? "#include <gest/internal/lanes/drive.h>\n" : "",
               ticks_in_lanes ? "#include <gest/internal/lanes/ticks.h>\n" : "");
}

Emitted emit_file(const Program *program, Codes codes, Entry entry) {
    File file = {.program = program};
    Emitted emitted = {0};
    Writer units = {0};
    Strings descriptors = {0};
    file.sources = unique_name(&file.global_names, NULL, "source_files");
    EACH (code, codes) {
        PUSH(descriptors, write_unit(&file, code, &units));
        emitted.needs.sundials |= code->stiff == STEPPER_BDF;
        EACH (group, code->system->groups) {
            emitted.needs.sundials |= is_sparse(code, group);
        }
        emitted.needs.cminpack |= code->system->plan.unknowns.count > 0;
        emitted.is_large |= code->is_large;
        emitted.has_lanes |= code->lane_obstacle == NULL;
    }
    Writer out = {0};
    write_line(&out, "// Generated by gest %s from %s.", PACKAGE_VERSION, c_comment(program->source->path));
    write_includes(&out, codes);
    write_line(&out, "static const gest_source %s[%zu];\n", file.sources, program->sources.count);
    text_add(&out.text, text_string(&file.types.text));
    text_add(&out.text, text_string(&units.text));
    write_entry(&out, descriptors, entry);
    write_sources(&file, &out);
    emitted.text = text_string(&out.text);
    return emitted;
}
