#include "gest/internal/enclosure/search.h"

// About a second's work. A window that settles holds up to a tenth of an oscillation.
enum { MOST_WINDOWS = 4000000 };

void gest_probes_reserve(gest_probes *probes, size_t count) {
    const gest_probes old = *probes;
    probes->wanted = gest_allocate(probes->context, count, sizeof *probes->wanted);
    probes->series = gest_allocate(probes->context, count, sizeof *probes->series);
    probes->list = gest_resize(probes->context, old.list, count, sizeof *probes->list);
    gest_free(old.wanted);
    gest_free(old.series);
}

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

void gest_series_follow(gest_probes *probes, size_t probe, gest_series value) {
    probes->series[probe] = value;
    probes->wanted[probe] = false;
}

void gest_series_watch(gest_probes *probes, size_t probe, gest_series value, gest_series level) {
    probes->series[probe] = less_level(value, level);
    probes->wanted[probe] = false;
}

void gest_expand_listed(gest_probes *probes, size_t count, gest_window window, gest_doubt doubt) {
    for (size_t i = 0; i < count; i++) {
        probes->wanted[probes->list[i]] = true;
    }
    probes->window = window;
    probes->doubt = doubt;
    probes->expand(probes->context->run, probes);
}

const gest_series *gest_expand_one(gest_probes *probes, size_t probe, gest_window window, gest_doubt doubt) {
    probes->wanted[probe] = true;
    gest_expand_listed(probes, 0, window, doubt);
    return &probes->series[probe];
}

static void give_up(gest_search *search) {
    gest_context *context = search->probes->context;
    *context->time = search->probes->window.start;
    gest_advise(context,
                "it varies too fast, or cancels too finely, to be bounded in %d pieces of one step; "
                "write it more simply, or shorten the steps with 'step at most'",
                MOST_WINDOWS);
    search->give_up(search, search->probes->list[0]);
}

// Moves the probes that are still unsettled to the front of the list, and returns their number.
static size_t examine(gest_search *search, size_t count, gest_window window) {
    gest_probes *probes = search->probes;
    size_t *list = probes->list;
    gest_expand_listed(probes, count, window, GEST_DOUBT_NOTHING);
    size_t unsettled = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t probe = list[i];
        const bool was_passed_over = probes->wanted[probe];
        probes->wanted[probe] = false;
        if (!was_passed_over && !search->settle(search, probe, &probes->series[probe])) {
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
        give_up(search);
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
    search->grain = gest_finest_division * (window.end - window.start);
    descend(search, count, window);
}
