// Reading a command's options, and saying what is wrong with them.
#include "cli/cli.h"

#include <errno.h>

int usage_error(const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    gest_complain("gest", "%s", format_list(pattern, arguments));
    va_end(arguments);
    return GEST_EXIT_USAGE;
}

static const Option *find_option(const char *command, const Option *options, const char *argument) {
    const char *name = substring(argument, strcspn(argument, "="));
    Strings names = {0};
    for (const Option *option = options; option->name != NULL; option++) {
        if (same(option->name, name)) {
            return option;
        }
        PUSH(names, option->name);
    }
    usage_error("'gest %s' has no option '%s'%s%s", command, name, names.count > 0 ? "; it takes " : "",
                join_in_prose(names, "and"));
    return NULL;
}

// Returns how many arguments it used, or 0 after an error.
static int take_option(const Option *option, Arguments rest) {
    const char *attached = strchr(rest.items[0], '=');
    if (option->flag != NULL) {
        *option->flag = true;
        return attached == NULL || gest_complain("gest", "%s takes no value", option->name);
    }
    if (attached == NULL && rest.count < 2) {
        return gest_complain("gest", "%s needs a value", option->name);
    }
    const char *value = attached != NULL ? attached + 1 : rest.items[1];
    if (option->values != NULL) {
        PUSH(*option->values, value);
    } else {
        *option->value = value;
    }
    return attached != NULL ? 1 : 2;
}

bool read_arguments(const char *command, Arguments arguments, const Option *options, Strings *words,
                    size_t least, size_t most) {
    while (arguments.count > 0) {
        const char *argument = arguments.items[0];
        const bool is_option = argument[0] == '-' && argument[1] != '\0';
        const Option *option = is_option ? find_option(command, options, argument) : NULL;
        const int used = option != NULL ? take_option(option, arguments) : !is_option;
        if (used == 0) {
            return false;
        }
        if (!is_option) {
            PUSH(*words, argument);
        }
        arguments = (Arguments){arguments.count - used, arguments.items + used};
    }
    if (words->count > most) {
        return gest_complain("gest", "'%s' is one argument too many for 'gest %s'", words->items[most],
                             command);
    }
    return words->count >= least ||
           gest_complain("gest", "'gest %s' needs more arguments; see 'gest --help'", command);
}

int finish_output(void) {
    if (fflush(stdout) != 0 || ferror(stdout)) {
        gest_complain("gest", "the output could not be written whole: %s", strerror(errno));
        return GEST_EXIT_RUN_FAILED;
    }
    return GEST_EXIT_DONE;
}
