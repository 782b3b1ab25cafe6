// The Brusselator on a square with closed edges. A cell's u and v lie side by side.
#ifndef BENCH_BRUSSELATOR_H
#define BENCH_BRUSSELATOR_H

#include "peer.h"

enum { SIDE = 100, STATES = 2 * SIDE * SIDE };

static const double diffusion = 0.1 * SIDE * SIDE;
static const double end_time = 2;

static inline int clamp(int index) {
    return index < 0 ? 0 : index >= SIDE ? SIDE - 1 : index;
}

// Beyond an edge lies the edge's own cell, so nothing flows out.
static inline int cell_at(int row, int column) {
    return 2 * (clamp(row) * SIDE + clamp(column));
}

static inline void fill_start(double *state) {
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            state[cell_at(row, column)] = 0.5 + (column + 1.0) / SIDE;
            state[cell_at(row, column) + 1] = 1 + 5 * (row + 1.0) / SIDE;
        }
    }
}

static inline double inflow(const double *species, int row, int column) {
    const double around = species[cell_at(row - 1, column)] + species[cell_at(row + 1, column)] +
                          species[cell_at(row, column - 1)] + species[cell_at(row, column + 1)];
    return diffusion * (around - 4 * species[cell_at(row, column)]);
}

static inline void fill_rates(const double *restrict state, double *restrict rate) {
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            const int cell = cell_at(row, column);
            const double u = state[cell];
            const double v = state[cell + 1];
            rate[cell] = 1 + u * u * v - 4.4 * u + inflow(state, row, column);
            rate[cell + 1] = 3.4 * u - u * u * v + inflow(state + 1, row, column);
        }
    }
}

static inline void report_corners(double started, const double *state) {
    const double corners[] = {state[0], state[1], state[STATES - 2], state[STATES - 1]};
    report(started, corners, sizeof corners / sizeof *corners);
}

#endif
