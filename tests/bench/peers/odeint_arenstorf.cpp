// One period of Arenstorf's orbit, repeated.
#include "odeint.hpp"
#include "peer.h"

#include <cmath>

struct Orbit {
    using State = std::array<double, 4>;
    double mu;

    void operator()(const State &state, State &rate, double /*time*/) const {
        const auto [x, y, vx, vy] = state;
        const double rest = 1 - mu;
        const double earth_squared = (x + mu) * (x + mu) + y * y;
        const double moon_squared = (x - rest) * (x - rest) + y * y;
        const double earth = rest / (earth_squared * std::sqrt(earth_squared));
        const double moon = mu / (moon_squared * std::sqrt(moon_squared));
        rate[0] = vx;
        rate[1] = vy;
        rate[2] = x + 2 * vy - earth * (x + mu) - moon * (x - rest);
        rate[3] = y - 2 * vx - earth * y - moon * y;
    }
};

int main(int count, char **arguments) {
    require(count == 3, "usage: odeint_arenstorf TOLERANCE REPEATS");
    // Volatile, so that the compiler cannot merge the repeats.
    const volatile double tolerance = strtod(arguments[1], nullptr);
    const long repeats = strtol(arguments[2], nullptr, 10);
    const double period = 17.0652165601579625588917206249;
    const Orbit::State start{0.994, 0, 0, -2.00158510637908252240537862224};
    Orbit::State state{};
    const double started = clock_seconds();
    for (long repeat = 0; repeat < repeats; repeat++) {
        state = solve(Orbit{0.012277471}, start, period, tolerance);
    }
    report(started, state.data(), state.size());
}
