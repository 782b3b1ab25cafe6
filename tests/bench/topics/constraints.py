"""What unknowns cost, against the same model without them and against a smaller one."""

import math
from collections.abc import Iterator
from functools import partial

from harness.answers import relative_error, require_answers
from harness.jobs import race
from harness.precision import decades, seconds_at_error, short_problem
from harness.programs import model, scalar
from harness.references import STIFF_ENDS
from harness.table import Line, cost
from topics.cvode import STIFF_GOAL, gest_job


def constraints() -> Iterator[Line]:
    error_of = partial(relative_error, expected=STIFF_ENDS["robertson"])
    solvers = [short_problem(decades(8), partial(gest_job, name), error_of)
               for name in ("robertson-constrained", "robertson")]
    constrained, plain = seconds_at_error(STIFF_GOAL, *solvers)
    subject = f"Robertson with a constraint, error {STIFF_GOAL:.0e}, against its plain form"
    yield cost(subject, constrained, plain, at_most=1.5)

    large, small = race(*(scalar(model("ladder", n=size)) for size in (200_000, 20_000)))
    for outcome in (large, small):
        require_answers(outcome, [math.exp(-1)], 1e-5)
    yield cost("A ladder of 200,000 unknowns, against 20,000", large.seconds, small.seconds, at_most=15)
