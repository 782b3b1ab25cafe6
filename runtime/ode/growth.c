// Arnoldi's method projects the Jacobian on a few directions, by differences, and the exponential of that
// small matrix comes from scaling and squaring (compare Sidje, ACM TOMS 24, 1998). Up to that many states
// it is exact.
#include "ode/growth.h"

#include "ode/method.h"

enum { MOST_DIRECTIONS = 24, TAYLOR_ORDER = 4 };

typedef struct {
    size_t order;
    double at[MOST_DIRECTIONS][MOST_DIRECTIONS];
} matrix;

typedef struct {
    gest_solver *solver;
    const double *rates;
    const double *sizes;
    double *directions; // orthonormal, in units of the sizes; one more than the order
    double *point;
    matrix projection;
    double leak; // out of the last direction, into those that are left out
} arnoldi;

static double *direction_of(const arnoldi *self, size_t number) {
    return &self->directions[number * self->solver->size];
}

static double inner_product(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

// Returns the length that it had.
static double normalise(double *vector, size_t count) {
    const double length = sqrt(inner_product(vector, vector, count));
    for (size_t i = 0; length > 0 && i < count; i++) {
        vector[i] /= length;
    }
    return length;
}

static void apply_jacobian(const arnoldi *self, const double *direction, double *image) {
    gest_solver *solver = self->solver;
    for (size_t i = 0; i < solver->size; i++) {
        self->point[i] = gest_vector_of(solver, GEST_END_STATE)[i] + self->sizes[i] * direction[i];
    }
    gest_solver_evaluate(solver, solver->end, self->point, image);
    for (size_t i = 0; i < solver->size; i++) {
        image[i] = self->sizes[i] != 0 ? (image[i] - self->rates[i]) / self->sizes[i] : 0;
    }
}

// Returns false once the directions hold all that the Jacobian makes of them.
static bool add_direction(arnoldi *self) {
    const size_t count = self->solver->size;
    const size_t last = self->projection.order++;
    double *image = direction_of(self, last + 1);
    apply_jacobian(self, direction_of(self, last), image);
    const double length = sqrt(inner_product(image, image, count));
    for (size_t turn = 0; turn < 2 * (last + 1); turn++) { // twice, since once leaves rounding behind
        const double *earlier = direction_of(self, turn % (last + 1));
        const double share = inner_product(image, earlier, count);
        self->projection.at[turn % (last + 1)][last] += share;
        for (size_t i = 0; i < count; i++) {
            image[i] -= share * earlier[i];
        }
    }
    self->leak = normalise(image, count);
    if (last + 1 == MOST_DIRECTIONS || !(self->leak > gest_negligible * gest_negligible * length)) {
        return false;
    }
    self->projection.at[last + 1][last] = self->leak;
    return true;
}

static double largest_entry(const matrix *a) {
    double largest = 0;
    for (size_t row = 0; row < a->order; row++) {
        for (size_t column = 0; column < a->order; column++) {
            largest = gest_larger(largest, fabs(a->at[row][column]));
        }
    }
    return largest;
}

// result = diagonal * I + factor * a * b
static void multiply(matrix *result, double diagonal, double factor, const matrix *a, const matrix *b) {
    result->order = a->order;
    for (size_t row = 0; row < a->order; row++) {
        for (size_t column = 0; column < a->order; column++) {
            double sum = 0;
            for (size_t k = 0; k < a->order; k++) {
                sum += a->at[row][k] * b->at[k][column];
            }
            result->at[row][column] = (row == column ? diagonal : 0) + factor * sum;
        }
    }
}

// Leaves the exponential of duration * a in one of the pair, divided by e to the power `*exponent`.
static const matrix *exponential(const matrix *a, double duration, matrix pair[2], double *exponent) {
    const int squarings =
        (int)gest_larger(0, ceil(log2(16 * (double)a->order * largest_entry(a) * duration)));
    int now = 0;
    multiply(&pair[now], 1, 0, a, a);
    for (int power = TAYLOR_ORDER; power >= 1; power--, now = 1 - now) {
        multiply(&pair[1 - now], 1, ldexp(duration, -squarings) / power, a, &pair[now]);
    }
    *exponent = 0;
    for (int squaring = 0; squaring < squarings; squaring++, now = 1 - now) {
        const double size = largest_entry(&pair[now]);
        multiply(&pair[1 - now], 0, 1 / (size * size), &pair[now], &pair[now]);
        *exponent = 2 * (*exponent + log(size));
    }
    return &pair[now];
}

static size_t most_disturbed(const arnoldi *self, const double *mixture) {
    size_t most = 0;
    double largest = 0;
    for (size_t i = 0; i < self->solver->size; i++) {
        double share = 0;
        for (size_t number = 0; number < self->projection.order; number++) {
            share += mixture[number] * direction_of(self, number)[i];
        }
        most = fabs(share) > largest ? i : most;
        largest = gest_larger(largest, fabs(share));
    }
    return most;
}

// The trace grows only with the eigenvalues, whatever the units. A mode that leaks out of the directions as
// fast as it grows may belong to the projection alone, and one beside a far faster mode to its rounding.
static gest_growth growth_of(const arnoldi *self, double duration) {
    const size_t order = self->projection.order;
    matrix pair[2];
    double exponent = 0;
    const matrix *flow = exponential(&self->projection, duration, pair, &exponent);
    double mixture[MOST_DIRECTIONS] = {0};
    double trace = 0;
    for (size_t row = 0; row < order; row++) {
        trace += flow->at[row][row];
        mixture[row] = flow->at[row][0];
    }
    normalise(mixture, order);
    exponent += log(fabs(trace) / (double)order) - self->leak * fabs(mixture[order - 1]) * duration;
    exponent -= gest_instant_width * (double)order * largest_entry(&self->projection) * duration;
    return (gest_growth){isnan(exponent) ? 0 : exponent, most_disturbed(self, mixture)};
}

gest_growth gest_estimate_growth(gest_solver *solver, double **memory, const double *rates,
                                 const double *sizes, double duration) {
    const size_t count = solver->size;
    if (*memory == NULL) {
        *memory =
            gest_allocate(solver->context, (MOST_DIRECTIONS + 2) * solver->problem->size, sizeof **memory);
    }
    arnoldi self = {solver, rates, sizes, *memory + count, .point = *memory};
    size_t taking_part = 0;
    for (size_t i = 0; i < count; i++) {
        self.directions[i] = sizes[i] != 0;
        taking_part += sizes[i] != 0;
    }
    normalise(self.directions, count);
    while (add_direction(&self) && self.projection.order < taking_part) {
    }
    self.leak = self.projection.order < taking_part ? self.leak : 0;
    const bool has_values = isfinite(largest_entry(&self.projection) * duration + self.leak);
    return has_values ? growth_of(&self, duration) : (gest_growth){0};
}
