"""Holds answers against references."""

import math
from collections.abc import Sequence

from harness.jobs import Failure, Outcome


def differences(outcome: Outcome, expected: Sequence[float]) -> list[float]:
    answers = outcome.answers
    if len(answers) != len(expected) or not all(map(math.isfinite, answers)):
        raise Failure(f"{outcome.job} should give {len(expected)} finite answers, and gave {answers[:8]}")
    return [abs(answer - reference) for answer, reference in zip(answers, expected)]


def absolute_error(outcome: Outcome, expected: Sequence[float]) -> float:
    return max(differences(outcome, expected))


def relative_error(outcome: Outcome, expected: Sequence[float]) -> float:
    return max(gap / abs(reference) for gap, reference in zip(differences(outcome, expected), expected))


def require(outcome: Outcome, holds: bool, complaint: str) -> None:
    if not holds:
        raise Failure(f"wrong answer from {outcome.job}: {complaint}")


def require_near(outcome: Outcome, value: float, expected: float, allowed: float) -> None:
    require(outcome, abs(value - expected) <= allowed, f"{value} is not within {allowed:.2g} of {expected}")


def require_answers(outcome: Outcome, expected: Sequence[float], allowed: float) -> None:
    error = absolute_error(outcome, expected)
    require(outcome, error <= allowed, f"it is off by {error:.2g}, and {allowed:.2g} is allowed")
