#include "report/responses.h"

#include "io/trace.h"
#include "report/keys.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ELEMENT_LIMIT = 6,
    OUTCOME_BUDGET = 10000,
    OUTCOME_LIMIT = 1024,
    PEAK_COUNT = 2,
    SCATTER_BUDGET = 4000000, // these cost memory, but no room on the page
};

// Columns of the summary, after the swept names.
enum { SUMMARY_MEASURE = 0, SUMMARY_MEAN = 2, SUMMARY_LOW = 4, SUMMARY_HIGH = 5 };

static void choose(gest_responses *responses) {
    const gest_heading *heading = responses->heading;
    const gest_report_facts *facts = responses->facts;
    gest_chosen_column chosen[GEST_RESPONSE_LIMIT];
    const size_t count =
        gest_choose_columns(heading, gest_key_count(heading), ELEMENT_LIMIT, GEST_RESPONSE_LIMIT, chosen);
    for (size_t index = 0; index < count; index++) {
        responses->responses[index].column = chosen[index].column;
        responses->responses[index].name = heading->names[chosen[index].column];
    }
    responses->response_count = count;
    responses->key_count = gest_spread_of(heading->swept_count, GEST_RESPONSE_KEYS).count;
    if (heading->swept_count > 0) {
        responses->points =
            gest_spread_of(facts->point_count, gest_share(OUTCOME_BUDGET, count, 1, OUTCOME_LIMIT));
    }
    if (facts->replications > 1) {
        responses->groups = gest_spread_of(facts->point_count, GEST_RESPONSE_GROUPS);
    }
    responses->replications = gest_spread_of(
        facts->replications, gest_share(SCATTER_BUDGET, count * responses->groups.count, 1, SCATTER_BUDGET));
}

static bool allocate_response(const gest_responses *responses, gest_response *response) {
    for (size_t group = 0; group < responses->groups.count; group++) {
        response->groups[group].values = calloc(responses->replications.count, sizeof(double));
        if (!response->groups[group].values) {
            return false;
        }
    }
    response->outcomes = calloc(responses->points.count + PEAK_COUNT, sizeof *response->outcomes);
    return response->outcomes != NULL;
}

gest_responses *gest_responses_open(const gest_report_facts *facts, const gest_heading *measures) {
    gest_responses *responses = calloc(1, sizeof *responses);
    if (!responses) {
        return NULL;
    }
    responses->facts = facts;
    responses->heading = measures;
    choose(responses);
    for (size_t index = 0; index < responses->response_count; index++) {
        if (!allocate_response(responses, &responses->responses[index])) {
            gest_responses_close(responses);
            return NULL;
        }
    }
    return responses;
}

void gest_responses_close(gest_responses *responses) {
    if (!responses) {
        return;
    }
    for (size_t index = 0; index < responses->response_count; index++) {
        gest_response *response = &responses->responses[index];
        for (size_t group = 0; group < GEST_RESPONSE_GROUPS; group++) {
            free(response->groups[group].values);
        }
        free(response->outcomes);
        gest_domain_free(&response->domain);
    }
    for (size_t key = 0; key < responses->key_count; key++) {
        gest_domain_free(&responses->keys[key]);
    }
    free(responses);
}

static gest_outcome outcome_of(const gest_responses *responses, const gest_cell *row, size_t column) {
    gest_outcome outcome = {.value = gest_trace_value_of(&row[column]), .low = NAN, .high = NAN};
    for (size_t key = 0; key < responses->key_count; key++) {
        outcome.keys[key] = gest_trace_value_of(&row[key]);
    }
    return outcome;
}

static void add_outcome(const gest_responses *responses, gest_response *response, gest_outcome outcome) {
    outcome.point = response->point_count++;
    if (gest_spread_slot(responses->points, outcome.point) != GEST_UNCHOSEN) {
        response->outcomes[response->outcome_count++] = outcome;
    }
    if (!isfinite(outcome.value)) {
        return;
    }
    if (!response->has_peaks || outcome.value < response->lowest.value) {
        response->lowest = outcome;
    }
    if (!response->has_peaks || outcome.value > response->highest.value) {
        response->highest = outcome;
    }
    response->has_peaks = true;
}

static void add_to_scatters(gest_responses *responses, const gest_cell *row) {
    const uint64_t replications = responses->facts->replications;
    const size_t group = gest_spread_slot(responses->groups, responses->run_count / replications);
    const size_t slot = gest_spread_slot(responses->replications, responses->run_count % replications);
    if (group == GEST_UNCHOSEN || slot == GEST_UNCHOSEN) {
        return;
    }
    if (slot == 0) {
        responses->group_labels[group] =
            gest_keys_label(responses->heading, row, responses->heading->swept_count);
    }
    for (size_t index = 0; index < responses->response_count; index++) {
        gest_scatter *scatter = &responses->responses[index].groups[group];
        double value = gest_trace_value_of(&row[responses->responses[index].column]);
        if (isfinite(value)) {
            scatter->values[scatter->count++] = value;
        }
    }
}

bool gest_responses_add_measures(gest_responses *responses, const gest_cell *row) {
    const bool is_replicated = responses->groups.count > 0;
    for (size_t key = 0; key < responses->key_count; key++) {
        if (!gest_domain_add(&responses->keys[key], &row[key])) {
            return false;
        }
    }
    for (size_t index = 0; index < responses->response_count; index++) {
        gest_response *response = &responses->responses[index];
        if (!gest_domain_add(&response->domain, &row[response->column])) {
            return false;
        }
        if (!is_replicated) {
            add_outcome(responses, response, outcome_of(responses, row, response->column));
        }
    }
    if (is_replicated) {
        add_to_scatters(responses, row);
    }
    responses->run_count++;
    return true;
}

void gest_responses_add_summary(gest_responses *responses, const gest_cell *row) {
    const size_t first = responses->heading->swept_count;
    const gest_cell *measure = &row[first + SUMMARY_MEASURE];
    if (responses->groups.count == 0 || measure->kind != GEST_CELL_NAME) {
        return;
    }
    for (size_t index = 0; index < responses->response_count; index++) {
        if (strcmp(responses->responses[index].name, measure->name) != 0) {
            continue;
        }
        gest_outcome outcome = outcome_of(responses, row, first + SUMMARY_MEAN);
        outcome.low = gest_trace_value_of(&row[first + SUMMARY_LOW]);
        outcome.high = gest_trace_value_of(&row[first + SUMMARY_HIGH]);
        add_outcome(responses, &responses->responses[index], outcome);
    }
}

static void insert_outcome(gest_response *response, const gest_outcome *outcome) {
    size_t place = 0;
    while (place < response->outcome_count && response->outcomes[place].point < outcome->point) {
        place++;
    }
    gest_outcome *slot = &response->outcomes[place];
    if (place < response->outcome_count && slot->point == outcome->point) {
        return;
    }
    memmove(slot + 1, slot, (response->outcome_count - place) * sizeof *slot);
    *slot = *outcome;
    response->outcome_count++;
}

void gest_responses_keep_peaks(gest_responses *responses) {
    for (size_t index = 0; index < responses->response_count; index++) {
        gest_response *response = &responses->responses[index];
        if (response->has_peaks) {
            insert_outcome(response, &response->lowest);
            insert_outcome(response, &response->highest);
        }
    }
}
