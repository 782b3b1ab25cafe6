// The tables of results. doc/commands.md gives their columns.
#ifndef GEST_TABLES_H
#define GEST_TABLES_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    GEST_TRAJECTORY,
    GEST_EVENTS,
    GEST_MEASURES,
    GEST_SUMMARY,
    GEST_COMPARISON,
    GEST_SENSITIVITY,
    GEST_FIT,
    GEST_TABLE_COUNT,
} gest_table_kind;

static const char *const gest_table_names[GEST_TABLE_COUNT] = {
    "trajectory", "events", "measures", "summary", "comparison", "sensitivity", "fit",
};

// The first columns are keys: the swept names, and then `replication` if there is one.
typedef struct {
    const char *const *names;
    size_t column_count;
    size_t swept_count;
    bool has_replication;
} gest_heading;

#endif
