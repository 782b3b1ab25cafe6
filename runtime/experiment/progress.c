#include "experiment/progress.h"

#include <stdio.h>
#include <unistd.h>

static const double patience = 0.7; // seconds before the bar appears
static const double interval = 0.1;

// Rows of CSV on the same terminal would be torn by the bar.
bool gest_shows_progress(const gest_options *options) {
    return !options->is_quiet && options->pace == 0 && isatty(STDERR_FILENO);
}

static void print_duration(double seconds) {
    if (seconds < 100) {
        fprintf(stderr, "%.0f s", ceil(seconds));
    } else if (seconds < 100 * 60) {
        fprintf(stderr, "%.0f min", seconds / 60);
    } else {
        fprintf(stderr, "%.1f h", seconds / 3600);
    }
}

void gest_show_progress(gest_session *session, double fraction, const char *label) {
    enum { WIDTH = 24 };
    const double elapsed = session->shows_progress ? gest_seconds() - session->started_at : 0;
    if (elapsed < patience || elapsed < session->progress_shown_at + interval) {
        return;
    }
    session->progress_shown_at = elapsed;
    fputs("\r\033[K", stderr);
    for (int cell = 0; cell < WIDTH && !isnan(fraction); cell++) {
        fputs(cell < fraction * WIDTH ? "█" : "░", stderr);
    }
    if (!isnan(fraction)) {
        fprintf(stderr, " %3.0f%%  ", 100 * fraction);
    }
    fputs(label, stderr);
    if (fraction > 0) {
        fputs(", about ", stderr);
        print_duration(elapsed * (1 - fraction) / fraction);
        fputs(" left", stderr);
    }
}

void gest_erase_progress(gest_session *session) {
    if (session->progress_shown_at > 0) {
        fputs("\r\033[K", stderr);
    }
}
