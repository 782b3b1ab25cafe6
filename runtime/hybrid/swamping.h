// A statistic over time is as accurate as the states allow. But a flow may be a small difference of large
// states, as 1e4*(outside - inside) is, and then their errors can swamp it. The run estimates that, and
// warns.
#ifndef GEST_SWAMPING_H
#define GEST_SWAMPING_H

#include "gest/internal/hybrid/run.h"

// For a window of the last step. It changes the run's time and states, which the caller sets afterwards.
void gest_estimate_statistic_errors(gest_run *run, gest_window window);

// At the end of the run.
void gest_warn_of_swamped_statistic(gest_run *run);

#endif
