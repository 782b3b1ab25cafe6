// Boost.Odeint's dopri5 as its manual uses it. On std::array it allocates nothing.
#ifndef BENCH_ODEINT_HPP
#define BENCH_ODEINT_HPP

#include <array>
#include <boost/numeric/odeint.hpp>

template <typename System, typename State>
State solve(System system, State state, double end, double tolerance) {
    namespace odeint = boost::numeric::odeint;
    const double first_step = 1e-3;
    auto stepper = odeint::make_controlled<odeint::runge_kutta_dopri5<State>>(tolerance, tolerance);
    odeint::integrate_adaptive(stepper, system, state, 0.0, end, first_step);
    return state;
}

#endif
