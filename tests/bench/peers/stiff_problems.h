// Four problems of the Test Set for IVP Solvers, with their Jacobians.
#ifndef BENCH_STIFF_PROBLEMS_H
#define BENCH_STIFF_PROBLEMS_H

enum { MOST_STATES = 8 };

typedef struct {
    const char *name;
    int size;
    double start[MOST_STATES];
    double end;
    double absolute_share; // the absolute tolerance over the relative one, as in the Gest model
    void (*rates)(const double *y, double *rate);
    // columns[j][i] is the derivative of rate i by state j. They come zeroed.
    void (*jacobian)(const double *y, double **columns);
} Problem;

static void robertson_rates(const double *y, double *rate) {
    const double forward = 0.04 * y[0] - 1e4 * y[1] * y[2];
    const double fast = 3e7 * y[1] * y[1];
    rate[0] = -forward;
    rate[1] = forward - fast;
    rate[2] = fast;
}

static void robertson_jacobian(const double *y, double **columns) {
    columns[0][0] = -0.04;
    columns[0][1] = 0.04;
    columns[1][0] = 1e4 * y[2];
    columns[1][1] = -1e4 * y[2] - 6e7 * y[1];
    columns[1][2] = 6e7 * y[1];
    columns[2][0] = 1e4 * y[1];
    columns[2][1] = -1e4 * y[1];
}

static void hires_rates(const double *y, double *rate) {
    const double binding = 280 * y[5] * y[7];
    rate[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
    rate[1] = 1.71 * y[0] - 8.75 * y[1];
    rate[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
    rate[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
    rate[4] = -1.745 * y[4] + 0.43 * y[5] + 0.43 * y[6];
    rate[5] = -binding + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
    rate[6] = binding - 1.81 * y[6];
    rate[7] = -binding + 1.81 * y[6];
}

static void hires_jacobian(const double *y, double **columns) {
    columns[0][0] = -1.71;
    columns[0][1] = 1.71;
    columns[1][0] = 0.43;
    columns[1][1] = -8.75;
    columns[1][3] = 8.32;
    columns[2][0] = 8.32;
    columns[2][2] = -10.03;
    columns[2][3] = 1.71;
    columns[3][2] = 0.43;
    columns[3][3] = -1.12;
    columns[3][5] = 0.69;
    columns[4][2] = 0.035;
    columns[4][4] = -1.745;
    columns[4][5] = 1.71;
    columns[5][4] = 0.43;
    columns[5][5] = -280 * y[7] - 0.43;
    columns[5][6] = 280 * y[7];
    columns[5][7] = -280 * y[7];
    columns[6][4] = 0.43;
    columns[6][5] = 0.69;
    columns[6][6] = -1.81;
    columns[6][7] = 1.81;
    columns[7][5] = -280 * y[5];
    columns[7][6] = 280 * y[5];
    columns[7][7] = -280 * y[5];
}

static void van_der_pol_rates(const double *y, double *rate) {
    rate[0] = y[1];
    rate[1] = 1e6 * ((1 - y[0] * y[0]) * y[1] - y[0]);
}

static void van_der_pol_jacobian(const double *y, double **columns) {
    columns[0][1] = 1e6 * (-2 * y[0] * y[1] - 1);
    columns[1][0] = 1;
    columns[1][1] = 1e6 * (1 - y[0] * y[0]);
}

static void oregonator_rates(const double *y, double *rate) {
    rate[0] = 77.27 * (y[1] + y[0] * (1 - 8.375e-6 * y[0] - y[1]));
    rate[1] = (y[2] - (1 + y[0]) * y[1]) / 77.27;
    rate[2] = 0.161 * (y[0] - y[2]);
}

static void oregonator_jacobian(const double *y, double **columns) {
    columns[0][0] = 77.27 * (1 - 2 * 8.375e-6 * y[0] - y[1]);
    columns[0][1] = -y[1] / 77.27;
    columns[0][2] = 0.161;
    columns[1][0] = 77.27 * (1 - y[0]);
    columns[1][1] = -(1 + y[0]) / 77.27;
    columns[2][1] = 1 / 77.27;
    columns[2][2] = -0.161;
}

static const Problem problems[] = {
    {"robertson", 3, {1, 0, 0}, 1e11, 1e-8, robertson_rates, robertson_jacobian},
    {"hires", 8, {1, 0, 0, 0, 0, 0, 0, 0.0057}, 321.8122, 1e-4, hires_rates, hires_jacobian},
    {"van-der-pol", 2, {2, 0}, 2, 1, van_der_pol_rates, van_der_pol_jacobian},
    {"oregonator", 3, {1, 2, 3}, 360, 1, oregonator_rates, oregonator_jacobian},
};

#endif
