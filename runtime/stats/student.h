// Student's t distribution, for confidence intervals.
#ifndef GEST_STUDENT_H
#define GEST_STUDENT_H

#include <stdint.h>

// The t within which 95% of the distribution lies.
double gest_student_95(uint64_t degrees_of_freedom);

#endif
