#include "hybrid/search.h"

#include "gest/internal/hybrid/survey.h"
#include "hybrid/failure.h"

// About a second's work. A window that settles holds up to a tenth of an oscillation.
enum { MOST_WINDOWS = 4000000 };

// Most levels are plain numbers, and shifting a series by one is far quicker than subtracting two.
static gest_series less_level(gest_series value, gest_series level) {
    const double size = gest_interval_magnitude(value.range);
    const bool is_fixed = level.degree == 0 && level.remainder == 0 && isfinite(level.terms[0] + size);
    if (!is_fixed) {
        return gest_series_subtract(value, level);
    }
    value.noise += level.noise + DBL_EPSILON * (size + fabs(level.terms[0]));
    value.terms[0] -= level.terms[0];
    value.range = gest_interval_subtract(value.range, level.range);
    return value;
}

void gest_series_watch(gest_run *run, size_t guard, gest_series value, gest_series level) {
    run->series[guard] = less_level(value, level);
    run->wanted[guard] = false;
}

void gest_series_follow(gest_run *run, size_t signal, gest_series value) {
    run->series[run->guard_count + signal] = value;
    run->wanted[run->guard_count + signal] = false;
}

static _Noreturn void fail_undecided(gest_run *run, size_t probe) {
    const bool is_guard = probe < run->guard_count;
    const gest_site_id site =
        is_guard ? run->guards[probe].family->site : run->signals[probe - run->guard_count].family->site;
    run->time = run->window.start;
    gest_advise(run,
                "it varies too fast, or cancels too finely, to be bounded in %d pieces of one step; "
                "write it more simply, or shorten the steps with an empty 'every' rule",
                MOST_WINDOWS);
    gest_fail(run, site,
              is_guard ? "cannot decide whether '%s' changes near time " GEST_TIME_FORMAT
                       : "cannot follow '%s' near time " GEST_TIME_FORMAT,
              gest_subject(run, site), run->time);
}

// Moves the probes that are still unsettled to the front of the list, and returns their number.
static size_t examine(gest_search *search, size_t count, gest_window window) {
    gest_run *run = search->run;
    size_t *list = run->probe_list;
    for (size_t i = 0; i < count; i++) {
        run->wanted[list[i]] = true;
    }
    run->window = window;
    search->expand(run);
    size_t unsettled = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t probe = list[i];
        const bool was_passed_over = run->wanted[probe];
        run->wanted[probe] = false;
        if (!was_passed_over && !search->settle(search, probe, &run->series[probe])) {
            list[i] = list[unsettled];
            list[unsettled++] = probe;
        }
    }
    return unsettled;
}

static void descend(gest_search *search, size_t count, gest_window window) {
    window.end = gest_lesser(window.end, search->horizon);
    if (window.start >= window.end) {
        return;
    }
    if (++search->effort > MOST_WINDOWS) {
        fail_undecided(search->run, search->run->probe_list[0]);
    }
    const double middle = window.start + (window.end - window.start) / 2;
    const bool is_last_resort =
        middle <= window.start || middle >= window.end || window.end - window.start <= search->grain;
    search->is_last_resort = is_last_resort;
    const size_t unsettled = examine(search, count, window);
    if (unsettled > 0 && !is_last_resort) {
        descend(search, unsettled, (gest_window){window.start, middle});
        descend(search, unsettled, (gest_window){middle, window.end});
    }
}

void gest_search_window(gest_search *search, size_t count, gest_window window) {
    search->horizon = window.end;
    search->grain = 1e-30 * (window.end - window.start);
    descend(search, count, window);
}
