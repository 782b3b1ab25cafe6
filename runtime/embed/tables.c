#include "embed/parts.h"

#include <unistd.h>

// A library that has been moved finds its data in the working folder, as the source file did in its own.
static const char *locate(const gest_data_source *source) {
    const bool has_moved =
        access(source->absolute_path, F_OK) != 0 && access(source->written_path, F_OK) == 0;
    return has_moved ? source->written_path : source->absolute_path;
}

static bool load_table(gest_instance *instance, size_t index) {
    const gest_data_source *source = &instance->model->study.table_sources[index];
    const gest_data_request request = {locate(source), source->time_column, source->value_column, NULL};
    gest_data *data = &instance->table_data[index];
    gest_data_fault fault = {0};
    if (!gest_read_data(&request, data, &fault)) {
        return fault.line > 0 ? gest_refuse(instance, GEST_NO_SITE, "%s:%zu:1: %s", request.path, fault.line,
                                            fault.message)
                              : gest_refuse(instance, source->site, "%s: %s", request.path, fault.message);
    }
    instance->tables[index] =
        (gest_table){data->count, data->times, data->values, instance->model->tables[index].stepwise};
    return true;
}

bool gest_load_tables(gest_instance *instance) {
    const gest_model *model = instance->model;
    for (size_t index = 0; index < model->table_count; index++) {
        if (model->study.table_sources[index].path == NULL) {
            instance->tables[index] = model->tables[index];
        } else if (instance->table_data[index].count == 0 && !load_table(instance, index)) {
            return false;
        }
    }
    return true;
}
