#include "experiment/options.h"

#include "io/names.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char gest_options_help[] =
    "Options of a run:\n"
    "  --set NAME=VALUE  give a parameter or an initial state another value; may be repeated\n"
    "  --to T            end the run at time T; with 'now', where it starts or is resumed\n"
    "  --seed S          draw other random numbers\n"
    "  --replicate N     make N replications\n"
    "  --threads N       use N threads (default: all cores)\n"
    "  --table NAME      print trajectory, events, measures, summary, comparison, sensitivity or fit\n"
    "  --out DIR         write every table as NAME.csv, and report.html\n"
    "  --pace S          let S time units pass in each second\n"
    "  --save FILE       save the run when it ends or is interrupted\n"
    "  --resume FILE     go on from a saved run\n"
    "  --memory MB       the most that a run's queues, events and processes may take (default: 1024)\n"
    "  --stats           say which methods were used, with their steps and the events\n"
    "  --quiet           show no progress and no warnings\n";

bool gest_complain(const char *program, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: error: ", program);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return false;
}

typedef enum { FLAG, TEXT, TIME, RATE, COUNT, SEED, TABLE, SETTING } value_kind;

static const struct option {
    const char *name;
    value_kind kind;
    size_t offset;
} known_options[] = {
    {"--set", SETTING, 0},
    {"--to", TIME, offsetof(gest_options, end)},
    {"--seed", SEED, offsetof(gest_options, seed)},
    {"--replicate", COUNT, offsetof(gest_options, replications)},
    {"--threads", COUNT, offsetof(gest_options, threads)},
    {"--table", TABLE, 0},
    {"--out", TEXT, offsetof(gest_options, out)},
    {"--pace", RATE, offsetof(gest_options, pace)},
    {"--save", TEXT, offsetof(gest_options, save)},
    {"--resume", TEXT, offsetof(gest_options, resume)},
    {"--memory", COUNT, offsetof(gest_options, memory)},
    {"--stats", FLAG, offsetof(gest_options, shows_stats)},
    {"--quiet", FLAG, offsetof(gest_options, is_quiet)},
    {"--verify", FLAG, offsetof(gest_options, verifies)},
    {"--list", FLAG, offsetof(gest_options, lists)},
    {"--test", FLAG, offsetof(gest_options, tests)},
    {"--help", FLAG, offsetof(gest_options, wants_help)},
    {"-h", FLAG, offsetof(gest_options, wants_help)},
};

static const struct option *find_option(const gest_options *options, const char *argument) {
    char name[GEST_NAME_SIZE];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(argument, "="), argument);
    gest_suggestion suggestion = {.typed = name};
    const char *nearest = NULL;
    for (size_t index = 0; index < sizeof known_options / sizeof *known_options; index++) {
        if (strcmp(known_options[index].name, name) == 0) {
            return &known_options[index];
        }
        nearest = gest_consider(&suggestion, known_options[index].name) ? known_options[index].name : nearest;
    }
    if (nearest != NULL) {
        gest_complain(options->program, "there is no option '%s'; did you mean '%s'?", name, nearest);
    } else {
        gest_complain(options->program, "there is no option '%s'; see --help", name);
    }
    return NULL;
}

int gest_argument_width(const char *argument) {
    for (size_t index = 0; index < sizeof known_options / sizeof *known_options; index++) {
        if (strcmp(known_options[index].name, argument) == 0) {
            return known_options[index].kind == FLAG ? 1 : 2;
        }
    }
    return 1;
}

static bool read_real(const char *text, double *value) {
    char *end = NULL;
    *value = strtod(text, &end);
    return end != text && *end == '\0' && isfinite(*value);
}

static bool read_whole(const char *text, uint64_t *value) {
    char *end = NULL;
    double real = 0;
    errno = 0;
    *value = strtoull(text, &end, 10);
    if (end != text && *end == '\0' && errno == 0 && text[0] != '-') {
        return true;
    }
    const bool is_whole = read_real(text, &real) && real >= 0 && real <= 0x1p53 && real == floor(real);
    *value = is_whole ? (uint64_t)real : 0;
    return is_whole;
}

static bool read_table(gest_options *options, const char *name) {
    for (options->table = 0; options->table < GEST_TABLE_COUNT; options->table++) {
        if (strcmp(gest_table_names[options->table], name) == 0) {
            return true;
        }
    }
    return false;
}

// Returns NULL, or else what the option needs.
static const char *take_value(gest_options *options, const struct option *option, const char *value) {
    void *field = (char *)options + option->offset;
    switch (option->kind) {
    case TIME:
        *(double *)field = -INFINITY;
        return strcmp(value, "now") == 0 || read_real(value, field) ? NULL : "a number";
    case RATE:
        return read_real(value, field) && *(double *)field > 0 ? NULL : "a positive number";
    case COUNT:
        return read_whole(value, field) && *(uint64_t *)field > 0 && *(uint64_t *)field <= 1000000000000
                   ? NULL
                   : "a whole number from 1 up";
    case SEED:
        options->has_seed = true;
        return read_whole(value, field) ? NULL : "a whole number from 0 up";
    case TABLE:
        return read_table(options, value)
                   ? NULL
                   : "trajectory, events, measures, summary, comparison, sensitivity or fit";
    case SETTING:
        options->settings[options->setting_count++] = value;
        return strchr(value, '=') != NULL && value[0] != '=' ? NULL : "NAME=VALUE";
    default:
        *(const char **)field = value;
        return value[0] != '\0' ? NULL : "a path";
    }
}

// Returns how many arguments it used, or 0 after an error.
static int take_option(gest_options *options, int count, char *const *arguments) {
    const struct option *option = find_option(options, arguments[0]);
    const char *attached = strchr(arguments[0], '=');
    if (option == NULL) {
        return 0;
    }
    if (option->kind == FLAG) {
        *(bool *)((char *)options + option->offset) = true;
        return attached == NULL || gest_complain(options->program, "%s takes no value", option->name);
    }
    if (attached == NULL && count < 2) {
        return gest_complain(options->program, "%s needs a value", option->name);
    }
    const char *value = attached != NULL ? attached + 1 : arguments[1];
    const char *needed = take_value(options, option, value);
    if (needed != NULL) {
        return gest_complain(options->program, "%s needs %s, not '%s'", option->name, needed, value);
    }
    return attached != NULL ? 1 : 2;
}

bool gest_parse_options(gest_options *options, const char *program, int count, char *const *arguments,
                        size_t most_words) {
    *options = (gest_options){.program = program, .end = NAN, .table = GEST_TABLE_COUNT};
    options->settings = calloc((size_t)count + 1, sizeof *options->settings);
    if (options->settings == NULL) {
        return gest_complain(program, "out of memory");
    }
    for (int index = 0; index < count;) {
        const char *argument = arguments[index];
        const int used = argument[0] == '-' && argument[1] != '\0'
                             ? take_option(options, count - index, arguments + index)
                             : -1;
        if (used == 0) {
            return false;
        }
        if (used < 0 && options->word_count == most_words) {
            return gest_complain(program, "'%s' is one argument too many%s", argument,
                                 strchr(argument, '=') != NULL ? "; put --set before it" : "");
        }
        if (used < 0) {
            options->words[options->word_count++] = argument;
        }
        index += abs(used);
    }
    return true;
}

// Quoted for the shell, if it needs to be.
static void add_argument(gest_buffer *text, const char *argument) {
    static const char *const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:";
    if (argument[0] != '\0' && argument[strspn(argument, plain)] == '\0') {
        gest_buffer_print(text, "%s", argument);
        return;
    }
    gest_buffer_print(text, "'");
    for (const char *at = argument; *at != '\0'; at++) {
        if (*at == '\'') {
            gest_buffer_print(text, "'\\''");
        } else {
            gest_buffer_add(text, at, 1);
        }
    }
    gest_buffer_print(text, "'");
}

void gest_add_command(gest_buffer *text, int count, char *const *arguments) {
    for (int index = 0; index < count; index++) {
        gest_buffer_print(text, "%s", index > 0 ? " " : "");
        add_argument(text, arguments[index]);
    }
}
