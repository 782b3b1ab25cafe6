// Everything that a report has gathered, from which its page is written.
#ifndef GEST_REPORT_CONTENTS_H
#define GEST_REPORT_CONTENTS_H

#include "io/excerpt.h"
#include "report/influences.h"
#include "report/responses.h"
#include "report/timeline.h"
#include "report/tracks.h"

enum { GEST_REPORT_NOTES = 20 }; // a million runs may fail, each with its own message

struct gest_report {
    gest_report_facts facts;
    bool is_out_of_memory;
    const gest_heading *headings[GEST_TABLE_COUNT]; // NULL for a table that was not begun
    gest_excerpt excerpts[GEST_TABLE_COUNT];
    gest_overlay *overlays;
    gest_tracks *tracks; // these three are NULL without their tables
    gest_timeline *timeline;
    gest_responses *responses;
    gest_influences influences;
    uint64_t note_count; // kept or not
    char *notes[GEST_REPORT_NOTES];
};

#endif
