// Holds the tank near a level of 1, with a controller that looks at it twice in each unit of time.
//
//   gest build tank.gest --library Tank -o lib
//   cc control.c -Ilib lib/libTank.a -lm -pthread -o control
#include "Tank.h"

#include <stdio.h>

static bool control(Tank_instance *tank) {
    const double target = 1;
    const double gain = 2;
    printf("time,level\n");
    for (int sample = 0; sample <= 10; sample++) {
        double level = 0;
        if (!Tank_advance(tank, 0.5 * sample) || !Tank_get_level(tank, &level) ||
            !Tank_set_inflow(tank, target + gain * (target - level))) {
            return false;
        }
        printf("%g,%.9f\n", Tank_time(tank), level);
    }
    return true;
}

int main(void) {
    Tank_instance *tank = Tank_create();
    const bool is_done = Tank_set_area(tank, 4) && control(tank);
    if (!is_done) {
        fprintf(stderr, "%s\n", Tank_error(tank));
    }
    Tank_destroy(tank);
    return is_done ? 0 : 1;
}
