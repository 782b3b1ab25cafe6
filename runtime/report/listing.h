// A table of results as HTML, with a link to the CSV file that holds all of it.
#ifndef GEST_REPORT_LISTING_H
#define GEST_REPORT_LISTING_H

#include "io/excerpt.h"
#include "io/tables.h"

#include <stdio.h>

// A long table starts folded.
void gest_write_listing(FILE *stream, gest_table_kind table, const gest_heading *heading,
                        const gest_excerpt *excerpt);

#endif
