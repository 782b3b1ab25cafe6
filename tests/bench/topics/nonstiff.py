"""Single runs of small non-stiff systems."""

from collections.abc import Callable, Iterator, Sequence

from harness.answers import absolute_error, require, require_answers
from harness.jobs import Job, Outcome, race, run
from harness.precision import Solver, decades, seconds_at_error, short_problem
from harness.programs import model, peer, scalar
from harness.references import ARENSTORF_START, lorenz_state
from harness.table import Line, cost, speed

# 'auto' takes its method of order 8 from 1e-9 down. 2e-9 is near the tightest that order 5 serves.
ORDER_5_TOLERANCES = [2e-9, *decades(8)]
ORDER_8_TOLERANCES = decades(13, 9)

# Chaos hides the error of a long run, so it is taken from a short one with the same tolerance.
SHORT_END = 5
LONG_END = 10_000


def check_on_attractor(outcome: Outcome) -> None:
    x, y, z = outcome.answers
    require(outcome, abs(x) < 22 and abs(y) < 30 and 0 < z < 50, f"{x, y, z} is off the attractor")


def lorenz_solver(tolerances: Sequence[float], job_for: Callable[[float, int], Job]) -> Solver:
    expected = lorenz_state(SHORT_END)
    return Solver(
        tolerances,
        error_at=lambda tolerance: absolute_error(run(job_for(tolerance, SHORT_END)), expected),
        job_at=lambda tolerance: job_for(tolerance, LONG_END),
        check=check_on_attractor,
    )


def gest_lorenz(tolerance: float, end: int) -> Job:
    return scalar(model("lorenz", tol=tolerance), "--to", end)


def odeint_lorenz(tolerance: float, end: int) -> Job:
    return Job([peer("odeint_lorenz.cpp"), tolerance, end])


def lorenz() -> Iterator[Line]:
    odeint = lorenz_solver(decades(14), odeint_lorenz)
    for order, tolerances, goal in ((5, ORDER_5_TOLERANCES, 1e-4), (8, ORDER_8_TOLERANCES, 1e-8)):
        gest_time, peer_time = seconds_at_error(goal, lorenz_solver(tolerances, gest_lorenz), odeint)
        subject = f"Lorenz, one long run, error {goal:.0e}: order {order} against Odeint's dopri5"
        yield speed(subject, gest_time, peer_time, at_least=1)


def orbit_error(outcome: Outcome) -> float:
    return absolute_error(outcome, ARENSTORF_START)


def gest_orbit(tolerance: float, repeats: int) -> Job:
    return scalar(model("arenstorf", tol=tolerance), repeats=repeats)


def odeint_orbit(tolerance: float, repeats: int) -> Job:
    return Job([peer("odeint_arenstorf.cpp"), tolerance, repeats], repeats=repeats)


def arenstorf() -> Iterator[Line]:
    odeint = short_problem(decades(14), odeint_orbit, orbit_error)
    for order, tolerances, goal in ((5, ORDER_5_TOLERANCES, 1e-3), (8, ORDER_8_TOLERANCES, 1e-7)):
        gest = short_problem(tolerances, gest_orbit, orbit_error)
        gest_time, peer_time = seconds_at_error(goal, gest, odeint)
        subject = f"Arenstorf, error {goal:.0e}: order {order} against Odeint's dopri5"
        yield speed(subject, gest_time, peer_time, at_least=1)


def guard() -> Iterator[Line]:
    executables = [model("lorenz-guarded"), model("lorenz")]
    for executable in executables:
        require_answers(run(scalar(executable)), lorenz_state(SHORT_END), 1e-2)
    guarded, plain = race(*(scalar(executable, "--to", 2 * LONG_END) for executable in executables))
    check_on_attractor(guarded)
    check_on_attractor(plain)
    require(guarded, guarded.statistic("events") == 0, "the guard fired")
    yield cost("Lorenz with a guard that never fires, against none", guarded.seconds, plain.seconds, 1.3)
