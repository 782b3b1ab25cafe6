"""Times solvers at the same achieved error. A tolerance means something else to each, so each is timed at
the two tolerances whose errors lie on either side of the goal, and its time is interpolated."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from harness.jobs import ROUNDS, Failure, Job, Outcome, race, run

SHORTEST_TIMING = 0.03


def decades(tightest: int, loosest: int = 2) -> list[float]:
    return [float(f"1e-{exponent}") for exponent in range(tightest, loosest - 1, -1)]


@dataclass
class Solver:
    tolerances: Sequence[float]  # the tightest first
    error_at: Callable[[float], float]
    job_at: Callable[[float], Job]
    check: Callable[[Outcome], None] = lambda outcome: None  # for a timed job that error_at does not cover


@dataclass
class Point:
    error: float
    job: Job


def repeated(job_for: Callable[[int], Job]) -> Job:
    """With enough repeats to be timed well."""
    repeats = 1
    while run(job_for(repeats)).statistic("seconds") < SHORTEST_TIMING:
        repeats *= 4
    return job_for(repeats)


def short_problem(
    tolerances: Sequence[float], job_for: Callable[[float, int], Job], error_of: Callable[[Outcome], float]
) -> Solver:
    """A solver whose job takes a tolerance and a number of repeats."""

    def check(outcome: Outcome) -> None:
        if not error_of(outcome) < 1:
            raise Failure(f"wrong answer from {outcome.job}: {outcome.answers}")

    return Solver(
        tolerances,
        error_at=lambda tolerance: error_of(run(job_for(tolerance, 1))),
        job_at=lambda tolerance: repeated(lambda repeats: job_for(tolerance, repeats)),
        check=check,
    )


def as_it_is(job: Job, error: float) -> Solver:
    """A solver with no choice of tolerance, whose error is the goal for the others."""
    return Solver([0], error_at=lambda _: error, job_at=lambda _: job)


def bracket(solver: Solver, goal: float) -> list[Point]:
    """Goes from tight to loose, so that an error that is small by luck cannot end the search. If even the
    loosest tolerance meets the goal, it stands alone."""
    errors: dict[float, float] = {}
    for tolerance in solver.tolerances:
        errors[tolerance] = solver.error_at(tolerance)
        if errors[tolerance] > goal:
            if len(errors) == 1:
                job = solver.job_at(tolerance)
                raise Failure(f"wrong answer from {job}: off by {errors[tolerance]:.2g}, not {goal:.2g}")
            return [Point(errors[near], solver.job_at(near)) for near in list(errors)[-2:]]
    loosest = solver.tolerances[-1]
    return [Point(errors[loosest], solver.job_at(loosest))]


def interpolate(points: Sequence[Point], seconds: Sequence[float], goal: float) -> float:
    """Work is a power of the error, so on logarithmic scales it is a line."""
    if len(points) == 1:
        return seconds[0]
    share = math.log(goal / points[0].error) / math.log(points[1].error / points[0].error)
    return seconds[0] * math.pow(seconds[1] / seconds[0], share)


def seconds_at_error(goal: float, *solvers: Solver, rounds: int = ROUNDS) -> list[float]:
    brackets = [bracket(solver, goal) for solver in solvers]
    outcomes = iter(race(*(point.job for points in brackets for point in points), rounds=rounds))
    times = []
    for solver, points in zip(solvers, brackets):
        own_outcomes = [next(outcomes) for _ in points]
        for outcome in own_outcomes:
            solver.check(outcome)
        times.append(interpolate(points, [outcome.seconds for outcome in own_outcomes], goal))
    return times
