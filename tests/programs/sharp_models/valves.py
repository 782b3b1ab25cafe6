"""Flows that go as the root of a head, and so stop in a finite time, where their slope is infinite."""

from math import log1p

from .problem import Answer, Draw, Jump, Numbers, Problem, State

BARE = ["sqrt(head)", "head^0.5"]
GUARDED = ["if head > 0 then sqrt(head) else 0", "sqrt(max(0, head))", "max(head, 0)^0.5",
           "if head <= 0 then 0 else head/sqrt(head)", "sqrt((head + abs(head))/2)"]
SIGNED = ["sign(head)*sqrt(abs(head))", "sign(head)*abs(head)^0.5",
          "if head >= 0 then sqrt(head) else -sqrt(-head)", "sqrt(max(head, 0)) - sqrt(max(-head, 0))"]
FINEST = 0.1


def head_after(time: float) -> float:
    """The solution of head' = -sqrt(head), from 1."""
    return max(1 - time / 2, 0)**2


def tank(draw: Draw) -> Problem:
    """It runs dry, and may be filled again long after."""
    is_refilled = draw.form.chance(0.4)
    dry_until = draw.size.spread(3, 1e4)
    duration = dry_until + (draw.size.spread(0.3, 1.5) if is_refilled else 0)
    numbers = {"outlet": draw.size.spread(1, 2)} | ({"refill": dry_until} if is_refilled else {})

    def solve(numbers: Numbers) -> list[Answer]:
        level = head_after(numbers["outlet"] * (duration - dry_until)) if is_refilled else 0
        filled = 2 if is_refilled else 1
        return [Answer("level", level, 1), Answer("drained", filled - level, filled),
                Answer("level", 0, 1, "minimum")]

    spellings = draw.form.choice([BARE, GUARDED])
    return Problem("tank that runs dry" + (" and is refilled" if is_refilled else ""), numbers, "outlet",
                   {"head": "level", "flow": draw.form.choice(spellings)},
                   {"level": State("1", "-outlet*flow"), "drained": State("0", "outlet*flow")},
                   duration, FINEST, solve, [Jump("refill", "level", "1")] if is_refilled else [])


def two_tanks(draw: Draw) -> Problem:
    """Their levels meet. The run ends about then, or far later."""
    duration = draw.size.choice([draw.size.spread(1, 3), draw.size.spread(3, 1e4), draw.size.spread(3, 1e4)])
    numbers = {"outlet": draw.size.spread(1, 2), "share": draw.size.spread(0.1, 0.9),
               "low": draw.size.choice([0, 0.3, 3])}

    def solve(numbers: Numbers) -> list[Answer]:
        head, low = head_after(numbers["outlet"] * duration), numbers["low"]
        lower = low + (1 - numbers["share"]) * (1 - head)
        return [Answer("upper", lower + head, low + 1), Answer("lower", lower, low + 1)]

    spellings = draw.form.choice([SIGNED, SIGNED, GUARDED])
    return Problem("two tanks that come to rest", numbers, "outlet",
                   {"head": "upper - lower", "flow": draw.form.choice(spellings)},
                   {"upper": State("low + 1", "-share*outlet*flow"),
                    "lower": State("low", "(1 - share)*outlet*flow")}, duration, FINEST, solve)


def check_valve(draw: Draw) -> Problem:
    """A supply whose pressure falls steadily fills a vessel, until the valve shuts."""
    def solve(numbers: Numbers) -> list[Answer]:
        # head' = -fall - outlet*sqrt(head) separates.
        ratio = numbers["outlet"] / numbers["fall"]
        pressure = 1 - 2 * (ratio - log1p(ratio)) / ratio**2
        return [Answer("pressure", pressure, pressure), Answer("pressure", pressure, pressure, "maximum")]

    numbers = {"outlet": draw.size.spread(1, 1e3), "fall": draw.size.spread(0.3, 1)}
    return Problem("check valve", numbers, "outlet",
                   {"head": "1 - fall*t - pressure", "flow": draw.form.choice(GUARDED)},
                   {"pressure": State("0", "outlet*flow")}, draw.size.spread(4, 1e3),
                   FINEST / numbers["outlet"], solve)


def valve(draw: Draw) -> Problem:
    return draw.form.choice([tank, two_tanks, check_valve])(draw)
