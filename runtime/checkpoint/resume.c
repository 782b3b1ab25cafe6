#include "checkpoint/resume.h"

#include "hybrid/instant.h"
#include "hybrid/observe.h"
#include "hybrid/timetable.h"

static void transfer_value(gest_archive *archive, gest_cell *cell) {
    gest_transfer(archive, cell->kind == GEST_CELL_REAL ? (void *)&cell->real : (void *)&cell->integer,
                  sizeof cell->real);
}

static gest_setting transfer_setting(gest_archive *archive, gest_setting setting) {
    const gest_model *model = archive->run->model;
    setting.variable = (size_t)gest_transfer_below(archive, setting.variable, model->variable_count);
    const gest_quantity *quantity = &model->variables[setting.variable].quantity;
    setting.first = (size_t)gest_transfer_below(archive, setting.first, quantity->count);
    setting.count = (size_t)gest_transfer_below(archive, setting.count, quantity->count - setting.first + 1);
    setting.value.kind = quantity->kind;
    transfer_value(archive, &setting.value);
    gest_insist(archive,
                quantity->kind != GEST_CELL_NAME || gest_is_enumerated(quantity, setting.value.integer));
    return setting;
}

static void make_origin(gest_run *run, gest_journey *journey) {
    gest_run *origin = gest_run_create(run->model);
    journey->origin = origin;
    if (origin == NULL) {
        gest_fail_memory(&run->context);
    }
    origin->setup = run->setup;
    origin->setup.carried_settings = NULL;
    if (!gest_run_prepare(origin)) {
        gest_fail(&run->context, origin->context.failure.site, "%s", origin->context.failure.message);
    }
}

static void change(gest_run *run, gest_journey *journey, size_t variable, size_t element, gest_cell value) {
    if (!journey->has_changes) {
        gest_open_instant(run, GEST_FROM_OUTSIDE);
        gest_enter_instant(run);
        journey->has_changes = true;
    }
    gest_run_put(run, variable, element, value);
}

static void transfer_initial_parameters(gest_run *run, gest_journey *journey) {
    make_origin(run, journey);
    for (size_t variable = 0; variable < run->model->variable_count; variable++) {
        const gest_variable *described = &run->model->variables[variable];
        for (size_t element = 0; described->is_parameter && element < described->quantity.count; element++) {
            const gest_cell initial = gest_run_get(journey->origin, variable, element);
            gest_cell saved = initial;
            transfer_value(&journey->archive, &saved);
            if (gest_cells_differ(initial, saved)) {
                change(run, journey, variable, element, initial);
            }
        }
    }
}

// The luggage may be of another size than it was, and is then left as it is.
static void transfer_luggage(gest_journey *journey) {
    gest_archive *archive = &journey->archive;
    const size_t size = gest_transfer_count(archive, journey->luggage.size, 1);
    if (size == journey->luggage.size) {
        gest_transfer(archive, journey->luggage.bytes, size);
    } else {
        gest_insist(archive, size <= (size_t)(archive->end - archive->unread));
        archive->unread += size;
    }
}

void gest_pack_run(gest_run *run, gest_journey *journey) {
    gest_transfer_count(&journey->archive, run->setup.setting_count, 1);
    for (size_t index = 0; index < run->setup.setting_count; index++) {
        transfer_setting(&journey->archive, run->setup.settings[index]);
    }
    transfer_luggage(journey);
    gest_transfer_run(&journey->archive);
    transfer_initial_parameters(run, journey);
}

// Whether the latest saved setting of the same elements already says this.
static bool repeats(const gest_setting *saved, size_t count, const gest_setting *setting) {
    while (count-- > 0) {
        if (saved[count].variable == setting->variable && saved[count].first == setting->first &&
            saved[count].count == setting->count) {
            return !gest_cells_differ(saved[count].value, setting->value);
        }
    }
    return false;
}

static void carry_settings(gest_run *run, void *argument) {
    gest_journey *journey = argument;
    const size_t saved_count = gest_transfer_count(&journey->archive, 0, 4 * sizeof(uint64_t));
    gest_setting *all = gest_allocate(&run->context, saved_count + run->setup.setting_count, sizeof *all);
    gest_setting *earlier = run->setup.carried_settings;
    size_t count = saved_count;
    run->setup.carried_settings = all;
    gest_free(earlier);
    for (size_t index = 0; index < saved_count; index++) {
        all[index] = transfer_setting(&journey->archive, (gest_setting){0});
    }
    for (size_t index = 0; index < run->setup.setting_count; index++) {
        all[count] = run->setup.settings[index];
        count += !repeats(all, saved_count, &run->setup.settings[index]);
    }
    run->setup.settings = all;
    run->setup.setting_count = count;
    journey->saved_settings = saved_count;
}

// Works out again all that the file leaves out.
static void wake_up(gest_run *run) {
    run->span.end = run->setup.end_override == -INFINITY ? run->time : run->span.end;
    if (run->span.end < run->time) {
        gest_advise(&run->context, "give a later end with --to");
        gest_fail(&run->context, run->model->run_site,
                  "the run was saved at time " GEST_TIME_FORMAT
                  ", which is after its end at " GEST_TIME_FORMAT,
                  run->time, run->span.end);
    }
    for (size_t index = 0; index < run->guards.count; index++) {
        run->rules.may_rebound |= run->guards.items[index].direction != 0;
    }
    run->rules.last_push = run->time;
    gest_open_instant(run, GEST_PLANNED);
    run->instant.is_past_transitions = true;
    gest_freeze(run);
    gest_plan_ticks(run);
    gest_review_lags(&run->signals);
    gest_observe_start(run, run->time);
    run->solver.start = run->time;
    run->solver.end = run->time;
}

static void apply_new_settings(gest_run *run, gest_journey *journey) {
    for (size_t index = journey->saved_settings; index < run->setup.setting_count; index++) {
        const gest_setting *setting = &run->setup.settings[index];
        for (size_t element = setting->first; element < setting->first + setting->count; element++) {
            change(run, journey, setting->variable, element, setting->value);
        }
    }
}

static void unpack(gest_run *run, void *argument) {
    gest_journey *journey = argument;
    transfer_luggage(journey);
    gest_transfer_run(&journey->archive);
    if (journey->new_seed != NULL && *journey->new_seed != run->random.seed) {
        gest_random_reseed(&run->random, *journey->new_seed, run->setup.replication);
    }
    wake_up(run);
    transfer_initial_parameters(run, journey);
    gest_insist(&journey->archive, journey->archive.unread == journey->archive.end);
    apply_new_settings(run, journey);
    run->course.is_finished = gest_is_at_end(run);
}

bool gest_unpack_run(gest_run *run, gest_journey *journey) {
    gest_clear_failure(&run->context);
    return gest_run_attempt(run, carry_settings, journey) && gest_run_prepare(run) &&
           gest_run_attempt(run, unpack, journey) && (!journey->has_changes || gest_run_take_changes(run));
}
