// Holds one run against the observations of its `compare` lines.
#ifndef GEST_SCORES_H
#define GEST_SCORES_H

#include "experiment/session.h"

typedef struct {
    uint64_t next; // the observation to come
    uint64_t points;
    uint64_t mismatches;
    double squares;
    double largest;
} gest_score;

typedef struct {
    const gest_session *session;
    gest_score *scores; // one for each comparison
    gest_cell *cells;
    double *residuals; // if not NULL, receives one for each observation of all comparisons
} gest_scorer;

// Skips the observations from before the run's start.
void gest_scores_reset(gest_scorer *scorer, const gest_run *run);
// Infinite when none is left.
double gest_next_observed_time(const gest_scorer *scorer, const gest_run *run);
// Scores the observations up to a time against the run as it is. Returns false if the run fails.
bool gest_score_until(gest_scorer *scorer, gest_run *run, double time);

// The cells of the table `comparison`, after the keys. The first is a name that the caller fills in.
void gest_score_cells(const gest_scorer *scorer, size_t comparison, gest_cell cells[5]);
// Whether a run that is over explains the observations.
bool gest_meets_all(const gest_scorer *scorer, const gest_run *run);

#endif
