// Instantiates the loops of the vector lanes.
#include "emit/emitter.h"

static const char *write_stepping(Unit *unit) {
    const Code *code = unit->code;
    const Plan *plan = &code->system->plan;
    const char *equations = global_name(unit, "lane_equations");
    Writer *out = &unit->routines;
    write_open(out, "static const gest_lane_equations %s =", equations);
    write_line(out, ".size = %zu,", code->state_count);
    write_line(out, ".scheme = &gest_lanes_%s,", stepper_name(code->nonstiff));
    write_line(out, ".relative_tolerance = %s,", c_real(plan->relative_tolerance));
    write_line(out, ".longest_step = %s,", c_real(plan->longest_step));
    write_routine_field(unit, out, "derivative", code->lane_derivative);
    write_line(out, ".watch_count = %zu,", code->lane_watch_count);
    write_routine_field(unit, out, "sample", code->lane_sample);
    write_routine_field(unit, out, "bounds", code->lane_bounds);
    write_routine_field(unit, out, "bends", code->lane_bends);
    write_close(out, ";\n");
    return format("gest_drive_%slanes(bank, &%s)", code->lane_bounds != NULL ? "guarded_" : "", equations);
}

void describe_lanes(Unit *unit, Writer *fields) {
    const Code *code = unit->code;
    if (code->lane_obstacle != NULL) {
        write_line(fields, ".lanes.reason = %s,", c_string(code->lane_obstacle));
        return;
    }
    const char *loop = code->lane_tick != NULL
                           ? format("gest_tick_lanes(bank, %s)", c_name(unit, code->lane_tick))
                           : write_stepping(unit);
    const char *advance = global_name(unit, "advance_lanes");
    write_open(&unit->routines, "static unsigned %s(gest_bank *bank)", advance);
    write_line(&unit->routines, "return %s;", loop);
    write_close(&unit->routines, "\n");
    write_open(fields, ".lanes =");
    write_line(fields, ".width = GEST_LANES,");
    write_line(fields, ".held_count = %zu,", code->lane_slot_count);
    write_line(fields, ".watch_count = %zu,", code->lane_watch_count);
    write_line(fields, ".stream_count = %zu,", code->lane_stream_count);
    write_routine_field(unit, fields, "load", code->load_lane);
    write_routine_field(unit, fields, "unload", code->unload_lane);
    write_line(fields, ".advance = %s,", advance);
    write_close(fields, ",");
}
