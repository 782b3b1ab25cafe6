#include "experiment/scores.h"

static size_t comparison_count(const gest_scorer *scorer) {
    return scorer->session->model->compared.column_count;
}

static double time_of_next(const gest_scorer *scorer, const gest_run *run, size_t comparison) {
    const gest_data *data = &scorer->session->observations[comparison];
    const uint64_t next = scorer->scores[comparison].next;
    const double origin =
        scorer->session->model->study.comparisons[comparison].sequence != NULL ? run->span.start : 0;
    return next < data->count ? origin + data->times[next] : INFINITY;
}

void gest_scores_reset(gest_scorer *scorer, const gest_run *run) {
    for (size_t comparison = 0; comparison < comparison_count(scorer); comparison++) {
        scorer->scores[comparison] = (gest_score){0};
        while (time_of_next(scorer, run, comparison) < run->span.start - gest_slack(run->span.start)) {
            scorer->scores[comparison].next++;
        }
    }
}

double gest_next_observed_time(const gest_scorer *scorer, const gest_run *run) {
    double earliest = INFINITY;
    for (size_t comparison = 0; comparison < comparison_count(scorer); comparison++) {
        earliest = gest_lesser(earliest, time_of_next(scorer, run, comparison));
    }
    return earliest;
}

// A real matches only within a stated tolerance; without one it has an error but no verdict.
static double tolerance_of(const gest_scorer *scorer, size_t comparison) {
    const gest_model *model = scorer->session->model;
    const double given = model->study.comparisons[comparison].tolerance;
    const gest_cell_kind kind = model->compared.columns[comparison].kind;
    if (kind != GEST_CELL_NAME && given >= 0) {
        return given;
    }
    return kind == GEST_CELL_REAL ? INFINITY : 0;
}

// Returns the residual.
static double score_next(gest_scorer *scorer, size_t comparison) {
    gest_score *score = &scorer->scores[comparison];
    const gest_cell *cell = &scorer->cells[comparison];
    const double observed = scorer->session->observations[comparison].values[score->next++];
    score->points++;
    if (cell->kind == GEST_CELL_EMPTY) {
        score->mismatches++;
        return 0;
    }
    const double error = gest_cell_number(cell) - observed;
    // A difference of exactly the tolerance, as a person would reckon it, is within it.
    score->mismatches += fabs(error) > tolerance_of(scorer, comparison) + 4 * DBL_EPSILON * fabs(observed);
    score->squares += error * error;
    score->largest = gest_larger(score->largest, fabs(error));
    return cell->kind != GEST_CELL_NAME ? error : 0;
}

bool gest_score_until(gest_scorer *scorer, gest_run *run, double time) {
    const double latest = gest_lesser(time + gest_slack(time), DBL_MAX);
    if (gest_next_observed_time(scorer, run) > latest) {
        return true;
    }
    if (!gest_run_read(run, &scorer->session->model->compared, scorer->cells)) {
        return false;
    }
    size_t first_residual = 0;
    for (size_t comparison = 0; comparison < comparison_count(scorer); comparison++) {
        while (time_of_next(scorer, run, comparison) <= latest) {
            const size_t place = first_residual + scorer->scores[comparison].next;
            const double residual = score_next(scorer, comparison);
            if (scorer->residuals != NULL) {
                scorer->residuals[place] = residual;
            }
        }
        first_residual += scorer->session->observations[comparison].count;
    }
    return true;
}

void gest_score_cells(const gest_scorer *scorer, size_t comparison, gest_cell cells[5]) {
    const gest_score *score = &scorer->scores[comparison];
    const bool has_error =
        scorer->session->model->compared.columns[comparison].kind != GEST_CELL_NAME && score->points > 0;
    const bool has_verdict = isfinite(tolerance_of(scorer, comparison));
    cells[1] = (gest_cell){.kind = GEST_CELL_INTEGER, .integer = (int64_t)score->points};
    cells[2] = (gest_cell){.kind = has_verdict ? GEST_CELL_INTEGER : GEST_CELL_EMPTY,
                           .integer = (int64_t)score->mismatches};
    cells[3] = (gest_cell){.kind = has_error ? GEST_CELL_REAL : GEST_CELL_EMPTY,
                           .real = sqrt(score->squares / (double)score->points)};
    cells[4] = (gest_cell){.kind = has_error ? GEST_CELL_REAL : GEST_CELL_EMPTY, .real = score->largest};
}

// A run that goes on to the end that it was given may cover just a part of a file.
static bool has_missed_observations(const gest_scorer *scorer, const gest_run *run, size_t comparison) {
    const bool is_file = scorer->session->model->study.comparisons[comparison].sequence == NULL;
    const bool is_full_length = run->time >= run->span.end && run->span.end > run->span.start;
    return isfinite(time_of_next(scorer, run, comparison)) && !(is_file && is_full_length);
}

bool gest_meets_all(const gest_scorer *scorer, const gest_run *run) {
    for (size_t comparison = 0; comparison < comparison_count(scorer); comparison++) {
        if (scorer->scores[comparison].points == 0 || scorer->scores[comparison].mismatches > 0 ||
            has_missed_observations(scorer, run, comparison)) {
            return false;
        }
    }
    return true;
}
