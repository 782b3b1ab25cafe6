// Which tables an experiment has, and their columns.
#include "experiment/results.h"

#include "io/names.h"

#include <stdlib.h>
#include <string.h>

bool gest_table_applies(const gest_session *session, gest_table_kind table) {
    const gest_model *model = session->model;
    switch (table) {
    case GEST_MEASURES:
    case GEST_SUMMARY:
        return model->measures.column_count > 0;
    case GEST_COMPARISON:
        return model->compared.column_count > 0;
    case GEST_SENSITIVITY:
        return model->study.sensitivity_count > 0;
    case GEST_FIT:
        return model->study.unknown_count > 0;
    default:
        return true;
    }
}

gest_table_kind gest_choose_table(const gest_session *session) {
    static const gest_table_kind preferred[] = {GEST_FIT, GEST_SENSITIVITY, GEST_SUMMARY, GEST_MEASURES,
                                                GEST_COMPARISON};
    static const char *const statements[GEST_TABLE_COUNT] = {
        [GEST_MEASURES] = "measure",        [GEST_SUMMARY] = "measure", [GEST_COMPARISON] = "compare",
        [GEST_SENSITIVITY] = "sensitivity", [GEST_FIT] = "fit",
    };
    const gest_table_kind asked = session->options->table;
    if (asked != GEST_TABLE_COUNT && !gest_table_applies(session, asked)) {
        gest_complain(session->options->program,
                      "the experiment '%s' has no table '%s', because it has no '%s' line",
                      session->model->name, gest_table_names[asked], statements[asked]);
        return GEST_TABLE_COUNT;
    }
    for (size_t index = 0; asked == GEST_TABLE_COUNT && index < sizeof preferred / sizeof *preferred;
         index++) {
        if (gest_table_applies(session, preferred[index]) &&
            (preferred[index] != GEST_SUMMARY || session->replicates)) {
            return preferred[index];
        }
    }
    return asked != GEST_TABLE_COUNT ? asked : GEST_TRAJECTORY;
}

static bool add_name(gest_outlet *outlet, const char *name) {
    outlet->names[outlet->heading.column_count] = strdup(name);
    return outlet->names[outlet->heading.column_count++] != NULL;
}

static bool add_readout(gest_outlet *outlet, const gest_readout *readout) {
    bool is_added = true;
    for (size_t column = 0; column < readout->column_count; column++) {
        for (size_t element = 0; element < readout->columns[column].count; element++) {
            char name[GEST_NAME_SIZE];
            gest_element_name(name, readout->columns[column].name, element);
            is_added &= add_name(outlet, name);
        }
    }
    return is_added;
}

bool gest_make_heading(const gest_session *session, gest_table_kind table, gest_outlet *outlet) {
    enum { MOST_FIXED = 8 };
    static const char *const fixed[GEST_TABLE_COUNT][MOST_FIXED] = {
        [GEST_TRAJECTORY] = {"time"},
        [GEST_EVENTS] = {"time", "event"},
        [GEST_SUMMARY] = {"measure", "n", "mean", "stddev", "ci_low", "ci_high", "min", "max"},
        [GEST_COMPARISON] = {"variable", "points", "mismatches", "rmse", "max_error"},
        [GEST_SENSITIVITY] = {"measure", "parameter", "derivative", "elasticity"},
        [GEST_FIT] = {"parameter", "estimate", "std_error"},
    };
    const gest_model *model = session->model;
    const gest_readout readout = table == GEST_TRAJECTORY ? model->observed
                                 : table == GEST_MEASURES ? model->measures
                                                          : (gest_readout){0};
    outlet->names =
        calloc(session->key_count + MOST_FIXED + gest_readout_width(&readout), sizeof *outlet->names);
    if (outlet->names == NULL) {
        return false;
    }
    outlet->heading = (gest_heading){
        .names = (const char *const *)outlet->names,
        .swept_count = table < GEST_SENSITIVITY ? model->study.sweep_count : 0,
        .has_replication = session->replicates && table < GEST_SENSITIVITY && table != GEST_SUMMARY,
    };
    bool is_made = true;
    for (size_t index = 0; index < outlet->heading.swept_count; index++) {
        is_made &= add_name(outlet, model->study.sweeps[index].knob.name);
    }
    is_made &= !outlet->heading.has_replication || add_name(outlet, "replication");
    for (size_t index = 0; index < MOST_FIXED && fixed[table][index] != NULL; index++) {
        is_made &= add_name(outlet, fixed[table][index]);
    }
    return add_readout(outlet, &readout) && is_made;
}
