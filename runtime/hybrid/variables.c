#include "hybrid/variables.h"

#include "discrete/kernel.h"
#include "gest/internal/hybrid/generated.h"
#include "hybrid/firing.h"
#include "hybrid/instant.h"
#include "hybrid/rules.h"

#include <stdlib.h>
#include <string.h>

void gest_variables_create(gest_run *run) {
    run->state = gest_allocate(&run->context, run->model->dynamics.size, sizeof *run->state);
    run->data = gest_allocate(&run->context, 1, run->model->data_size);
    run->work = gest_allocate(&run->context, 1, run->model->work_size);
}

// A library gives one setting for each element of an array.
static bool has_many_sorted_settings(const gest_setup *setup) {
    enum { FEW = 8 };
    bool are_sorted = setup->setting_count > FEW;
    for (size_t index = 1; are_sorted && index < setup->setting_count; index++) {
        const gest_setting *before = &setup->settings[index - 1];
        const gest_setting *after = &setup->settings[index];
        are_sorted = before->variable < after->variable ||
                     (before->variable == after->variable && before->first + before->count <= after->first);
    }
    return are_sorted;
}

void gest_initialise_variables(gest_run *run) {
    memset(run->data, 0, run->model->data_size);
    run->has_sorted_settings = has_many_sorted_settings(&run->setup);
    run->model->initialise(run);
}

static int compare_places(const void *sought, const void *candidate) {
    const gest_setting *place = sought;
    const gest_setting *setting = candidate;
    if (place->variable != setting->variable) {
        return place->variable < setting->variable ? -1 : 1;
    }
    return place->first < setting->first ? -1 : place->first - setting->first >= setting->count;
}

// The last setting wins.
static const gest_cell *find_setting(const gest_run *run, size_t variable, size_t element) {
    if (run->has_sorted_settings) {
        const gest_setting place = {.variable = variable, .first = element};
        const gest_setting *found =
            bsearch(&place, run->setup.settings, run->setup.setting_count, sizeof place, compare_places);
        return found != NULL ? &found->value : NULL;
    }
    for (size_t index = run->setup.setting_count; index-- > 0;) {
        const gest_setting *setting = &run->setup.settings[index];
        if (setting->variable == variable && element - setting->first < setting->count) {
            return &setting->value;
        }
    }
    return NULL;
}

bool gest_is_given(const gest_run *run, size_t variable, size_t element) {
    return find_setting(run, variable, element) != NULL;
}

double gest_initial_real(gest_run *run, size_t variable, size_t element, double fallback) {
    const gest_variable *described = &run->model->variables[variable];
    const gest_cell *given = find_setting(run, variable, element);
    const double value = given != NULL ? given->real : fallback;
    if (isnan(value) || (isinf(value) && described->storage == GEST_IN_STATE)) {
        gest_fail_value(&run->context, value, element, described->quantity.site);
    }
    return value;
}

int64_t gest_initial_whole(gest_run *run, size_t variable, size_t element, int64_t fallback) {
    const gest_cell *given = find_setting(run, variable, element);
    return given != NULL ? given->integer : fallback;
}

static void *address_of(const gest_run *run, const gest_variable *variable, size_t element) {
    switch (variable->storage) {
    case GEST_IN_STATE:
        return &run->state[variable->offset + element];
    case GEST_IN_RESOURCES:
        return &run->kernel.resources[variable->offset + element].capacity;
    default:
        return (unsigned char *)run->data + variable->offset + element * variable->element_size;
    }
}

gest_cell gest_run_get(const gest_run *run, size_t variable, size_t element) {
    const gest_variable *described = &run->model->variables[variable];
    const void *address = address_of(run, described, element);
    gest_cell cell = {.kind = described->quantity.kind};
    if (cell.kind == GEST_CELL_REAL) {
        cell.real = *(const double *)address;
        return cell;
    }
    cell.integer = described->element_size == sizeof(bool)  ? *(const bool *)address
                   : described->element_size == sizeof(int) ? *(const int *)address
                                                            : *(const int64_t *)address;
    cell.name = cell.kind == GEST_CELL_NAME ? described->quantity.values[cell.integer] : NULL;
    return cell;
}

void gest_run_put(gest_run *run, size_t variable, size_t element, gest_cell value) {
    const gest_variable *described = &run->model->variables[variable];
    void *address = address_of(run, described, element);
    if (described->quantity.kind == GEST_CELL_REAL) {
        *(double *)address = value.real;
    } else if (described->element_size == sizeof(bool)) {
        *(bool *)address = value.integer != 0;
    } else if (described->element_size == sizeof(int)) {
        *(int *)address = (int)value.integer;
    } else {
        *(int64_t *)address = value.integer;
    }
}

static void close_past(gest_run *run, GEST_UNUSED void *nothing) {
    gest_open_instant(run, GEST_FROM_OUTSIDE);
    gest_enter_instant(run);
}

bool gest_run_begin_changes(gest_run *run) {
    return gest_run_attempt(run, close_past, NULL);
}

static void take_changes(gest_run *run, GEST_UNUSED void *nothing) {
    for (size_t wait = 0; wait < run->model->discrete.wait_count; wait++) {
        gest_touch(&run->kernel, wait);
    }
    gest_touch_all_rules(&run->rules, run->model);
    gest_serve_all(&run->kernel);
    if (run->model->set_clocks != NULL) {
        run->model->set_clocks(run);
    }
    gest_note_writes(run, (gest_writes){.flow = true, .modes = true});
    gest_react(run);
}

bool gest_run_take_changes(gest_run *run) {
    return gest_run_attempt(run, take_changes, NULL);
}
