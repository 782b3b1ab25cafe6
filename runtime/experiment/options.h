// The command line of a compiled file. `gest run` reads the same options, and passes them on.
#ifndef GEST_OPTIONS_H
#define GEST_OPTIONS_H

#include "io/buffer.h"
#include "io/tables.h"

#include <stdint.h>

typedef enum { GEST_EXIT_DONE, GEST_EXIT_FAULTY, GEST_EXIT_USAGE, GEST_EXIT_RUN_FAILED } gest_exit_status;

typedef struct {
    const char *program;  // for messages
    const char *words[2]; // the arguments that are not options
    size_t word_count;
    const char **settings; // "NAME=VALUE"
    size_t setting_count;
    double end; // NaN unless given; minus infinity for `now`
    bool has_seed;
    uint64_t seed;
    uint64_t replications; // 0 unless given, as are the next three
    uint64_t threads;
    uint64_t memory; // in MB
    double pace;
    gest_table_kind table; // GEST_TABLE_COUNT unless given
    const char *out;
    const char *save;
    const char *resume;
    bool shows_stats;
    bool is_quiet;
    bool verifies; // only `gest run` can
    bool lists;
    bool tests;
    bool wants_help;
    struct gest_cluster *cluster; // NULL unless mpirun or srun started the program
} gest_options;

static inline bool gest_writes_files(const gest_options *options) {
    return options->out != NULL || options->save != NULL;
}

// Returns false after saying what is wrong. The caller frees `settings` in either case.
bool gest_parse_options(gest_options *options, const char *program, int count, char *const *arguments,
                        size_t most_words);

// How many arguments an option, or a word, takes up on a command line that was parsed.
int gest_argument_width(const char *argument);

extern const char gest_options_help[];

// The arguments as they could be typed into a shell again.
void gest_add_command(gest_buffer *text, int count, char *const *arguments);

// Prints "PROGRAM: error: ..." and returns false.
bool gest_complain(const char *program, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
