"""Boluses and infusions, late in a quiet run, into a chain of like compartments that ends in a sink."""

import math
import re

from .problem import Answer, Draw, Jump, Numbers, Problem, State
from .reference import Function
from .shapes import SHAPES, Shape


def erlang(stage: int, age: float) -> float:
    """The share of a dose that is in that compartment, counted from 0, at that age in mean stays."""
    if age <= 0:
        return float(stage == 0)
    return math.exp(stage * math.log(age) - age - math.lgamma(stage + 1))


def held(shape: Shape | None, numbers: Numbers, times: list[float], end: float, share: Function) -> float:
    """What is left of doses at those times, which are boluses if they have no shape."""
    rate = numbers["rate"]
    if shape is None:
        return sum(share(rate * (end - time)) for time in times)
    width = numbers["width"]
    return sum(shape.remainder(-time / width, (end - time) / width, lambda age: share(rate * width * age),
                               1 / (rate * width)) for time in times)


def chain(length: int, infusion: str) -> dict[str, State]:
    states = {"a1": State("0", f"{infusion}-rate*a1")}
    states |= {f"a{index + 1}": State("0", f"rate*(a{index} - a{index + 1})") for index in range(1, length)}
    return states | {"sink": State("0", f"rate*a{length}")}


def dosing(draw: Draw) -> Problem:
    # The longest has more states than the Rosenbrock method takes.
    length = draw.form.weighted({1: 1, 3: 1} if draw.is_many else {1: 3, 3: 5, 8: 3, 70: 1})
    shape = draw.form.choice(SHAPES) if draw.form.chance(0.55) else None
    numbers = {"rate": draw.size.spread(0.7, 1.4), "late": draw.size.spread(30, min(1e6, draw.most_decays))}
    dose_times = ["late", "late + gap", "late + 2*gap"][:draw.form.randint(1, 3)]
    gap = draw.size.spread(0.5, 30)
    times = [numbers["late"] + index * gap for index in range(len(dose_times))]
    end = times[-1] + length * draw.size.spread(0.7, 2)
    if len(times) > 1:
        numbers["gap"] = gap
    lets, jumps = {}, []
    if shape:
        numbers["width"] = draw.size.spread(2e-3, 1)
        spelling = draw.form.choice(shape.spellings)
        for index, time in enumerate(dose_times):
            lets[f"u{index}"] = f"(t - ({time}))/width"
            lets[f"dose{index}"] = re.sub(r"\bu\b", f"u{index}", spelling)
        lets["infusion"] = f"({' + '.join(f'dose{index}' for index in range(len(times)))})/width"
    else:
        jumps = [Jump(time, "a1", "1") for time in dose_times]
    states = chain(length, "infusion " if shape else "")
    if draw.form.chance(0.4):
        # It has long settled by the first dose, and makes the wait stiff.
        states["pool"] = State("1", "rate*(1 - 2*pool)")

    def solve(numbers: Numbers) -> list[Answer]:
        given = held(shape, numbers, times, end, lambda age: 1.0)
        last = held(shape, numbers, times, end, lambda age: erlang(length - 1, age))
        inside = held(shape, numbers, times, end,
                      lambda age: sum(erlang(stage, age) for stage in range(length)))
        return [Answer(f"a{length}", last, given), Answer("sink", given - inside, given),
                *([Answer("pool", 0.5, 1)] if "pool" in states else [])]

    return Problem(f"{shape.name + ' infusion' if shape else 'bolus'} into a chain of {length}", numbers,
                   "rate", lets, states, end, numbers.get("width", 1), solve, jumps)
