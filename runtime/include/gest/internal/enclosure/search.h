// Probes are the numbered expressions of a survey, which generated code expands as series over a window. A
// search halves a window, earliest part first, until a question about each of some probes is settled.
#ifndef GEST_SEARCH_H
#define GEST_SEARCH_H

#include "gest/internal/base/context.h"
#include "gest/internal/enclosure/series.h"

typedef struct gest_probes gest_probes;
typedef void gest_expansion(gest_run *run, gest_probes *probes);

// What counts as the noise of a state, besides rounding.
typedef enum {
    GEST_DOUBT_NOTHING,
    GEST_DOUBT_SUNK,  // all of a state that is smaller than its absolute tolerance
    GEST_DOUBT_FLOOR, // its absolute tolerance, in the place of what the time of an instant adds
    GEST_DOUBT_ERROR, // the error that the solver may have made
    GEST_DOUBT_PAST,  // that, or what is negligible beside its peak, since errors from then may linger
} gest_doubt;

struct gest_probes {
    gest_context *context;
    gest_expansion *expand;
    gest_window window;
    gest_doubt doubt;
    const double *point; // if there is one, the states rest there throughout the window
    bool *wanted;        // those to which the next expansion must give a series
    gest_series *series;
    size_t *list; // room for the numbers of them all
};

// Makes room for this many. None is then wanted.
void gest_probes_reserve(gest_probes *probes, size_t count);

// Expands the first `count` of the list. One that is in a branch not taken stays wanted.
void gest_expand_listed(gest_probes *probes, size_t count, gest_window window, gest_doubt doubt);
const gest_series *gest_expand_one(gest_probes *probes, size_t probe, gest_window window, gest_doubt doubt);

// What generated code calls as it expands.
GEST_INLINE bool gest_wants(const gest_probes *probes, size_t probe) {
    return probes->wanted[probe];
}

void gest_series_follow(gest_probes *probes, size_t probe, gest_series value);
void gest_series_watch(gest_probes *probes, size_t probe, gest_series value, gest_series level);

typedef struct gest_search gest_search;

struct gest_search {
    gest_probes *probes;
    // Looks at a probe's series over the probes' window. Returns false to see the two halves as well.
    bool (*settle)(gest_search *search, size_t probe, const gest_series *series);
    // Fails, once too many windows have not settled a probe.
    void (*give_up)(gest_search *search, size_t probe);
    double horizon;      // nothing later matters; `settle` may bring it nearer
    bool is_last_resort; // the window cannot be halved
    double grain;        // the least length worth telling apart near time zero
    size_t effort;
};

// Searches over the first `count` of the list, which it reorders.
void gest_search_window(gest_search *search, size_t count, gest_window window);

#endif
