// A context for a part of the runtime that is tested alone.
#ifndef SETTING_H
#define SETTING_H

#include "gest/internal/base/context.h"

typedef struct {
    double time;
    gest_span span;
    gest_context context;
} Setting;

static inline gest_context *set_up(Setting *setting, double start, double end) {
    *setting = (Setting){.time = start, .span = {.start = start, .end = end}};
    setting->context =
        (gest_context){.time = &setting->time, .span = &setting->span, .memory_limit = SIZE_MAX};
    return &setting->context;
}

#endif
