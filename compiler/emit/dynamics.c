// Instantiates the steppers with the model's equations, and describes the continuous states.
#include "emit/emitter.h"

#include <inttypes.h>

const char *stepper_name(Stepper stepper) {
    static const char *const names[] = {
        [STEPPER_DOPRI5] = "dopri5", [STEPPER_DOP853] = "dop853",   [STEPPER_RK4] = "rk4",
        [STEPPER_EULER] = "euler",   [STEPPER_RODAS5P] = "rodas5p", [STEPPER_BDF] = "bdf",
    };
    return names[stepper];
}

static bool is_instantiated(const Code *code, Stepper stepper) {
    return stepper != STEPPER_NONE && stepper != STEPPER_BDF &&
           (stepper != STEPPER_RODAS5P || code->nonstiff == STEPPER_NONE);
}

static void describe_stepper(Unit *unit, Writer *fields, const char *field, Stepper stepper,
                             const char *equations) {
    if (stepper == STEPPER_NONE) {
        return;
    }
    const char *method = stepper_name(stepper);
    const char *advance = stepper == STEPPER_BDF ? "gest_bdf_advance" : "gest_rodas5p_ready_made";
    if (is_instantiated(unit->code, stepper)) {
        advance = global_name(unit, format("advance_by_%s", method));
        write_open(&unit->routines, "static gest_progress %s(gest_solver *solver)", advance);
        write_line(&unit->routines, "return gest_%s_advance(solver, &%s);", method, equations);
        write_close(&unit->routines, "\n");
    }
    write_line(fields, ".%s = {&gest_%s, %s},", field, method, advance);
}

static void describe_states(Unit *unit, Writer *fields) {
    Strings rows = {0};
    EACH (state, unit->code->states) {
        const int equation = has_one_equation(state)
                                 ? site_number(unit, state->derivatives.items[0]->span, state->shape)
                                 : GEST_NO_SITE;
        PUSH(rows, format("{%s, %" PRId64 ", %d}", c_string(state->shape), element_count(state), equation));
    }
    write_array_fields(unit, fields, "gest_state", "states", "state_count", rows);
}

void describe_dynamics(Unit *unit, Writer *fields) {
    const Code *code = unit->code;
    const Plan *plan = &code->system->plan;
    write_open(fields, ".dynamics =");
    write_line(fields, ".relative_tolerance = %s,", c_real(plan->relative_tolerance));
    write_line(fields, ".absolute_tolerance = %s,", c_real(plan->absolute_tolerance));
    write_routine_field(unit, fields, "bounds", code->bound_guards);
    if (code->state_count > 0) {
        const char *equations = global_name(unit, "equations");
        if (is_instantiated(code, code->nonstiff) || is_instantiated(code, code->stiff)) {
            write_line(&unit->routines, "static const gest_equations %s = {%zu, %s, %s, %s, %s, %s};\n",
                       equations, code->state_count, c_truth(code->packs), c_name(unit, code->derivative),
                       c_name(unit, code->bound_guards), c_name(unit, code->bound_bends),
                       c_truth(code->has_costly_bends));
        }
        write_line(fields, ".size = %zu,", code->state_count);
        describe_states(unit, fields);
        write_line(fields, ".packs = %s,", c_truth(code->packs));
        write_line(fields, ".has_magnifier = %s,", c_truth(code->has_magnifier));
        write_line(fields, ".term_count = %zu,", code->term_count);
        write_routine_field(unit, fields, "derivative", code->derivative);
        write_routine_field(unit, fields, "jacobian", code->jacobian);
        write_routine_field(unit, fields, "list_equations", code->list_equations);
        write_routine_field(unit, fields, "check_terms", code->check_terms);
        write_routine_field(unit, fields, "bends", code->bound_bends);
        write_routine_field(unit, fields, "expand_rates", code->expand_rates);
        if (code->find_departures != NULL) {
            write_line(fields, ".project = gest_keep_constraints,");
        }
        describe_stepper(unit, fields, "nonstiff", code->nonstiff, equations);
        describe_stepper(unit, fields, "stiff", code->stiff, equations);
        write_line(fields, ".fixed_step = %s,", c_real(plan->fixed_step));
        write_line(fields, ".longest_step = %s,", c_real(plan->longest_step));
    }
    write_close(fields, ",");
}
