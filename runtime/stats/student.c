// The formulas are 26.7.3 to 26.7.5 of Abramowitz and Stegun, Handbook of Mathematical Functions.
#include "stats/student.h"

#include <math.h>

static const double half_pi = 1.57079632679489661923;

// The probability that |t| is below sqrt(degrees) * tan(angle).
static double probability_within(double angle, uint64_t degrees) {
    const double cosine = cos(angle);
    double term = degrees % 2 == 1 ? cosine : 1;
    double sum = 0;
    for (uint64_t power = degrees % 2; power + 2 <= degrees; power += 2) {
        sum += term;
        term *= cosine * cosine * (double)(power + 1) / (double)(power + 2);
    }
    return degrees % 2 == 1 ? (angle + sin(angle) * sum) / half_pi : sin(angle) * sum;
}

static double for_many_degrees(double degrees) {
    const double x = 1.959963984540054;
    const double square = x * x;
    const double terms[] = {
        (square + 1) / 4,
        ((5 * square + 16) * square + 3) / 96,
        (((3 * square + 19) * square + 17) * square - 15) / 384,
        ((((79 * square + 776) * square + 1482) * square - 1920) * square - 945) / 92160,
    };
    return x * (1 + (terms[0] + (terms[1] + (terms[2] + terms[3] / degrees) / degrees) / degrees) / degrees);
}

double gest_student_95(uint64_t degrees_of_freedom) {
    enum { MANY_DEGREES = 300, HALVINGS = 55 };
    if (degrees_of_freedom > MANY_DEGREES) {
        return for_many_degrees((double)degrees_of_freedom);
    }
    double low = 0;
    double high = half_pi;
    for (int halving = 0; halving < HALVINGS; halving++) {
        const double middle = (low + high) / 2;
        *(probability_within(middle, degrees_of_freedom) < 0.95 ? &low : &high) = middle;
    }
    return sqrt((double)degrees_of_freedom) * tan((low + high) / 2);
}
