#include "report/page.h"

#include "report/figures.h"
#include "report/html.h"
#include "report/listing.h"

#include <inttypes.h>

static const unsigned char style_sheet[] = {
#include "page.css.inc"
};

static const unsigned char hover_script[] = {
#include "hover.js.inc"
};

// The conclusions come first and the raw rows last. A fit has its own place, above the charts.
static const gest_table_kind table_order[] = {
    GEST_SENSITIVITY, GEST_SUMMARY, GEST_MEASURES, GEST_COMPARISON, GEST_EVENTS, GEST_TRAJECTORY,
};

static void write_head(FILE *stream, const gest_report_facts *facts) {
    gest_html(stream,
              "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
              "<meta http-equiv=\"Content-Security-Policy\" "
              "content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
              "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
              "<title>$s on $s</title>\n<style>\n",
              facts->experiment, facts->model);
    fwrite(style_sheet, 1, sizeof style_sheet, stream);
    gest_html(stream, "</style>\n</head>\n");
}

static void write_run_count(FILE *stream, const gest_report_facts *facts) {
    if (facts->point_count > 1 && facts->replications > 1) {
        gest_html(stream, ": $u points × $u replications", facts->point_count, facts->replications);
    } else if (facts->point_count > 1) {
        gest_html(stream, ": a sweep of $u points", facts->point_count);
    } else if (facts->replications > 1) {
        gest_html(stream, ": $u replications", facts->replications);
    }
}

static void write_title(FILE *stream, const gest_report_facts *facts) {
    gest_html(stream, "<header>\n<h1>$s</h1>\n<p>An experiment on the model <b>$s</b>", facts->experiment,
              facts->model);
    write_run_count(stream, facts);
    gest_html(stream, "</p>\n</header>\n");
}

static void write_notes(FILE *stream, const gest_report *report) {
    for (size_t note = 0; note < report->note_count && note < GEST_REPORT_NOTES; note++) {
        gest_html(stream, "<pre class=\"note\">\n$s</pre>\n", report->notes[note]);
    }
    if (report->note_count > GEST_REPORT_NOTES) {
        gest_html(stream, "<p class=\"note\">And $u more.</p>\n", report->note_count - GEST_REPORT_NOTES);
    }
}

static void write_estimates(FILE *stream, const gest_report *report) {
    if (report->excerpts[GEST_FIT].row_count == 0) {
        return;
    }
    gest_html(stream, "<section id=\"estimates\">\n<h2>Estimates</h2>\n");
    gest_write_listing(stream, GEST_FIT, report->headings[GEST_FIT], &report->excerpts[GEST_FIT]);
    gest_html(stream, "</section>\n");
}

static void write_tables(FILE *stream, const gest_report *report) {
    bool has_begun = false;
    for (size_t index = 0; index < sizeof table_order / sizeof *table_order; index++) {
        const gest_table_kind table = table_order[index];
        if (report->excerpts[table].row_count == 0) {
            continue;
        }
        if (!has_begun) {
            gest_html(stream, "<section id=\"tables\">\n<h2>Tables</h2>\n");
        }
        has_begun = true;
        gest_write_listing(stream, table, report->headings[table], &report->excerpts[table]);
    }
    if (has_begun) {
        gest_html(stream, "</section>\n");
    }
}

static void write_provenance(FILE *stream, const gest_report_facts *facts) {
    gest_html(stream, "<section id=\"reproduce\">\n<h2>To reproduce</h2>\n<dl>\n");
    gest_html(stream, "<dt>Command</dt><dd><code>$s</code></dd>\n", facts->command);
    gest_html(stream, "<dt>Version</dt><dd>$s</dd>\n", facts->version);
    if (facts->method) {
        gest_html(stream, "<dt>Method</dt><dd>$s</dd>\n", facts->method);
    }
    if (facts->uses_seed) {
        fprintf(stream, "<dt>Seed</dt><dd>%" PRIu64 "</dd>\n", facts->seed);
    }
    gest_html(stream, "</dl>\n");
    // A parser drops the first newline in <pre>, which must not be the source's own.
    for (size_t index = 0; index < facts->source_count; index++) {
        gest_html(stream,
                  "<details$s>\n<summary>$s</summary>\n<pre class=\"source\">\n$s</pre>\n</details>\n",
                  index == 0 ? " open" : "", facts->sources[index].path, facts->sources[index].text);
    }
    gest_html(stream, "</section>\n");
}

void gest_write_page(FILE *stream, const gest_report *report) {
    write_head(stream, &report->facts);
    gest_html(stream, "<body>\n");
    write_title(stream, &report->facts);
    write_notes(stream, report);
    write_estimates(stream, report);
    gest_write_time_section(stream, report);
    if (report->responses) {
        gest_write_sweep_section(stream, report->responses);
        gest_write_histogram_section(stream, report->responses);
    }
    gest_write_elasticity_section(stream, &report->influences);
    write_tables(stream, report);
    write_provenance(stream, &report->facts);
    gest_html(stream, "<div id=\"tip\" hidden></div>\n<script>\n");
    fwrite(hover_script, 1, sizeof hover_script, stream);
    gest_html(stream, "</script>\n</body>\n</html>\n");
}
