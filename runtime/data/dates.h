// Reads Gregorian dates, with an optional time of day. Neither the locale nor the local time zone matters.
#ifndef GEST_DATA_DATES_H
#define GEST_DATA_DATES_H

#include "data/span.h"

enum { GEST_SECONDS_PER_DAY = 86400 };

// The orders in which 03/04/05 can be read.
typedef enum { GEST_DAY_FIRST, GEST_MONTH_FIRST, GEST_YEAR_FIRST, GEST_DATE_ORDER_COUNT } gest_date_order;

// A date whose spelling settles the order, such as 2024-03-04 or 4 Mar 2024, has the same day in all three.
typedef struct {
    double days[GEST_DATE_ORDER_COUNT]; // from a fixed origin; NaN if there is no such day
    double seconds;                     // from midnight, less the zone's offset
    bool has_zone;
    bool has_dots; // as in 03.04.2024
} gest_date;

// Returns false unless the whole text is a date that exists in one of the orders.
bool gest_parse_date(gest_span text, gest_date *date);

#endif
