// Halves a window of time, earliest part first, until a question about each of some probes is settled.
#ifndef GEST_SEARCH_H
#define GEST_SEARCH_H

#include "gest/internal/hybrid/run.h"

typedef struct gest_search gest_search;

struct gest_search {
    gest_run *run;
    void (*expand)(gest_run *run);
    // Looks at a probe's series over the run's window. Returns false to see the two halves as well.
    bool (*settle)(gest_search *search, size_t probe, const gest_series *series);
    double horizon;      // nothing later matters; `settle` may bring it nearer
    bool is_last_resort; // the window cannot be halved
    double grain;        // the least length worth telling apart near time zero
    size_t effort;
};

// Searches over the first `count` entries of the run's probe list, which it reorders.
void gest_search_window(gest_search *search, size_t count, gest_window window);

#endif
