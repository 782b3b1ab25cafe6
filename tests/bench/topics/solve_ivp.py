"""SciPy's solve_ivp, for scale."""

from collections.abc import Callable, Iterator
from functools import partial

from harness.answers import relative_error
from harness.jobs import Job, Outcome
from harness.precision import decades, seconds_at_error, short_problem
from harness.programs import python_peer
from harness.references import STIFF_ENDS
from harness.table import Line, speed
from topics.cvode import gest_job
from topics.nonstiff import orbit_error


def scipy_job(name: str, tolerance: float, repeats: int) -> Job:
    return Job([*python_peer("scipy_solve.py"), name, tolerance, repeats], repeats=repeats)


def compare(name: str, method: str, error_of: Callable[[Outcome], float], tightest: int, goal: float) -> Line:
    gest = short_problem(decades(tightest), partial(gest_job, name), error_of)
    solve_ivp = short_problem(decades(tightest), partial(scipy_job, name), error_of)
    gest_time, peer_time = seconds_at_error(goal, gest, solve_ivp, rounds=3)
    return speed(f"{name.title()}, error {goal:.0e}, against SciPy's {method}", gest_time, peer_time)


def scipy() -> Iterator[Line]:
    robertson_error = partial(relative_error, expected=STIFF_ENDS["robertson"])
    yield compare("arenstorf", "DOP853", orbit_error, tightest=13, goal=1e-7)
    yield compare("robertson", "LSODA", robertson_error, tightest=9, goal=1e-6)
