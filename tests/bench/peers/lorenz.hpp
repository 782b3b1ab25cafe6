#ifndef BENCH_LORENZ_HPP
#define BENCH_LORENZ_HPP

#include <array>

struct Lorenz {
    using State = std::array<double, 3>;
    double r;

    void operator()(const State &state, State &rate, double /*time*/) const {
        const auto [x, y, z] = state;
        rate[0] = 10 * (y - x);
        rate[1] = r * x - y - x * z;
        rate[2] = x * y - 8.0 / 3 * z;
    }
};

#endif
