// The figures of the page. Each is written from what a collector kept.
#ifndef GEST_REPORT_FIGURES_H
#define GEST_REPORT_FIGURES_H

#include "report/chart.h"
#include "report/contents.h"

// Whole sections, with their headings. Each writes nothing if it has nothing to show.
void gest_write_time_section(FILE *stream, const gest_report *report);
void gest_write_sweep_section(FILE *stream, const gest_responses *responses);
void gest_write_histogram_section(FILE *stream, const gest_responses *responses);
void gest_write_elasticity_section(FILE *stream, const gest_influences *influences);

// Parts of the time section. `blank` has the axis that its charts share, and has not begun.
void gest_write_value_figure(const gest_chart *blank, const gest_report *report, const gest_track *track);
void gest_write_array_figure(const gest_chart *blank, const gest_report *report, const gest_track *elements,
                             size_t count);
void gest_write_overlay_figure(const gest_chart *blank, const gest_overlay *overlay);
void gest_write_band_figure(const gest_chart *blank, const gest_report *report, const gest_track *track);
void gest_write_event_figure(const gest_chart *blank, const gest_timeline *timeline);

// The rarer events of a single run, as keys in another figure's legend and as marks on its chart.
void gest_write_event_keys(FILE *stream, const gest_timeline *timeline);
void gest_draw_event_marks(const gest_chart *chart, const gest_timeline *timeline);

#endif
