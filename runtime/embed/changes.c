// What is set waits until the run is next needed, so that rules see all of it change at one instant.
#include "embed/parts.h"

static size_t count_slots(const gest_instance *instance, size_t variable) {
    return instance->slots[variable] != NULL ? instance->model->variables[variable].quantity.count : 0;
}

static bool has_value(gest_cell cell) {
    return cell.kind != GEST_CELL_EMPTY;
}

static bool check_given(gest_instance *instance) {
    for (size_t variable = 0; variable < instance->model->variable_count; variable++) {
        const gest_variable *described = &instance->model->variables[variable];
        if (described->lacks_default && count_slots(instance, variable) > 0 &&
            !has_value(instance->slots[variable]->given)) {
            return gest_refuse(instance, described->quantity.site,
                               "'%s' has no default, and has not been set", described->quantity.name);
        }
    }
    return true;
}

static void list_settings(gest_instance *instance) {
    size_t count = 0;
    for (size_t variable = 0; variable < instance->model->variable_count; variable++) {
        for (size_t element = 0; element < count_slots(instance, variable); element++) {
            const gest_cell given = instance->slots[variable][element].given;
            if (has_value(given)) {
                instance->settings[count++] = (gest_setting){variable, element, 1, given};
            }
        }
    }
    gest_run *runs[] = {instance->run, instance->origin};
    for (size_t index = 0; index < sizeof runs / sizeof(gest_run *); index++) {
        runs[index]->setup.settings = instance->settings;
        runs[index]->setup.setting_count = count;
    }
}

static bool prepare_origin(gest_instance *instance) {
    list_settings(instance);
    instance->origin->setup.seed = instance->run->setup.seed;
    return gest_run_prepare(instance->origin) || gest_relay_failure(instance, instance->origin);
}

// The run has taken in what was set.
static void take_stock(gest_instance *instance) {
    for (size_t variable = 0; variable < instance->model->variable_count; variable++) {
        for (size_t element = 0; element < count_slots(instance, variable); element++) {
            gest_slot *slot = &instance->slots[variable][element];
            slot->initial = gest_run_get(instance->origin, variable, element);
            slot->pending.kind = GEST_CELL_EMPTY;
        }
    }
    instance->is_stale = false;
    instance->has_readings = false;
}

static bool start_anew(gest_instance *instance) {
    if (!check_given(instance) || !gest_load_tables(instance) || !prepare_origin(instance)) {
        return false;
    }
    gest_run_start(instance->run);
    take_stock(instance);
    return true;
}

// What was set; or, as in a resumed run, a parameter's initial value if that has become another.
static gest_cell new_value(const gest_instance *instance, size_t variable, size_t element) {
    const gest_slot *slot = &instance->slots[variable][element];
    if (has_value(slot->pending) || !instance->model->variables[variable].is_parameter) {
        return slot->pending;
    }
    const gest_cell initial = gest_run_get(instance->origin, variable, element);
    return gest_cells_differ(initial, slot->initial) ? initial : slot->pending;
}

// Setting what already holds is common in a control loop, and does not disturb the solver.
static void put_changes(gest_instance *instance) {
    gest_run *run = instance->run;
    bool has_changes = false;
    for (size_t variable = 0; variable < instance->model->variable_count; variable++) {
        for (size_t element = 0; element < count_slots(instance, variable); element++) {
            const gest_cell value = new_value(instance, variable, element);
            if (!has_value(value) || !gest_cells_differ(value, gest_run_get(run, variable, element))) {
                continue;
            }
            if (!has_changes && !gest_run_begin_changes(run)) {
                return;
            }
            has_changes = true;
            gest_run_put(run, variable, element, value);
        }
    }
    if (has_changes) {
        gest_run_take_changes(run);
    }
}

static bool change_course(gest_instance *instance) {
    if (!prepare_origin(instance)) {
        return false;
    }
    put_changes(instance);
    take_stock(instance);
    return true;
}

bool gest_settle(gest_instance *instance) {
    if (instance == NULL) {
        return false;
    }
    if (instance->is_stale && !(instance->has_begun ? change_course(instance) : start_anew(instance))) {
        return false;
    }
    return !gest_has_failed(instance->run) || gest_relay_failure(instance, instance->run);
}

bool gest_adopt_settings(gest_instance *instance) {
    const gest_run *run = instance->run;
    for (size_t variable = 0; variable < instance->model->variable_count; variable++) {
        for (size_t element = 0; element < count_slots(instance, variable); element++) {
            instance->slots[variable][element] = (gest_slot){0};
        }
    }
    for (size_t index = 0; index < run->setup.setting_count; index++) {
        const gest_setting *setting = &run->setup.settings[index];
        for (size_t offset = 0; instance->slots[setting->variable] != NULL && offset < setting->count;
             offset++) {
            instance->slots[setting->variable][setting->first + offset].given = setting->value;
        }
    }
    if (!prepare_origin(instance)) {
        return false;
    }
    take_stock(instance);
    return true;
}
