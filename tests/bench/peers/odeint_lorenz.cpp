// One run of the Lorenz system.
#include "lorenz.hpp"
#include "odeint.hpp"
#include "peer.h"

int main(int count, char **arguments) {
    require(count == 3, "usage: odeint_lorenz TOLERANCE END");
    const double tolerance = strtod(arguments[1], nullptr);
    const double end = strtod(arguments[2], nullptr);
    const double started = clock_seconds();
    const Lorenz::State state = solve(Lorenz{28}, Lorenz::State{-8, 8, 27}, end, tolerance);
    report(started, state.data(), state.size());
}
