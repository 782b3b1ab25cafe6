// The routines that read results out of a run.
#include "routines/routines.h"

#include "system/nesting.h"

static Routine *make_readout(Code *code, const char *name, Columns columns, Statements preparation) {
    Statements cells = {0};
    size_t first = 0;
    EACH (column, columns) {
        Expression *place = turn_from(first, column->loops);
        const Intrinsic put = column->value->type == &real_type ? CALL_PUT_REAL : CALL_PUT_WHOLE;
        add_in_context(&cells, column->loops, column->presence,
                       STATEMENTS(call_statement(put, OPERANDS(place, column->value))));
        first += (size_t)turn_count(column->loops);
    }
    Statements body = {0};
    add_statements(&body, columns.count > 0 ? preparation : (Statements){0});
    add_statements(&body, supply_once(code->terms, cells));
    return add_routine(code, name, SIGNATURE_READOUT, HEAT_COLD, body);
}

void make_readouts(Code *code) {
    const Plan *plan = &code->system->plan;
    code->observe = make_readout(code, "observe", plan->observed, (Statements){0});
    code->compare = make_readout(code, "compare", plan->compared, (Statements){0});
    code->measure = make_readout(code, "measure", plan->measures, code->statistic_results);
    code->expect = make_readout(code, "expect", plan->expected, code->statistic_results);
    if (code->until != NULL) {
        const Statements test = STATEMENTS(at_span(return_statement(code->until), plan->run_span));
        code->is_over =
            add_routine(code, "is_over", SIGNATURE_TEST, HEAT_HOT, supply_once(code->terms, test));
    }
}
