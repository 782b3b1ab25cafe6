// What the parts of an instance share.
#ifndef GEST_EMBED_PARTS_H
#define GEST_EMBED_PARTS_H

#include "data/data.h"
#include "gest/instance.h"
#include "gest/internal/hybrid/run.h"

// What is known of one element of a variable. A cell is empty where there is nothing to know.
typedef struct {
    gest_cell given;   // in place of the default
    gest_cell initial; // what the run would start with, by the values that it has taken in so far
    gest_cell pending; // set since the run last took in changes
} gest_slot;

struct gest_instance {
    const gest_model *model;
    gest_run *run;
    gest_run *origin; // only ever prepared, to learn what follows from the given values
    bool has_begun;   // it has advanced, or been restored; until then a change starts the run anew
    bool is_stale;    // the run has not yet taken in all that was set

    gest_slot **slots; // for each variable; NULL for a constant
    gest_setting *settings;
    gest_table *tables;
    gest_data *table_data;

    gest_cell *readings; // what the model observes
    bool has_readings;
    char error[3 * GEST_MESSAGE_SIZE];
};

// errors.c: both leave a message, and return false.
bool gest_refuse(gest_instance *instance, gest_site_id site, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool gest_relay_failure(gest_instance *instance, const gest_run *run);

// tables.c: reads the data files that have not been read yet.
bool gest_load_tables(gest_instance *instance);

// changes.c
// Brings the run up to date with all that has been set. Returns false if it cannot be, or has failed.
bool gest_settle(gest_instance *instance);
// Takes the given values and the seed from a run that has been restored.
bool gest_adopt_settings(gest_instance *instance);

#endif
