// Describes the groups of unknowns, and the constraints that the run keeps true by projection.
#include "emit/emitter.h"

#include <inttypes.h>

bool is_sparse(const Code *code, const Group *group) {
    return code->has_sundials && group->unknown_count > GEST_LARGEST_DENSE_BLOCK;
}

static const char *constraint_row(Unit *unit, const Constraint *constraint) {
    return format("{%d, %" PRId64 ", .order = %d}",
                  site_number(unit, constraint->span, span_excerpt(constraint->span)),
                  turn_count(constraint->context.loops), constraint->order);
}

static void describe_members(Unit *unit, Writer *fields, const Group *group) {
    Strings unknowns = {0};
    Strings constraints = {0};
    int64_t row_count = 0;
    EACH (unknown, group->unknowns) {
        PUSH(unknowns, format("{%s, %" PRId64 "}", c_string(unknown->shape), element_count(unknown)));
    }
    EACH (constraint, group->constraints) {
        PUSH(constraints, constraint_row(unit, constraint));
        row_count += turn_count(constraint->context.loops);
    }
    write_array_fields(unit, fields, "gest_unknown_array", "unknowns", NULL, unknowns);
    write_array_fields(unit, fields, "gest_constraint", "constraints", NULL, constraints);
    write_line(fields, ".unknown_count = %" PRId64 ",", group->unknown_count);
    write_line(fields, ".given_count = %" PRId64 ",", element_count(group->given));
    write_line(fields, ".row_count = %" PRId64 ",", row_count);
}

static const char *group_row(Unit *unit, const GroupCode *made) {
    static const char *const linearities[] = {
        [GEST_STEADY] = "STEADY", [GEST_LINEAR] = "LINEAR", [GEST_NONLINEAR] = "NONLINEAR"};
    Writer fields = {.depth = 2};
    write_line(&fields, ".linearity = GEST_%s,", linearities[made->group->linearity]);
    describe_members(unit, &fields, made->group);
    write_line(&fields, ".term_count = %zu,", made->term_count);
    write_routine_field(unit, &fields, "find_rows", made->find_rows);
    write_routine_field(unit, &fields, "expand_residuals", made->expand_residuals);
    write_routine_field(unit, &fields, "guess", made->guess);
    if (is_sparse(unit->code, made->group)) {
        write_line(&fields, ".sparse = &gest_klu_factoring,");
    }
    return format("{\n%s    }", text_string(&fields.text));
}

void describe_constraints(Unit *unit, Writer *fields) {
    const Code *code = unit->code;
    if (code->groups.count + code->system->invariants.count == 0) {
        return;
    }
    Strings groups = {0};
    Strings invariants = {0};
    EACH (made, code->groups) {
        PUSH(groups, group_row(unit, made));
    }
    EACH (invariant, code->system->invariants) {
        PUSH(invariants, constraint_row(unit, invariant.constraint));
    }
    write_open(fields, ".implicit =");
    write_line(fields, ".hooks = &gest_implicit_hooks,");
    write_array_fields(unit, fields, "gest_group_code", "groups", "group_count", groups);
    write_routine_field(unit, fields, "solve_groups", code->solve_groups);
    write_routine_field(unit, fields, "expand_groups", code->expand_groups);
    write_array_fields(unit, fields, "gest_constraint", "invariants", "invariant_count", invariants);
    write_routine_field(unit, fields, "find_departures", code->find_departures);
    write_routine_field(unit, fields, "expand_departures", code->expand_departures);
    write_line(fields, ".term_count = %zu,", code->departure_term_count);
    write_close(fields, ",");
}
