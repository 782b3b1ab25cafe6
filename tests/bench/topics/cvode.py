"""Stiff systems and events, against hand-written CVODE."""

from collections.abc import Iterator
from functools import partial

from harness.answers import absolute_error, relative_error, require
from harness.jobs import Job, run
from harness.precision import Solver, as_it_is, decades, seconds_at_error, short_problem
from harness.programs import cvode_peer, model, peer, scalar
from harness.references import STIFF_ENDS, ball_state
from harness.table import Line, cost, speed

STIFF_GOAL = 1e-6
TITLES = {
    "robertson": "Robertson",
    "hires": "HIRES",
    "van-der-pol": "Van der Pol",
    "oregonator": "Oregonator",
}


def gest_job(name: str, tolerance: float, repeats: int) -> Job:
    return scalar(model(name, tol=tolerance), repeats=repeats)


def cvode_stiff(name: str, tolerance: float, repeats: int) -> Job:
    return Job([cvode_peer("cvode_stiff.c"), name, tolerance, repeats], repeats=repeats)


def cvode_ball(tolerance: float, repeats: int) -> Job:
    return Job([cvode_peer("cvode_ball.c"), tolerance, repeats], repeats=repeats)


def cvode_brusselator(tolerance: float) -> Job:
    return Job([cvode_peer("cvode_brusselator.c"), tolerance])


def stiff() -> Iterator[Line]:
    for name, title in TITLES.items():
        error_of = partial(relative_error, expected=STIFF_ENDS[name])
        gest = short_problem(decades(8), partial(gest_job, name), error_of)
        cvode = short_problem(decades(12), partial(cvode_stiff, name), error_of)
        gest_time, peer_time = seconds_at_error(STIFF_GOAL, gest, cvode)
        yield speed(f"{title}, error {STIFF_GOAL:.0e}, against CVODE", gest_time, peer_time, at_least=3)


def bounces() -> Iterator[Line]:
    goal = 1e-3
    error_of = partial(absolute_error, expected=ball_state(10, 1, 1000))
    gest = short_problem(decades(12), partial(gest_job, "ball"), error_of)
    cvode = short_problem(decades(13), cvode_ball, error_of)
    gest_time, peer_time = seconds_at_error(goal, gest, cvode)
    subject = f"1,600 bounces with air drag, error {goal:.0e}, against CVODE's root finder"
    yield speed(subject, gest_time, peer_time, at_least=3)


def diffusion() -> Iterator[Line]:
    """Its runs are long, so Gest keeps one tolerance, and CVODE is brought to the error that it achieves."""
    expected = run(Job([peer("brusselator_reference.c")])).answers
    job = scalar(model("brusselator"))
    outcome = run(job)
    goal = relative_error(outcome, expected)
    require(outcome, goal < 1e-3, f"it is off by {goal:.2g}")
    gest = as_it_is(job, goal)
    cvode = Solver(
        decades(8),
        error_at=lambda tolerance: relative_error(run(cvode_brusselator(tolerance)), expected),
        job_at=cvode_brusselator,
    )
    gest_time, peer_time = seconds_at_error(goal, gest, cvode, rounds=2)
    subject = f"Reaction-diffusion, 20,000 states, error {goal:.0e}, against CVODE with KLU"
    yield cost(subject, gest_time, peer_time, at_most=1.2)
