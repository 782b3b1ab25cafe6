// Functions of Taylor models. A few are expanded about the middle of their argument, with Lagrange's bound
// on what is left out; the others are composed from those. Where that says less than plain intervals do, as
// on a wide window or near a singularity, the interval is what remains.
#include "enclosure/series.h"

#include "enclosure/polynomial.h"
#include "gest/internal/arithmetic/arithmetic.h"

enum { DEGREE = GEST_SERIES_DEGREE, NEXT = DEGREE + 1 };

static const double pi = GEST_PI;
static const double next_factorial = 40320;

typedef struct {
    double terms[DEGREE + 1];
    double next_term; // a bound on the size of the next one, anywhere in the argument's reach
} expansion;

// Encloses both the argument's values and the point about which it is expanded.
static gest_interval reach(const gest_series *a) {
    return gest_interval_hull(a->range, gest_interval_constant(a->terms[0]));
}

static gest_series apply(const expansion *function, gest_series a, gest_interval enclosure) {
    const double radius =
        gest_interval_magnitude(gest_interval_subtract(a.range, gest_interval_constant(a.terms[0])));
    const double fourth_power = (radius * radius) * (radius * radius);
    // A term that underflowed still counts when the radius is huge.
    const double left_out = gest_larger(DBL_MIN, function->next_term) * fourth_power * fourth_power;
    const double negligible = DBL_EPSILON * fabs(function->terms[1]) * a.noise;
    if (!(left_out <= enclosure.high - enclosure.low + negligible)) {
        return gest_series_within(enclosure);
    }
    a.terms[0] = 0;
    gest_series result = gest_series_compose(function->terms, DEGREE, a);
    result.remainder += left_out;
    return gest_series_confine(result, enclosure);
}

// For a function composed of others. Where one of those fell back on intervals, its rounding went uncounted,
// so the function's own interval is the one to trust.
static gest_series finish(gest_series composed, gest_interval enclosure) {
    const bool is_coarse = composed.remainder > (enclosure.high - enclosure.low) / 4 + composed.noise;
    return is_coarse ? gest_series_within(enclosure) : gest_series_confine(composed, enclosure);
}

// For a function whose derivatives go round: the value, the slope, then those two again times `turn`.
static expansion cyclic(double value, double slope, double turn, double bound) {
    expansion function = {.terms = {value, slope}, .next_term = bound / next_factorial};
    for (int j = 2; j <= DEGREE; j++) {
        function.terms[j] = turn * function.terms[j - 2] / (j * (j - 1));
    }
    return function;
}

gest_series gest_series_sin(gest_series a) {
    const expansion function = cyclic(sin(a.terms[0]), cos(a.terms[0]), -1, 1);
    return apply(&function, a, gest_interval_sin(a.range));
}

gest_series gest_series_cos(gest_series a) {
    const expansion function = cyclic(cos(a.terms[0]), -sin(a.terms[0]), -1, 1);
    return apply(&function, a, gest_interval_cos(a.range));
}

gest_series gest_series_sinh(gest_series a) {
    const expansion function =
        cyclic(sinh(a.terms[0]), cosh(a.terms[0]), 1, cosh(gest_interval_magnitude(reach(&a))));
    return apply(&function, a, gest_interval_sinh(a.range));
}

gest_series gest_series_cosh(gest_series a) {
    const expansion function =
        cyclic(cosh(a.terms[0]), sinh(a.terms[0]), 1, cosh(gest_interval_magnitude(reach(&a))));
    return apply(&function, a, gest_interval_cosh(a.range));
}

static expansion exponential(const gest_series *a) {
    const double value = exp(a->terms[0]);
    return cyclic(value, value, 1, exp(reach(a).high));
}

gest_series gest_series_exp(gest_series a) {
    const expansion function = exponential(&a);
    return apply(&function, a, gest_interval_exp(a.range));
}

gest_series gest_series_expm1(gest_series a) {
    expansion function = exponential(&a);
    function.terms[0] = expm1(a.terms[0]);
    return apply(&function, a, gest_interval_expm1(a.range));
}

// log(shift + x), whose value in the middle is given.
static expansion logarithm(const gest_series *a, double shift, double value) {
    const double least = shift + reach(a).low;
    expansion function = {.terms = {value}, .next_term = least > 0 ? pow(least, -NEXT) / NEXT : INFINITY};
    double power = -1;
    for (int j = 1; j <= DEGREE; j++) {
        power /= -(shift + a->terms[0]);
        function.terms[j] = power / j;
    }
    return function;
}

gest_series gest_series_log(gest_series a) {
    // Scaled to near 1, so that high powers of a very small or large argument stay in range.
    const double scale = 1 / a.terms[0];
    const gest_series scaled = gest_series_multiply(a, gest_series_constant(scale));
    const expansion function = logarithm(&scaled, 0, log(a.terms[0]));
    return apply(&function, scaled, gest_interval_log(a.range));
}

gest_series gest_series_log1p(gest_series a) {
    const expansion function = logarithm(&a, 1, log1p(a.terms[0]));
    return apply(&function, a, gest_interval_log1p(a.range));
}

static gest_series times(gest_series a, double factor) {
    return gest_series_multiply(a, gest_series_constant(factor));
}

static gest_series plus(gest_series a, double amount) {
    return gest_series_add(a, gest_series_constant(amount));
}

gest_series gest_series_log2(gest_series a) {
    return finish(times(gest_series_log(a), 1 / log(2)), gest_interval_log2(a.range));
}

gest_series gest_series_log10(gest_series a) {
    return finish(times(gest_series_log(a), 1 / log(10)), gest_interval_log10(a.range));
}

// The binomial series of value * (x / middle)^exponent, for an argument that keeps away from zero.
static gest_series binomial(gest_series a, double exponent, double value, gest_interval enclosure) {
    const gest_series scaled = times(a, 1 / a.terms[0]);
    const gest_interval ratios = reach(&scaled);
    // Within rounding of a pole the value is as uncertain as it is large, but is certainly not near zero.
    const bool is_at_pole = exponent < 0 && scaled.noise > 0.25;
    // The bound on what is left out is a multiple of the value, and is lost if that underflows.
    if (!(ratios.low > 0) || is_at_pole || !isnormal(value)) {
        return gest_series_within(enclosure);
    }
    expansion function = {.terms = {value}};
    for (int j = 1; j <= DEGREE; j++) {
        function.terms[j] = function.terms[j - 1] * (exponent - j + 1) / j;
    }
    const double steepest = pow(exponent < NEXT ? ratios.low : ratios.high, exponent - NEXT);
    function.next_term = fabs(function.terms[DEGREE] * (exponent - DEGREE) / NEXT) * steepest;
    return apply(&function, scaled, enclosure);
}

// For a positive exponent. Near zero the slope says nothing of the noise, which is then the power of the
// argument's.
static gest_series root(gest_series a, double exponent, double value, gest_interval enclosure) {
    gest_series result = binomial(a, exponent, value, enclosure);
    const double least = gest_interval_abs(a.range).low;
    if (least <= 4 * a.noise) {
        result.noise = 2 * pow(least + a.noise, exponent) + DBL_EPSILON * gest_interval_magnitude(enclosure);
    }
    return isfinite(result.noise) ? result : gest_series_within(enclosure);
}

gest_series gest_series_sqrt(gest_series a) {
    return root(a, 0.5, sqrt(a.terms[0]), gest_interval_sqrt(a.range));
}

gest_series gest_series_cbrt(gest_series a) {
    return root(a, 1.0 / 3, cbrt(a.terms[0]), gest_interval_cbrt(a.range));
}

static bool is_only_noise(const gest_series *a) {
    return gest_interval_magnitude(a->range) <= gest_beyond_noise * a->noise;
}

// Where both sides are 0 but for rounding, as those of x/sqrt(x) may be for a while, so is their ratio all
// noise.
static gest_series unbounded_quotient(gest_series a, gest_series b, gest_interval enclosure) {
    const double size = a.noise / b.noise;
    if (!is_only_noise(&a) || !is_only_noise(&b) || !isfinite(size)) {
        return gest_series_within(enclosure);
    }
    return (gest_series){.remainder = size, .noise = 2 * size, .range = {-size, size}};
}

static gest_series plain_quotient(gest_series a, gest_series b) {
    const gest_interval enclosure = gest_interval_divide(a.range, b.range);
    if (!isfinite(gest_interval_magnitude(enclosure))) {
        return unbounded_quotient(a, b, enclosure);
    }
    const gest_interval reciprocals = gest_interval_divide(gest_interval_constant(1), b.range);
    const bool is_constant = b.degree == 0 && b.remainder == 0 && b.noise == 0;
    const gest_series reciprocal =
        is_constant ? gest_series_within(reciprocals) : binomial(b, -1, 1 / b.terms[0], reciprocals);
    return gest_series_confine(gest_series_multiply(a, reciprocal), enclosure);
}

// The series less its value at u = root, divided by u - root. What is left out of a smooth function is of
// order 8, so its divided difference is at most 8 times as large.
static gest_series deflate(const gest_series *a, double root) {
    gest_series quotient = {
        .degree = a->degree - 1, .remainder = NEXT * a->remainder, .noise = NEXT * a->noise};
    double carried = 0;
    for (int j = a->degree; j >= 1; j--) {
        carried = a->terms[j] + root * carried;
        quotient.terms[j - 1] = carried;
    }
    quotient.range =
        gest_interval_widen(gest_polynomial_range(quotient.terms, quotient.degree), quotient.remainder);
    return quotient;
}

// A remainder of any size would hide that it does not.
static bool vanishes_at(const gest_series *a, double root, double doubt_of_root) {
    const double slope = gest_polynomial_slope(a->terms, a->degree, root);
    return a->remainder <= gest_negligible * gest_polynomial_norm(a->terms, a->degree, 1) &&
           fabs(gest_polynomial_value(a->terms, a->degree, root)) <=
               gest_within_noise * (a->remainder + a->noise + fabs(slope) * doubt_of_root);
}

// Where the divisor passes through 0 within the window and the dividend does so with it, as in x/(1 -
// exp(-x)), the zero cancels.
gest_series gest_series_divide(gest_series a, gest_series b) {
    const double least_slope = gest_polynomial_least_slope(b.terms, b.degree);
    if (!(b.range.low <= 0 && b.range.high >= 0 && least_slope > NEXT * (b.remainder + b.noise)) ||
        a.degree == 0) {
        return plain_quotient(a, b);
    }
    const double root = gest_polynomial_solve(b.terms, b.degree, 0);
    const double doubt_of_root = (b.remainder + b.noise) / least_slope;
    return vanishes_at(&b, root, 0) && vanishes_at(&a, root, doubt_of_root)
               ? plain_quotient(deflate(&a, root), deflate(&b, root))
               : plain_quotient(a, b);
}

static gest_series natural_power(gest_series base, int exponent) {
    gest_series power = gest_series_constant(1);
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1) {
            power = gest_series_multiply(power, base);
        }
        base = gest_series_square(base);
    }
    return power;
}

gest_series gest_series_pow(gest_series base, gest_series exponent) {
    enum { LARGEST_NATURAL_POWER = 64 };
    const gest_interval enclosure = gest_interval_pow(base.range, exponent.range);
    const double power = exponent.range.low;
    if (power != exponent.range.high && base.range.low < 0) {
        return gest_series_within(enclosure);
    }
    if (power != exponent.range.high) {
        return finish(gest_series_exp(gest_series_multiply(exponent, gest_series_log(base))), enclosure);
    }
    if (power >= 0 && power <= LARGEST_NATURAL_POWER && power == floor(power)) {
        return finish(natural_power(base, (int)power), enclosure);
    }
    return (power > 0 ? root : binomial)(base, power, pow(base.terms[0], power), enclosure);
}

// Scaled to near 1, so that the squares neither underflow nor overflow.
gest_series gest_series_hypot(gest_series a, gest_series b) {
    const gest_interval enclosure = gest_interval_hypot(a.range, b.range);
    if (!isnormal(enclosure.high)) {
        return gest_series_within(enclosure);
    }
    const double scale = ldexp(1, ilogb(enclosure.high));
    const gest_series squares =
        gest_series_add(gest_series_square(times(a, 1 / scale)), gest_series_square(times(b, 1 / scale)));
    gest_series length = finish(times(gest_series_sqrt(squares), scale), enclosure);
    length.noise = a.noise + b.noise + 8 * DBL_EPSILON * enclosure.high;
    return length;
}

// Sine and cosine are never 0 together, so a cosine of 0 is a pole, however noisy they are.
gest_series gest_series_tan(gest_series a) {
    const gest_interval enclosure = gest_interval_tan(a.range);
    if (!isfinite(gest_interval_magnitude(enclosure))) {
        return gest_series_within(enclosure);
    }
    return finish(gest_series_divide(gest_series_sin(a), gest_series_cos(a)), enclosure);
}

gest_series gest_series_tanh(gest_series a) {
    const gest_series ratio = gest_series_divide(gest_series_sinh(a), gest_series_cosh(a));
    return finish(ratio, gest_interval_tanh(a.range));
}

// The slope s = 1 / (1 + x^2) obeys (1 + x^2) s = 1, which gives its terms one from another. Term j of the
// function is at most (1 + x^2)^(-j/2) / j.
gest_series gest_series_atan(gest_series a) {
    const double middle = a.terms[0];
    const double nearest = gest_interval_abs(reach(&a)).low;
    expansion function = {.terms = {atan(middle)},
                          .next_term = pow(1 + nearest * nearest, -NEXT / 2.0) / NEXT};
    double before = 0;
    double slope = 1 / (1 + middle * middle);
    for (int j = 1; j <= DEGREE; j++) {
        function.terms[j] = slope / j;
        const double next = -(2 * middle * slope + before) / (1 + middle * middle);
        before = slope;
        slope = next;
    }
    return apply(&function, a, gest_interval_atan(a.range));
}

// The middle of the polynomial may lie outside the range, and so across a branch cut from every value.
static double middle_in_range(const gest_series *a) {
    return gest_lesser(gest_larger(a->terms[0], a->range.low), a->range.high);
}

// The angle of the middle, plus the angle from there.
gest_series gest_series_atan2(gest_series y, gest_series x) {
    const gest_interval enclosure = gest_interval_atan2(y.range, x.range);
    const double length = hypot(middle_in_range(&y), middle_in_range(&x));
    const double sine = middle_in_range(&y) / length;
    const double cosine = middle_in_range(&x) / length;
    const gest_series along = gest_series_add(times(x, cosine), times(y, sine));
    const gest_series across = gest_series_subtract(times(y, cosine), times(x, sine));
    if (!(enclosure.high - enclosure.low < pi) || !(along.range.low > 0)) {
        return gest_series_within(enclosure);
    }
    const gest_series turn = gest_series_atan(gest_series_divide(across, along));
    return finish(plus(turn, atan2(sine, cosine)), enclosure);
}

// sqrt(1 - x^2), in factors that lose nothing near the ends of the domain.
static gest_series other_side(gest_series a) {
    return gest_series_sqrt(gest_series_multiply(plus(gest_series_negate(a), 1), plus(a, 1)));
}

gest_series gest_series_asin(gest_series a) {
    return finish(gest_series_atan2(a, other_side(a)), gest_interval_asin(a.range));
}

gest_series gest_series_acos(gest_series a) {
    return finish(gest_series_atan2(other_side(a), a), gest_interval_acos(a.range));
}

// log(x + sqrt(x^2 + 1)), rearranged to lose nothing near zero, on the side where nothing cancels.
gest_series gest_series_asinh(gest_series a) {
    const double side = a.terms[0] < 0 ? -1 : 1;
    const gest_series square = gest_series_square(a);
    const gest_series excess = gest_series_divide(square, plus(gest_series_sqrt(plus(square, 1)), 1));
    const gest_series size = gest_series_log1p(gest_series_add(times(a, side), excess));
    return finish(times(size, side), gest_interval_asinh(a.range));
}

gest_series gest_series_acosh(gest_series a) {
    const gest_series side = gest_series_sqrt(gest_series_multiply(plus(a, -1), plus(a, 1)));
    return finish(gest_series_log(gest_series_add(a, side)), gest_interval_acosh(a.range));
}

gest_series gest_series_atanh(gest_series a) {
    const gest_series twice =
        gest_series_subtract(gest_series_log1p(a), gest_series_log1p(gest_series_negate(a)));
    return finish(times(twice, 0.5), gest_interval_atanh(a.range));
}

// The slope g = 2 exp(-x^2) / sqrt(pi) obeys g' = -2x g. The eighth derivative is g times a Hermite
// polynomial of degree 7, whose terms are bounded one by one.
static expansion error_function(const gest_series *a, double value, double sign) {
    static const double hermite[NEXT] = {0, 1680, 0, 3360, 0, 1344, 0, 128};
    const double middle = a->terms[0];
    const gest_interval sizes = gest_interval_abs(reach(a));
    const double steepest = 2 / sqrt(pi) * exp(-sizes.low * sizes.low);
    expansion function = {
        .terms = {value},
        .next_term = steepest * gest_polynomial_value(hermite, DEGREE, sizes.high) / next_factorial,
    };
    double before = 0;
    double slope = sign * 2 / sqrt(pi) * exp(-middle * middle);
    for (int j = 1; j <= DEGREE; j++) {
        function.terms[j] = slope / j;
        const double next = -2 * (middle * slope + before) / j;
        before = slope;
        slope = next;
    }
    return function;
}

gest_series gest_series_erf(gest_series a) {
    const expansion function = error_function(&a, erf(a.terms[0]), 1);
    return apply(&function, a, gest_interval_erf(a.range));
}

gest_series gest_series_erfc(gest_series a) {
    const expansion function = error_function(&a, erfc(a.terms[0]), -1);
    return apply(&function, a, gest_interval_erfc(a.range));
}
