// Describes what an experiment sets, reads and varies.
#include "emit/emitter.h"

#include <inttypes.h>
#include <unistd.h>

static const char *c_quantity(Unit *unit, const char *shape, int64_t count, const Type *type, Span span) {
    const char *kind = type == &real_type ? "REAL" : type == &integer_type ? "INTEGER" : "NAME";
    return format("{%s, %" PRId64 ", GEST_CELL_%s, %s, %d}", c_string(shape), count, kind,
                  c_value_names(unit->file, type), site_number(unit, span, shape));
}

static const char *storage_of(Unit *unit, const Variable *variable) {
    if (variable->role == ROLE_CONSTANT) {
        return "GEST_COMPILED_IN, 0";
    }
    if (is_continuous(variable) || variable->role == ROLE_RESOURCE) {
        return format("%s, %zu", is_continuous(variable) ? "GEST_IN_STATE" : "GEST_IN_RESOURCES",
                      unit->code->offsets[variable->number]);
    }
    return format("GEST_IN_DATA, offsetof(%s, %s)", unit->data_type, c_name(unit, variable));
}

static void describe_variables(Unit *unit, Writer *fields) {
    Strings rows = {0};
    EACH (variable, unit->code->settable) {
        PUSH(rows, format("{%s, %s, sizeof(%s), .is_parameter = %s%s}",
                          c_quantity(unit, variable->shape, element_count(variable), variable->type,
                                     variable->span),
                          storage_of(unit, variable), c_type(unit->file, variable->type),
                          c_truth(variable->role == ROLE_PARAMETER || variable->role == ROLE_RESOURCE),
                          variable->lacks_default ? ", .lacks_default = true" : ""));
    }
    write_array_fields(unit, fields, "gest_variable", "variables", "variable_count", rows);
}

static void describe_readout(Unit *unit, Writer *fields, const char *field, Columns columns,
                             const Routine *routine) {
    Strings rows = {0};
    EACH (column, columns) {
        PUSH(rows,
             c_quantity(unit, column->shape, turn_count(column->loops), column->value->type, column->span));
    }
    if (rows.count > 0) {
        write_line(fields, ".%s = {%s, %zu, %s},", field,
                   write_array(unit, "gest_quantity", format("%s_columns", field), rows), rows.count,
                   c_name(unit, routine));
    }
}

static const char *write_reals(Unit *unit, const char *name, Reals reals) {
    Strings rows = {0};
    EACH (real, reals) {
        PUSH(rows, c_real(real));
    }
    return write_array(unit, "double", name, rows);
}

static const char *c_data_source(Unit *unit, DataSource data) {
    if (data.path == NULL) {
        return "{0}";
    }
    const char *folder = move_string(getcwd(NULL, 0));
    const char *absolute =
        data.path[0] == '/' || folder == NULL ? data.path : format("%s/%s", folder, data.path);
    return format("{%s, %s, %s, %s, %s, %d}", c_string(data.path), c_string(absolute),
                  c_string(data.written_path), c_string(data.time_column), c_string(data.value_column),
                  site_number(unit, data.span, data.path));
}

static Strings describe_tables(Unit *unit, Writer *fields) {
    Strings rows = {0};
    Strings sources = {0};
    EACH (table, unit->code->system->tables) {
        const char *name = c_spelling(table->name);
        const char *inputs = write_reals(unit, format("%s_inputs", name), table->inputs);
        PUSH(rows, format("{%zu, %s, %s, .stepwise = %s}", table->inputs.count, inputs,
                          write_reals(unit, format("%s_outputs", name), table->outputs),
                          c_truth(table->is_stepwise)));
        PUSH(sources, c_data_source(unit, table->data));
    }
    write_array_fields(unit, fields, "gest_table", "tables", "table_count", rows);
    return sources;
}

static const char *c_knob(Unit *unit, Knob knob) {
    const size_t variable = settable_number(unit->code->system, knob.variable);
    return format("{%s, %zu, %" PRId64 ", %" PRId64 ", %d}", c_string(knob.name), variable, knob.first,
                  knob.count, site_number(unit, knob.span, knob.name));
}

static void describe_variations(Unit *unit, Writer *fields) {
    static const char *const kinds[] = {[SWEEP_LIST] = "LIST",
                                        [SWEEP_RANGE] = "RANGE",
                                        [SWEEP_LINEAR] = "LINEAR",
                                        [SWEEP_LOGARITHMIC] = "LOGARITHMIC"};
    const Plan *plan = &unit->code->system->plan;
    Strings sweeps = {0};
    Strings sensitivities = {0};
    Strings unknowns = {0};
    EACH (sweep, plan->sweeps) {
        Reals values = {0};
        EACH (value, sweep.values) {
            PUSH(values, cast(&real_type, value)->constant.real);
        }
        PUSH(sweeps, format("{%s, GEST_SWEEP_%s, %" PRId64 ", %s}", c_knob(unit, sweep.knob),
                            kinds[sweep.kind], sweep.count, write_reals(unit, "swept", values)));
    }
    EACH (knob, plan->sensitivities) {
        PUSH(sensitivities, c_knob(unit, knob));
    }
    EACH (unknown, plan->unknowns) {
        PUSH(unknowns,
             format("{%s, %s, %s}", c_knob(unit, unknown.knob), c_real(unknown.low), c_real(unknown.high)));
    }
    write_array_fields(unit, fields, "gest_sweep", "sweeps", "sweep_count", sweeps);
    write_array_fields(unit, fields, "gest_knob", "sensitivities", "sensitivity_count", sensitivities);
    write_array_fields(unit, fields, "gest_unknown", "unknowns", "unknown_count", unknowns);
    if (unknowns.count > 0) {
        write_line(fields, ".fit = gest_fit,");
    }
}

static void describe_study(Unit *unit, Writer *fields, Strings table_sources) {
    const Plan *plan = &unit->code->system->plan;
    Strings comparisons = {0};
    EACH (comparison, plan->comparisons) {
        PUSH(comparisons,
             format("{%s, %s, %zu, %s, %s}", c_data_source(unit, comparison.data),
                    write_reals(unit, "sequence", comparison.sequence), comparison.sequence.count,
                    c_real(comparison.period), c_real(comparison.tolerance)));
    }
    write_open(fields, ".study =");
    describe_variations(unit, fields);
    write_line(fields, ".replications = %" PRId64 ",", plan->replications);
    write_line(fields, ".seed = %" PRId64 ",", plan->seed);
    write_array_fields(unit, fields, "gest_comparison", "comparisons", NULL, comparisons);
    write_array_fields(unit, fields, "gest_data_source", "table_sources", NULL, table_sources);
    write_line(fields, ".has_observe = %s,", c_truth(plan->has_observe));
    write_line(fields, ".sources = %s,", unit->file->sources);
    write_line(fields, ".source_count = %zu,", unit->file->program->sources.count);
    write_close(fields, ",");
}

void describe_experiment(Unit *unit, Writer *fields) {
    const Code *code = unit->code;
    const Plan *plan = &code->system->plan;
    describe_variables(unit, fields);
    const Strings table_sources = describe_tables(unit, fields);
    write_routine_field(unit, fields, "initialise", code->initialise);
    write_routine_field(unit, fields, "open", code->open);
    write_line(fields, ".run_site = %d,", site_number(unit, plan->run_span, "run"));
    write_routine_field(unit, fields, "plan", code->plan);
    write_routine_field(unit, fields, "is_over", code->is_over);
    write_line(fields, ".can_stop = %s,", c_truth(code->system->has_stop || code->is_over != NULL));
    write_routine_field(unit, fields, "accumulate", code->accumulate);
    write_routine_field(unit, fields, "reset_statistics", code->reset_statistics);
    describe_readout(unit, fields, "observed", plan->observed, code->observe);
    write_line(fields, ".observation_clock_count = %zu,", code->observation_clock_count);
    write_line(fields, ".observes_steps = %s,", c_truth(plan->observes_steps));
    write_line(fields, ".observes_events = %s,", c_truth(plan->observes_events));
    describe_readout(unit, fields, "measures", plan->measures, code->measure);
    describe_readout(unit, fields, "expected", plan->expected, code->expect);
    describe_readout(unit, fields, "compared", plan->compared, code->compare);
    describe_study(unit, fields, table_sources);
}
