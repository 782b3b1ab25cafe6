#include "embed/parts.h"

#include <stdarg.h>
#include <stdio.h>

bool gest_refuse(gest_instance *instance, gest_site_id site, const char *format, ...) {
    int length = 0;
    if (site != GEST_NO_SITE) {
        const gest_site *place = &instance->model->sites[site];
        length = snprintf(instance->error, sizeof instance->error, "%.*s:%d:%d: ", GEST_MESSAGE_SIZE,
                          place->file, place->line, place->column);
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(instance->error + length, sizeof instance->error - (size_t)length, format, arguments);
    va_end(arguments);
    return false;
}

bool gest_relay_failure(gest_instance *instance, const gest_run *run) {
    const gest_failure *failure = &run->context.failure;
    return gest_refuse(instance, failure->site, "%s%s%s", failure->message,
                       failure->help[0] != '\0' ? "\n  help: " : "", failure->help);
}

const char *gest_instance_error(const gest_instance *instance) {
    return instance != NULL ? instance->error : "there is no instance; memory may have run out";
}
