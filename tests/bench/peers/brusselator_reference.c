// The Brusselator's reference answer, owing nothing to CVODE or Gest: the classical Runge-Kutta method, with
// a step so small that it is stable, and so far more accurate than needed.
#include "brusselator.h"

enum { STEPS = 8000, STAGES = 4 };

static void take_step(double *state, double step) {
    static double slopes[STAGES][STATES];
    static double trial[STATES];
    const double reach[STAGES] = {0, step / 2, step / 2, step};
    fill_rates(state, slopes[0]);
    for (int stage = 1; stage < STAGES; stage++) {
        for (int i = 0; i < STATES; i++) {
            trial[i] = state[i] + reach[stage] * slopes[stage - 1][i];
        }
        fill_rates(trial, slopes[stage]);
    }
    for (int i = 0; i < STATES; i++) {
        state[i] += step / 6 * (slopes[0][i] + 2 * slopes[1][i] + 2 * slopes[2][i] + slopes[3][i]);
    }
}

int main(void) {
    static double state[STATES];
    const double started = clock_seconds();
    fill_start(state);
    for (int step = 0; step < STEPS; step++) {
        take_step(state, end_time / STEPS);
    }
    report_corners(started, state);
    return 0;
}
