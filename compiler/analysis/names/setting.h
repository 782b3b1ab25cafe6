// A `--set NAME=VALUE`, which the compiler takes if NAME is a constant.
#ifndef SETTING_H
#define SETTING_H

#include "support/vector.h"

typedef struct {
    const char *name;
    const char *value;
    bool is_taken;
    bool is_faulty;
} CommandSetting;
typedef VECTOR(CommandSetting *) CommandSettings;

#endif
