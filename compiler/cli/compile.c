// The way from a file to routines, which most commands share.
#include "cli/cli.h"

static int report(Compilation *compilation) {
    if (compilation->diagnostics.error_count == 0) {
        return GEST_EXIT_DONE;
    }
    EACH (setting, compilation->settings) {
        if (setting->is_faulty) {
            return usage_error("--set %s=%s: the constant cannot take this value", setting->name,
                               setting->value);
        }
    }
    diagnostics_print(&compilation->diagnostics, stderr);
    return GEST_EXIT_FAULTY;
}

int analyse_file(Compilation *compilation, const char *path, Strings settings, const char *experiment) {
    *compilation = (Compilation){0};
    EACH (setting, settings) {
        const size_t length = strcspn(setting, "=");
        if (setting[length] == '\0') {
            return usage_error("--set needs NAME=VALUE, not '%s'", setting);
        }
        PUSH(compilation->settings,
             NEW(CommandSetting, .name = substring(setting, length), .value = setting + length + 1));
    }
    const Program *program = read_program(path, &compilation->diagnostics);
    compilation->program = program;
    if (program != NULL) {
        compilation->analysis =
            analyse(program, (AnalysisOptions){.settings = compilation->settings, .experiment = experiment},
                    &compilation->diagnostics);
    }
    return report(compilation);
}

static int complain_of_experiment(const Compilation *compilation, const char *experiment) {
    const char *path = compilation->program->source->path;
    Strings names = {0};
    EACH (system, compilation->analysis.experiments) {
        PUSH(names, format("'%s'", system->name));
    }
    if (names.count > 0) {
        return usage_error("%s has no experiment '%s'; it has %s", path, experiment,
                           join_in_prose(names, "and"));
    }
    const Systems models = compilation->analysis.models;
    fprintf(stderr,
            "%s:1:1: error: there is no experiment here, so there is nothing to run\n"
            "  help: add one, such as\n    experiment Trial on %s\n      run to 10\n    end\n",
            path, models.count > 0 ? models.items[0]->model_name : "YourModel");
    return GEST_EXIT_FAULTY;
}

int make_codes(Compilation *compilation, const char *experiment, Codes *codes) {
    EACH (system, compilation->analysis.experiments) {
        if (experiment == NULL || same(system->name, experiment)) {
            PUSH(*codes, make_code(system, has_sundials(), &compilation->diagnostics));
        }
    }
    return codes->count > 0 ? report(compilation) : complain_of_experiment(compilation, experiment);
}

static int complain_of_model(const Program *program, const char *name) {
    Strings names = {0};
    EACH (item, program->items) {
        if (item->kind == ITEM_MODEL) {
            PUSH(names, format("'%s'", item->name.text));
        }
    }
    return usage_error("%s has no model or experiment '%s'%s%s", program->source->path, name,
                       names.count > 0 ? "; it has " : "", join_in_prose(names, "and"));
}

int make_library_code(Compilation *compilation, const char *name, Codes *codes) {
    System *system =
        analyse_for_library(compilation->program, name, compilation->settings, &compilation->diagnostics);
    if (system == NULL) {
        return complain_of_model(compilation->program, name);
    }
    if (compilation->diagnostics.error_count == 0) {
        PUSH(*codes, make_code(system, has_sundials(), &compilation->diagnostics));
    }
    return report(compilation);
}

int check_settings_taken(const Compilation *compilation) {
    EACH (setting, compilation->settings) {
        if (!setting->is_taken) {
            return usage_error(
                "--set: '%s' is not a constant; give parameters and states to the executable when it runs",
                setting->name);
        }
    }
    return GEST_EXIT_DONE;
}
