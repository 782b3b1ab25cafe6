// Lays out the page. It is complete without its script, which only adds the values on hover.
#ifndef GEST_REPORT_PAGE_H
#define GEST_REPORT_PAGE_H

#include "report/report.h"

void gest_write_page(FILE *stream, const gest_report *report);

#endif
