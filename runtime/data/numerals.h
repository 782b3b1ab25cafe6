// Reads numbers as people write them, correctly rounded and the same in every locale.
#ifndef GEST_DATA_NUMERALS_H
#define GEST_DATA_NUMERALS_H

#include "data/span.h"

// `decimal_mark` is '.' or ','. The other one, a space or an apostrophe may separate thousands. Returns false
// unless the whole text is such a number. One too large for a double gives an infinity.
bool gest_parse_numeral(gest_span text, char decimal_mark, double *value);

// The same, but quicker for long numbers and good to only 15 digits.
bool gest_estimate_numeral(gest_span text, char decimal_mark, double *value);

#endif
