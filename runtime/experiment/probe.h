// Runs that only answer a question of a fit or a sensitivity, and leave no rows.
#ifndef GEST_PROBE_H
#define GEST_PROBE_H

#include "experiment/worker.h"

// The value that a knob has when a replication starts. Returns false after reporting a failure.
bool gest_read_knob(gest_worker *worker, uint64_t replication, const gest_knob *knob, double *value);

gest_setting gest_knob_setting(const gest_knob *knob, double value);

// Makes one replication with further settings. Returns false if it failed or was stopped.
bool gest_probe(gest_worker *worker, uint64_t replication, const gest_setting *settings, size_t count);

// Warns if the last probe ended within its warm-up. Returns whether it did.
bool gest_warn_of_short_probe(gest_worker *worker);

// Reports the failure of the last probe, if it failed, and says what it was for. Returns false.
bool gest_report_probe(gest_worker *worker, const char *purpose);

#endif
