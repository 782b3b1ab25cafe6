// A difference equation as a plain loop.
#include "peer.h"

#include <math.h>

int main(int count, char **arguments) {
    require(count == 3, "usage: rotation ANGLE STEPS");
    const double angle = strtod(arguments[1], NULL);
    const long steps = strtol(arguments[2], NULL, 10);
    const double started = clock_seconds();
    const double cosine = cos(angle);
    const double sine = sin(angle);
    double x = 1;
    double y = 0;
    for (long step = 0; step < steps; step++) {
        const double next_x = cosine * x - sine * y;
        y = sine * x + cosine * y;
        x = next_x;
    }
    report(started, (double[]){x, y}, 2);
    return 0;
}
