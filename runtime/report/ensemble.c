// The grid's step is the first interval between rows times a power of two, and doubles as time goes on. So
// where the runs are observed at regular times, nodes fall on those times and nothing is interpolated.
#include "report/ensemble.h"

#include "report/selection.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// In steps. A time this near a node is on it.
static const double slack = 1e-6;

static double *samples_at(const gest_ensemble *ensemble, size_t node) {
    return &ensemble->samples[node * ensemble->run_limit];
}

static void clear_from(gest_ensemble *ensemble, size_t first) {
    for (size_t node = first; node < ensemble->node_count; node++) {
        ensemble->extremes[node] = (gest_extent){0};
        for (size_t slot = 0; slot < ensemble->run_limit; slot++) {
            samples_at(ensemble, node)[slot] = NAN;
        }
    }
}

bool gest_ensemble_init(gest_ensemble *ensemble, size_t node_count, size_t run_limit) {
    *ensemble = (gest_ensemble){
        .node_count = node_count - node_count % 2,
        .run_limit = run_limit,
        .extremes = calloc(node_count, sizeof *ensemble->extremes),
        .samples = calloc(node_count * run_limit, sizeof *ensemble->samples),
    };
    if (!ensemble->extremes || !ensemble->samples) {
        return false;
    }
    clear_from(ensemble, 0);
    return true;
}

void gest_ensemble_free(gest_ensemble *ensemble) {
    free(ensemble->extremes);
    free(ensemble->samples);
}

void gest_ensemble_begin_run(gest_ensemble *ensemble, size_t slot) {
    ensemble->slot = slot;
    ensemble->previous_time = NAN;
    ensemble->previous_value = NAN;
}

static void double_step(gest_ensemble *ensemble) {
    const size_t half = ensemble->node_count / 2;
    for (size_t node = 0; node < half; node++) {
        ensemble->extremes[node] = ensemble->extremes[2 * node];
        gest_extent_join(&ensemble->extremes[node], ensemble->extremes[2 * node + 1]);
        memmove(samples_at(ensemble, node), samples_at(ensemble, 2 * node),
                ensemble->run_limit * sizeof *ensemble->samples);
    }
    clear_from(ensemble, half);
    ensemble->step *= 2;
}

// In steps from the start.
static double position_of(const gest_ensemble *ensemble, double time) {
    return time > ensemble->start ? fmin(time - ensemble->start, DBL_MAX) / ensemble->step : 0;
}

static void reach(gest_ensemble *ensemble, double time) {
    if (!ensemble->has_started) {
        ensemble->start = time;
    }
    ensemble->has_started = true;
    if (ensemble->step == 0 && time > ensemble->start) {
        ensemble->step = fmax(fmin(time - ensemble->start, DBL_MAX) / GEST_ENSEMBLE_NODES, DBL_MIN);
    }
    while (position_of(ensemble, time) + slack >= (double)ensemble->node_count) {
        double_step(ensemble);
    }
}

static void sample_until(gest_ensemble *ensemble, double to, double value, bool holds) {
    const double from = isnan(ensemble->previous_time) ? to : position_of(ensemble, ensemble->previous_time);
    const size_t last = (size_t)(to + slack);
    for (size_t node = (size_t)(from + slack) + 1; node <= last; node++) {
        double weight = ((double)node - from) / (to - from);
        samples_at(ensemble, node)[ensemble->slot] =
            holds ? ensemble->previous_value : (1 - weight) * ensemble->previous_value + weight * value;
    }
    if (to - (double)last <= slack) {
        samples_at(ensemble, last)[ensemble->slot] = value;
    }
}

void gest_ensemble_add(gest_ensemble *ensemble, double time, double value, bool holds) {
    reach(ensemble, time);
    const double position = position_of(ensemble, time);
    gest_extent_add(&ensemble->extremes[(size_t)(position + slack)], value);
    if (ensemble->slot != GEST_UNCHOSEN) {
        sample_until(ensemble, position, value, holds);
    }
    ensemble->previous_time = time;
    ensemble->previous_value = value;
}

static int compare_values(const void *one, const void *other) {
    const double a = *(const double *)one;
    const double b = *(const double *)other;
    return (a > b) - (a < b);
}

static size_t sort_samples(const gest_ensemble *ensemble, size_t node, double *sorted) {
    size_t count = 0;
    for (size_t slot = 0; slot < ensemble->run_limit; slot++) {
        if (isfinite(samples_at(ensemble, node)[slot])) {
            sorted[count++] = samples_at(ensemble, node)[slot];
        }
    }
    qsort(sorted, count, sizeof *sorted, compare_values);
    return count;
}

static double quantile_of(const double *sorted, size_t count, double probability) {
    if (count == 0) {
        return NAN;
    }
    const double rank = probability * (double)(count - 1);
    const double weight = rank - floor(rank);
    return (1 - weight) * sorted[(size_t)floor(rank)] + weight * sorted[(size_t)ceil(rank)];
}

static void describe(gest_slice *slice, gest_extent extremes, const double *sorted, size_t count) {
    double mean = count > 0 ? 0 : NAN;
    for (size_t index = 0; index < count; index++) {
        mean += sorted[index] / (double)count;
        gest_extent_add(&extremes, sorted[index]);
    }
    slice->values[GEST_SLICE_MEAN] = mean;
    slice->values[GEST_SLICE_LOWEST] = extremes.low;
    slice->values[GEST_SLICE_5_PERCENT] = quantile_of(sorted, count, 0.05);
    slice->values[GEST_SLICE_25_PERCENT] = quantile_of(sorted, count, 0.25);
    slice->values[GEST_SLICE_75_PERCENT] = quantile_of(sorted, count, 0.75);
    slice->values[GEST_SLICE_95_PERCENT] = quantile_of(sorted, count, 0.95);
    slice->values[GEST_SLICE_HIGHEST] = extremes.high;
}

size_t gest_ensemble_slices(const gest_ensemble *ensemble, gest_slice slices[GEST_ENSEMBLE_NODES]) {
    size_t slice_count = 0;
    bool follows_gap = true;
    for (size_t node = 0; node < ensemble->node_count; node++) {
        double sorted[GEST_ENSEMBLE_RUNS];
        size_t count = sort_samples(ensemble, node, sorted);
        // Between rows only the sampled runs are known, and the extremes would dip there.
        if (!ensemble->extremes[node].has_values) {
            follows_gap = follows_gap || count == 0;
            continue;
        }
        gest_slice *slice = &slices[slice_count++];
        slice->time = ensemble->start + (double)node * ensemble->step;
        slice->follows_gap = follows_gap;
        describe(slice, ensemble->extremes[node], sorted, count);
        follows_gap = false;
    }
    return slice_count;
}
