// A progress bar with an estimate, for long work, on a terminal only.
#ifndef GEST_PROGRESS_H
#define GEST_PROGRESS_H

#include "experiment/session.h"

bool gest_shows_progress(const gest_options *options);

// Draws the bar if it is time to. A fraction of NaN shows the label alone.
void gest_show_progress(gest_session *session, double fraction, const char *label);
void gest_erase_progress(gest_session *session);

#endif
