// Each measure against the swept name that has the most values. The other swept names make a family of
// curves.
#include "report/figures.h"

#include "report/html.h"

#include <math.h>

enum {
    FAMILY_LIMIT = 32, // with more curves than this, the points are drawn as a cloud
    DOTTED_LIMIT = 120,
};

typedef struct {
    const gest_responses *responses;
    const gest_response *response;
    size_t across; // the key on the horizontal axis
    bool is_cloud;
    size_t member_count;
    const gest_outcome *members[FAMILY_LIMIT]; // the first outcome of each curve
    gest_chart chart;
} sweep_figure;

static size_t count_distinct(const gest_response *response, size_t key) {
    size_t count = 0;
    for (size_t index = 0; index < response->outcome_count; index++) {
        size_t earlier = 0;
        while (earlier < index &&
               response->outcomes[earlier].keys[key] != response->outcomes[index].keys[key]) {
            earlier++;
        }
        count += earlier == index;
    }
    return count;
}

static size_t choose_across(const gest_responses *responses, const gest_response *response) {
    size_t best = 0;
    size_t best_score = 0;
    for (size_t key = 0; key < responses->key_count; key++) {
        // Numbers make a better axis than names do, provided that they vary.
        const size_t count = count_distinct(response, key);
        const size_t score = responses->keys[key].has_names ? count > 1 : count - (count == 1);
        if (score >= best_score) {
            best = key;
            best_score = score;
        }
    }
    return best;
}

static bool is_on_curve(const sweep_figure *figure, const gest_outcome *outcome, size_t member) {
    for (size_t key = 0; !figure->is_cloud && key < figure->responses->key_count; key++) {
        if (key != figure->across && outcome->keys[key] != figure->members[member]->keys[key]) {
            return false;
        }
    }
    return true;
}

static void find_members(sweep_figure *figure) {
    for (size_t index = 0; index < figure->response->outcome_count; index++) {
        const gest_outcome *outcome = &figure->response->outcomes[index];
        size_t member = 0;
        while (member < figure->member_count && !is_on_curve(figure, outcome, member)) {
            member++;
        }
        if (member == FAMILY_LIMIT) {
            figure->is_cloud = true;
            figure->member_count = 1;
        } else if (member == figure->member_count) {
            figure->members[figure->member_count++] = outcome;
        }
    }
}

static gest_label member_label(const sweep_figure *figure, size_t member) {
    const gest_responses *responses = figure->responses;
    gest_label list = {0};
    for (size_t key = 0; !figure->is_cloud && key < responses->key_count; key++) {
        if (key != figure->across) {
            gest_append_key(
                &list, responses->heading->names[key],
                gest_domain_label(&responses->keys[key], figure->members[member]->keys[key]).text);
        }
    }
    return list;
}

// Values that span decades, and would crowd into the start of a linear axis.
static bool looks_geometric(const sweep_figure *figure, gest_extent extent) {
    size_t crowded = 0;
    for (size_t index = 0; index < figure->response->outcome_count; index++) {
        crowded += figure->response->outcomes[index].keys[figure->across] <= extent.high / 7;
    }
    return extent.low > 0 && extent.high >= 50 * extent.low && 2 * crowded >= figure->response->outcome_count;
}

static gest_axis across_axis(const sweep_figure *figure) {
    const gest_domain *domain = &figure->responses->keys[figure->across];
    const char *name = figure->responses->heading->names[figure->across];
    const gest_axis_style style = {7, 0.05, !domain->has_fractions};
    if (domain->has_names) {
        return gest_axis_named(name, domain);
    }
    if (looks_geometric(figure, domain->extent)) {
        return gest_axis_logarithmic(name, domain->extent, style);
    }
    return gest_axis_linear(name, domain->extent, style);
}

static gest_axis measure_axis(const gest_response *response, bool is_mean) {
    if (response->domain.has_names && !is_mean) {
        return gest_axis_named(response->name, &response->domain);
    }
    gest_extent extent = {0};
    for (size_t index = 0; index < response->outcome_count; index++) {
        gest_extent_add(&extent, response->outcomes[index].value);
        gest_extent_add(&extent, response->outcomes[index].low);
        gest_extent_add(&extent, response->outcomes[index].high);
    }
    const bool is_whole = !is_mean && !response->domain.has_reals;
    return gest_axis_linear(response->name, extent, (gest_axis_style){7, 0.06, is_whole});
}

// A sweep may list its values in any order, but a curve is drawn from left to right. Returns NULL at its end.
static const gest_outcome *next_on_curve(const sweep_figure *figure, size_t member,
                                         const gest_outcome *after) {
    const size_t key = figure->across;
    const gest_outcome *next = NULL;
    for (size_t index = 0; index < figure->response->outcome_count; index++) {
        const gest_outcome *each = &figure->response->outcomes[index];
        const double x = each->keys[key];
        const bool is_later = !after || x > after->keys[key] || (x == after->keys[key] && each > after);
        if (is_later && isfinite(x) && (!next || x < next->keys[key]) && is_on_curve(figure, each, member)) {
            next = each;
        }
    }
    return next;
}

static void draw_line(const sweep_figure *figure, size_t member) {
    const gest_chart *chart = &figure->chart;
    bool follows_gap = true;
    gest_html(chart->stream, "<path class=\"line\" d=\"");
    for (const gest_outcome *each = NULL; (each = next_on_curve(figure, member, each));) {
        if (isfinite(each->value)) {
            gest_html(chart->stream, follows_gap ? "M$p $ph0" : "L$p $p",
                      gest_chart_x(chart, each->keys[figure->across]), gest_chart_y(chart, each->value));
        }
        follows_gap = !isfinite(each->value);
    }
    gest_html(chart->stream, "\"/>");
}

static bool is_drawn(const sweep_figure *figure, const gest_outcome *outcome, size_t member) {
    return isfinite(outcome->value) && isfinite(outcome->keys[figure->across]) &&
           is_on_curve(figure, outcome, member);
}

static void draw_outcome(const sweep_figure *figure, const gest_outcome *outcome, bool is_joined) {
    const gest_chart *chart = &figure->chart;
    const bool is_sparse = figure->response->outcome_count <= DOTTED_LIMIT;
    const double x = gest_chart_x(chart, outcome->keys[figure->across]);
    if (isfinite(outcome->low) && isfinite(outcome->high)) {
        gest_html(chart->stream,
                  is_sparse ? "<path class=\"interval\" d=\"M$p $pm-3 0h6h-3V$pm-3 0h6\"/>"
                            : "<path class=\"dense interval\" d=\"M$p $pV$p\"/>",
                  x, gest_chart_y(chart, outcome->low), gest_chart_y(chart, outcome->high));
    }
    if (is_sparse || !is_joined) {
        gest_html(chart->stream, "<circle class=\"dot\" cx=\"$p\" cy=\"$p\" r=\"$p\"/>", x,
                  gest_chart_y(chart, outcome->value), is_sparse ? 2.8 : 1.5);
    }
}

static void draw_member(const sweep_figure *figure, size_t member, bool is_mean) {
    const gest_chart *chart = &figure->chart;
    const gest_outcome *end = figure->response->outcomes + figure->response->outcome_count;
    const bool is_joined = !figure->is_cloud && !figure->responses->keys[figure->across].has_names;
    gest_chart_begin_series(chart, member_label(figure, member).text,
                            gest_colour_ordered(member, figure->member_count),
                            is_mean ? "mean,ci_low,ci_high" : "");
    for (const gest_outcome *each = figure->response->outcomes; each < end; each++) {
        const double values[] = {each->value, each->low, each->high};
        if (is_drawn(figure, each, member)) {
            gest_chart_datum(chart, each->keys[figure->across], values, is_mean ? 3 : 1);
        }
    }
    gest_html(chart->stream, "\">");
    if (is_joined) {
        draw_line(figure, member);
    }
    for (const gest_outcome *each = figure->response->outcomes; each < end; each++) {
        if (is_drawn(figure, each, member)) {
            draw_outcome(figure, each, is_joined);
        }
    }
    gest_html(chart->stream, "</g>\n");
}

static void write_figure(FILE *stream, const gest_responses *responses, const gest_response *response) {
    const bool is_mean = responses->groups.count > 0;
    sweep_figure figure = {.responses = responses, .response = response};
    figure.across = choose_across(responses, response);
    find_members(&figure);
    figure.chart = (gest_chart){.stream = stream,
                                .size = GEST_CHART_HALF,
                                .x = across_axis(&figure),
                                .y = measure_axis(response, is_mean)};
    gest_figure_begin(stream, response->name, NULL);
    for (size_t member = 0; member < figure.member_count; member++) {
        gest_figure_family_key(stream, member, figure.member_count, member_label(&figure, member).text);
    }
    gest_chart_begin(&figure.chart, response->name);
    for (size_t member = 0; member < figure.member_count; member++) {
        draw_member(&figure, member, is_mean);
    }
    gest_chart_end(&figure.chart);
    if (figure.is_cloud) {
        gest_html(stream, "<p class=\"caption\">The other swept values vary from point to point.</p>\n");
    }
    gest_figure_end(stream);
}

static void state_selection(FILE *stream, const gest_responses *responses) {
    const size_t measure_count = responses->heading->column_count - gest_key_count(responses->heading);
    gest_html(stream, "<p class=\"caption\">");
    if (responses->groups.count > 0) {
        gest_html(stream, "Means of $u replications, with 95% confidence intervals. ",
                  responses->replications.total);
    }
    if (responses->response_count < measure_count) {
        gest_html(stream, "$z of $z measures are drawn, evenly spread. ", responses->response_count,
                  measure_count);
    }
    if (responses->points.count < responses->points.total) {
        gest_html(stream, "$z of $u points are drawn, evenly spread, and also the lowest and the highest. ",
                  responses->points.count, responses->points.total);
    }
    gest_html(stream, "</p>\n");
}

void gest_write_sweep_section(FILE *stream, const gest_responses *responses) {
    bool has_values = false;
    for (size_t index = 0; index < responses->response_count; index++) {
        has_values = has_values || responses->responses[index].has_peaks;
    }
    if (!has_values || responses->key_count == 0) {
        return;
    }
    gest_html(stream, "<section id=\"sweep\">\n<h2>Across the sweep</h2>\n");
    state_selection(stream, responses);
    gest_html(stream, "<div class=\"pairs\">\n");
    for (size_t index = 0; index < responses->response_count; index++) {
        if (responses->responses[index].has_peaks) {
            write_figure(stream, responses, &responses->responses[index]);
        }
    }
    gest_html(stream, "</div>\n</section>\n");
}
