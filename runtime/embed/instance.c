// The life of an instance: its making, its advance through time, and its saving.
#include "embed/parts.h"

#include "checkpoint/checkpoint.h"

#include <stdlib.h>

static gest_run *create_run(const gest_instance *instance) {
    gest_run *run = gest_run_create(instance->model);
    if (run != NULL) {
        run->setup.tables = instance->tables;
        run->setup.is_steered = true;
    }
    return run;
}

static bool allocate_slots(gest_instance *instance) {
    const gest_model *model = instance->model;
    size_t slot_count = 0;
    instance->slots = calloc(model->variable_count + 1, sizeof(gest_slot *));
    for (size_t variable = 0; instance->slots != NULL && variable < model->variable_count; variable++) {
        const gest_variable *described = &model->variables[variable];
        if (described->storage == GEST_COMPILED_IN) {
            continue;
        }
        instance->slots[variable] = calloc(described->quantity.count + 1, sizeof(gest_slot));
        if (instance->slots[variable] == NULL) {
            return false;
        }
        slot_count += described->quantity.count;
    }
    instance->settings = calloc(slot_count + 1, sizeof *instance->settings);
    return instance->slots != NULL && instance->settings != NULL;
}

gest_instance *gest_instance_create(const gest_model *model) {
    gest_instance *instance = calloc(1, sizeof *instance);
    if (instance == NULL) {
        return NULL;
    }
    instance->model = model;
    instance->is_stale = true;
    instance->tables = calloc(model->table_count + 1, sizeof *instance->tables);
    instance->table_data = calloc(model->table_count + 1, sizeof *instance->table_data);
    instance->readings = calloc(gest_readout_width(&model->observed) + 1, sizeof *instance->readings);
    instance->run = create_run(instance);
    instance->origin = create_run(instance);
    if (instance->tables == NULL || instance->table_data == NULL || instance->readings == NULL ||
        instance->run == NULL || instance->origin == NULL || !allocate_slots(instance)) {
        gest_instance_destroy(instance);
        return NULL;
    }
    return instance;
}

void gest_instance_destroy(gest_instance *instance) {
    if (instance == NULL) {
        return;
    }
    gest_run_destroy(instance->run);
    gest_run_destroy(instance->origin);
    for (size_t index = 0; instance->slots != NULL && index < instance->model->variable_count; index++) {
        free(instance->slots[index]);
    }
    for (size_t index = 0; instance->table_data != NULL && index < instance->model->table_count; index++) {
        gest_data_free(&instance->table_data[index]);
    }
    free(instance->slots);
    free(instance->settings);
    free(instance->tables);
    free(instance->table_data);
    free(instance->readings);
    free(instance);
}

bool gest_instance_seed(gest_instance *instance, uint64_t seed) {
    if (instance == NULL) {
        return false;
    }
    if (instance->has_begun) {
        return gest_refuse(instance, GEST_NO_SITE, "the seed can be chosen only before the first advance");
    }
    instance->run->setup.seed = seed;
    instance->is_stale = true;
    return true;
}

// Setting does not move the time, but where the run starts may depend on it.
double gest_instance_time(gest_instance *instance) {
    return instance != NULL && (instance->has_begun || gest_settle(instance)) ? instance->run->time : NAN;
}

bool gest_instance_has_ended(gest_instance *instance) {
    return gest_settle(instance) && instance->run->course.is_finished;
}

bool gest_instance_advance(gest_instance *instance, double time) {
    if (!gest_settle(instance)) {
        return false;
    }
    gest_run *run = instance->run;
    if (!isfinite(time) || time < run->time - gest_slack(run->time)) {
        return gest_refuse(instance, GEST_NO_SITE, "cannot advance from time %.10g to %.10g", run->time,
                           time);
    }
    instance->has_begun = true;
    instance->has_readings = false;
    if (!gest_run_advance(run, time)) {
        return gest_relay_failure(instance, run);
    }
    return run->time >= time - gest_slack(time) ||
           gest_refuse(instance, GEST_NO_SITE, "the run ended at time %.10g, before %.10g", run->time, time);
}

// A file that cannot be written is no fault of the run's, which can go on.
bool gest_instance_save(gest_instance *instance, const char *path) {
    if (!gest_settle(instance)) {
        return false;
    }
    if (!gest_run_save(instance->run, path, (gest_luggage){0})) {
        gest_relay_failure(instance, instance->run);
        gest_clear_failure(&instance->run->context);
        return false;
    }
    return true;
}

static bool resume(gest_instance *instance, gest_run *run, const char *path) {
    char reason[GEST_MESSAGE_SIZE];
    gest_checkpoint *checkpoint = gest_checkpoint_read(path, instance->model, reason);
    const bool is_resumed = checkpoint != NULL && gest_run_resume(run, checkpoint, (gest_luggage){0});
    if (!is_resumed) {
        gest_refuse(instance, GEST_NO_SITE, "cannot restore from '%s': %s", path,
                    checkpoint != NULL ? run->context.failure.message : reason);
    }
    gest_checkpoint_free(checkpoint);
    return is_resumed;
}

// Into a new run, so that a file that is refused leaves the instance as it was.
bool gest_instance_restore(gest_instance *instance, const char *path) {
    if (instance == NULL || !gest_load_tables(instance)) {
        return false;
    }
    gest_run *run = create_run(instance);
    if (run == NULL) {
        return gest_refuse(instance, GEST_NO_SITE, "out of memory");
    }
    if (!resume(instance, run, path)) {
        gest_run_destroy(run);
        return false;
    }
    gest_run_destroy(instance->run);
    instance->run = run;
    instance->has_begun = true;
    return gest_adopt_settings(instance);
}
