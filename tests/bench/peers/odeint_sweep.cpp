// The final z of the Lorenz system for r from 0 to 21.
#include "lorenz.hpp"
#include "odeint.hpp"
#include "peer.h"

#include <vector>

int main(int count, char **arguments) {
    require(count == 3, "usage: odeint_sweep TOLERANCE RUNS");
    const double tolerance = strtod(arguments[1], nullptr);
    std::vector<double> heights(strtoul(arguments[2], nullptr, 10));
    const double started = clock_seconds();
    for (size_t run = 0; run < heights.size(); run++) {
        const double r = 21 * double(run) / double(heights.size() - 1);
        heights[run] = solve(Lorenz{r}, Lorenz::State{1, 0, 0}, 10, tolerance)[2];
    }
    report(started, heights.data(), heights.size());
}
