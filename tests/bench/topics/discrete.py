"""Difference equations, events and processes."""

import math
from collections.abc import Iterator

from harness.answers import require_answers, require_near
from harness.jobs import Job, Outcome, race, run
from harness.programs import model, peer, python_peer, scalar, with_peak_memory
from harness.table import Line, cost, show_bytes, speed

# A random answer is wrong when it is this many standard errors off.
DEVIATIONS = 5

MEAN_GAP = 10
MEAN_SERVICE = 8
LOAD = MEAN_SERVICE / MEAN_GAP
MEAN_WAIT = MEAN_SERVICE * LOAD / (1 - LOAD)
# Over n customers, the mean wait of M/M/1 has this relative variance, divided by n.
WAIT_VARIANCE = (2 + 5 * LOAD - 4 * LOAD**2 + LOAD**3) / (LOAD * (1 - LOAD) ** 2)

# A million clocks that tick once a unit of time, for two units.
MEAN_TICKS = 2_000_000


def transitions() -> Iterator[Line]:
    steps, angle = 50_000_000, 0.001
    gest, loop = race(scalar(model("rotation"), "--to", steps), Job([peer("rotation.c"), angle, steps]))
    for outcome in (gest, loop):
        require_answers(outcome, [math.cos(steps * angle), math.sin(steps * angle)], 1e-7)
    subject = "A step of a discrete model, against a C loop"
    yield speed(subject, gest.seconds / steps, loop.seconds / steps, at_least=0.8)


def check_count(outcome: Outcome, mean: float) -> None:
    require_near(outcome, outcome.answers[0], mean, DEVIATIONS * math.sqrt(mean))


def seconds_a_customer(outcome: Outcome) -> float:
    """Checks the run against theory too. Its command ends with its length."""
    customers, wait = outcome.answers
    check_count(outcome, float(str(outcome.job.command[-1])) / MEAN_GAP)
    require_near(outcome, wait, MEAN_WAIT, DEVIATIONS * MEAN_WAIT * math.sqrt(WAIT_VARIANCE / customers))
    return outcome.seconds / customers


def queues() -> Iterator[Line]:
    end = 3_000_000 * MEAN_GAP
    outcomes = race(
        scalar(model("queue-events"), "--to", end),
        scalar(model("queue-processes"), "--to", end),
        Job([peer("queue_loop.c"), end]),
        Job([peer("systemc_queue.cpp", "-lsystemc"), end // 5], {"SC_COPYRIGHT_MESSAGE": "DISABLE"}),
        Job([*python_peer("simpy_queue.py"), end // 50]),
    )
    events, processes, loop, systemc, simpy = map(seconds_a_customer, outcomes)
    yield speed("A customer of M/M/1 by events, against a C event loop", events, loop, at_least=1)
    yield speed("A customer of M/M/1 by processes, against a C event loop", processes, loop, at_least=0.5)
    yield speed("A customer of M/M/1 by processes, against SystemC", processes, systemc)
    yield speed("A customer of M/M/1 by processes, against SimPy", processes, simpy)


def hold() -> Iterator[Line]:
    gest, loop = race(scalar(model("hold")), Job([peer("hold_loop.c")]), rounds=3)
    for outcome in (gest, loop):
        check_count(outcome, MEAN_TICKS)
    subject = "An event of the hold model with a million pending, against a C binary heap"
    yield speed(subject, gest.seconds / gest.answers[0], loop.seconds / loop.answers[0])


def crowd() -> Iterator[Line]:
    outcome = run(with_peak_memory(scalar(model("crowd"))))
    check_count(outcome, MEAN_TICKS)
    subject = "Memory for a million live processes, against what is allowed"
    yield cost(subject, outcome.statistic("bytes"), 200e6, at_most=1, show=show_bytes)
