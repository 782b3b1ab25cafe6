// Setting and reading: between the caller's plain C values and cells.
#include "embed/parts.h"

#include "io/names.h"

#include <string.h>

static gest_cell load(gest_cell_kind kind, const void *values, size_t size, size_t element) {
    gest_cell cell = {.kind = kind};
    if (kind == GEST_CELL_REAL) {
        cell.real = ((const double *)values)[element];
    } else if (size == sizeof(bool)) {
        cell.integer = ((const bool *)values)[element];
    } else if (size == sizeof(int)) {
        int place = 0;
        memcpy(&place, (const char *)values + element * size, size);
        cell.integer = place;
    } else {
        cell.integer = ((const int64_t *)values)[element];
    }
    return cell;
}

static void store(gest_cell cell, void *values, size_t size, size_t element) {
    if (cell.kind == GEST_CELL_REAL) {
        ((double *)values)[element] = cell.real;
    } else if (size == sizeof(bool)) {
        ((bool *)values)[element] = cell.integer != 0;
    } else if (size == sizeof(int)) {
        memcpy((char *)values + element * size, &(int){(int)cell.integer}, size);
    } else {
        ((int64_t *)values)[element] = cell.integer;
    }
}

static bool refuse_element(gest_instance *instance, const gest_quantity *quantity, size_t element,
                           const char *complaint) {
    char name[GEST_NAME_SIZE];
    gest_element_name(name, quantity->name, element);
    return gest_refuse(instance, quantity->site, "'%s' %s", name, complaint);
}

// NULL if there is nothing wrong with the value.
static const char *fault_of(const gest_variable *variable, gest_cell value) {
    if (value.kind == GEST_CELL_REAL && !isfinite(value.real)) {
        return "must be set to a finite number";
    }
    if (value.kind == GEST_CELL_NAME && !gest_is_enumerated(&variable->quantity, value.integer)) {
        return "must be set to one of the values of its enumeration";
    }
    return variable->storage == GEST_IN_RESOURCES && value.integer < 0 ? "cannot have a negative capacity"
                                                                       : NULL;
}

static bool is_open_to_change(gest_instance *instance) {
    const gest_run *run = instance->run;
    if (instance->has_begun && gest_has_failed(run)) {
        return gest_relay_failure(instance, run);
    }
    return !instance->has_begun || !run->course.is_finished ||
           gest_refuse(instance, GEST_NO_SITE, "nothing can be set, since the run ended at time %.10g",
                       run->time);
}

bool gest_instance_set(gest_instance *instance, size_t variable, const void *values, size_t size) {
    if (instance == NULL || !is_open_to_change(instance)) {
        return false;
    }
    const gest_variable *described = &instance->model->variables[variable];
    const gest_quantity *quantity = &described->quantity;
    for (size_t element = 0; element < quantity->count; element++) {
        const char *fault = fault_of(described, load(quantity->kind, values, size, element));
        if (fault != NULL) {
            return refuse_element(instance, quantity, element, fault);
        }
    }
    for (size_t element = 0; element < quantity->count; element++) {
        gest_slot *slot = &instance->slots[variable][element];
        slot->pending = load(quantity->kind, values, size, element);
        // A state that is set on the way has still started where it did.
        if (described->is_parameter || !instance->has_begun) {
            slot->given = slot->pending;
        }
    }
    instance->is_stale = true;
    return true;
}

bool gest_instance_get(gest_instance *instance, size_t variable, void *values, size_t size) {
    if (!gest_settle(instance)) {
        return false;
    }
    for (size_t element = 0; element < instance->model->variables[variable].quantity.count; element++) {
        store(gest_run_get(instance->run, variable, element), values, size, element);
    }
    return true;
}

// Reading changes nothing, so an output that cannot be worked out does not end the run.
static bool take_readings(gest_instance *instance) {
    gest_run *run = instance->run;
    if (!instance->has_readings && !gest_run_read(run, &instance->model->observed, instance->readings)) {
        gest_relay_failure(instance, run);
        gest_clear_failure(&run->context);
        return false;
    }
    instance->has_readings = true;
    return true;
}

bool gest_instance_read(gest_instance *instance, size_t column, void *values, size_t size) {
    if (!gest_settle(instance) || !take_readings(instance)) {
        return false;
    }
    const gest_quantity *columns = instance->model->observed.columns;
    const gest_cell *cells = instance->readings + gest_readout_width(&(gest_readout){columns, column, NULL});
    bool is_whole = true;
    for (size_t element = 0; element < columns[column].count; element++) {
        if (cells[element].kind != GEST_CELL_EMPTY) {
            store(cells[element], values, size, element);
        } else if (is_whole) {
            is_whole = refuse_element(instance, &columns[column], element,
                                      "has no value now, since its submodel is not active");
        }
    }
    return is_whole;
}
