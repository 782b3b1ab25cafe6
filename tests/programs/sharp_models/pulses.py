"""Pulses of time, of a clock or of a delayed value, which feed an integrator or a first-order lag."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

from .problem import Answer, Draw, Numbers, Problem, State
from .shapes import SHAPES, Shape, sine_power

ARGUMENTS = {"time": "t", "a clock": "clock", "a delayed clock": "delay(clock, lag*time_unit)",
             "time, delayed": "t"}


@dataclass
class Train:
    """Pulses of one shape. Its lets end with `pulse`, which is a function of `now`."""
    shape: Shape
    numbers: Numbers
    knob: str
    lets: dict[str, str]
    span: float
    centres: Callable[[Numbers], list[float]]

    def limits(self, numbers: Numbers) -> list[tuple[float, float]]:
        """Where the span starts and ends in each pulse's `u`."""
        width = numbers["width"]
        return [(-centre / width, (self.span - centre) / width) for centre in self.centres(numbers)]

    def area(self, numbers: Numbers) -> float:
        return sum(self.shape.area(start, end) for start, end in self.limits(numbers))

    def remainder(self, numbers: Numbers, decay: float) -> float:
        memory = 1 / (decay * numbers["width"])
        return sum(self.shape.remainder(start, end, lambda age: math.exp(-age / memory), memory)
                   for start, end in self.limits(numbers))

    def first_rate(self, numbers: Numbers) -> float:
        return sum(self.shape.value(start) for start, _ in self.limits(numbers)) / numbers["width"]


def single(draw: Draw) -> Train:
    shape = draw.form.choice(SHAPES)
    numbers = {"centre": draw.size.spread(0.1, 0.8), "width": draw.size.spread(1e-6, 1e-2)}
    lets = {"u": "(now - centre)/width", "pulse": draw.form.choice(shape.spellings)}
    return Train(shape, numbers, "centre", lets, 1, lambda numbers: [numbers["centre"]])


def summed(draw: Draw) -> Train:
    """Only the last three fall within the run, or its cost would go as the square of their number."""
    shape = draw.form.choice(SHAPES)
    count = 3 if draw.is_many or draw.is_swept else draw.form.weighted({3: 1, 257: 1, 1025: 1})
    numbers = {"gap": draw.size.spread(0.5, 0.8), "width": draw.size.spread(1e-5, 1e-2)}
    term = re.sub(r"\bu\b", f"((now - (j - {count - 2.5})*gap)/width)", draw.form.choice(shape.spellings))
    return Train(shape, numbers, "gap", {"pulse": f"sum(({term}) for j in 1..{count})"}, 3,
                 lambda numbers: [(2.5 - index) * numbers["gap"] for index in range(count)])


def periodic(draw: Draw) -> Train:
    squarings = draw.form.randint(6, 14)
    shape = sine_power(2**squarings)
    lets = {"angle": "now + phase"}
    if draw.form.chance(0.4):
        lets["power0"] = "sin(angle)"
        lets |= {f"power{index + 1}": f"power{index}*power{index}" for index in range(squarings)}
        lets["pulse"] = f"power{squarings}"
    else:
        lets["pulse"] = draw.form.choice(shape.spellings)
    count = draw.size.randint(1, 12)
    numbers = {"phase": draw.size.spread(0.01, 0.3), "width": math.sqrt(2 / 2**squarings)}
    return Train(shape, numbers, "phase", lets, count * math.pi,
                 lambda numbers: [(index + 0.5) * math.pi - numbers["phase"] for index in range(count)])


def fed(draw: Draw, train: Train) -> Problem:
    """The integrator `x`, which may start above 0 and have a steady feed as well."""
    argument = draw.form.choice([name for name in ARGUMENTS if not (draw.is_swept and "delayed" in name)])
    numbers = train.numbers | {"initial": draw.size.choice([0, 0, 1])}
    feed = "delay(pulse, lag*time_unit)/width" if argument == "time, delayed" else "pulse/width"
    if "delayed" in argument:
        numbers["lag"] = draw.size.spread(1e-3, 1)
    if draw.form.chance(0.3):
        numbers["steady"] = draw.size.spread(0.01, 1)
        feed += " + steady"
    duration = train.span + numbers.get("lag", 0)

    def solve(numbers: Numbers) -> list[Answer]:
        total = (numbers["initial"] + numbers.get("steady", 0) * duration + train.area(numbers)
                 + numbers.get("lag", 0) * train.first_rate(numbers))
        return [Answer("x", total, total)]

    states = {"clock": State("0", "1")} if "clock" in argument else {}
    return Problem(f"{train.shape.name} of {argument}", numbers, train.knob,
                   {"now": ARGUMENTS[argument]} | train.lets, states | {"x": State("initial", feed)},
                   duration, numbers["width"], solve)


def leaking(draw: Draw, train: Train) -> Problem:
    """Now `x` leaks into `passed`, so that a pulse still shows when a fast lag has forgotten it."""
    problem = fed(draw, train)
    width, duration, solve_total = problem.finest, problem.duration, problem.solve
    is_fast = draw.form.chance(0.5)
    decay = (min(draw.size.spread(0.1, 100) / width, draw.most_decays / duration) if is_fast
             else draw.size.spread(0.3, 3) / duration)

    def solve(numbers: Numbers) -> list[Answer]:
        def filled(time: float) -> float:
            return -math.expm1(-decay * time) / decay

        total = solve_total(numbers)[0].value
        early = train.first_rate(numbers) * filled(numbers.get("lag", 0)) * math.exp(-decay * train.span)
        left = (numbers["initial"] * math.exp(-decay * duration) + early + train.remainder(numbers, decay)
                + numbers.get("steady", 0) * filled(duration))
        peak = max(left, numbers["initial"], 1 / (1 + decay * width))
        return [Answer("x", left, peak), Answer("passed", total - left, total),
                Answer("x", (total - left) / decay, total / decay, "integral")]

    problem.title += ", into a fast lag" if is_fast else ", into a slow lag"
    problem.numbers["decay"] = decay
    problem.states["x"] = State("initial", problem.states["x"].rate + " - decay*x")
    problem.states["passed"] = State("0", "decay*x")
    problem.finest = min(width, 1 / decay)
    problem.solve = solve
    return problem


def piped(draw: Draw) -> Problem:
    """A pulse passes through a fast lag and then a pipe, so it is a delayed state that is narrow."""
    shape = draw.form.choice([shape for shape in SHAPES if shape.reach < math.inf])
    width = draw.size.spread(1e-4, 3e-3)
    decay = min(draw.size.spread(0.3, 30) / width, draw.most_decays / 3)
    numbers = {"centre": draw.size.spread(0.3, 0.6), "width": width, "decay": decay,
               "lag": draw.size.spread(1e-3, 1)}
    lets = {"u": "(t - centre)/width", "pulse": draw.form.choice(shape.spellings)}
    states = {"x": State("0", "pulse/width - decay*x"),
              "arrived": State("0", "delay(decay*x, lag*time_unit)")}
    area = shape.area(-shape.reach, shape.reach)
    return Problem(f"{shape.name} through a pipe", numbers, "centre", lets, states, 3, min(width, 1 / decay),
                   lambda numbers: [Answer("arrived", area, area)])


def pulse(draw: Draw) -> Problem:
    if not draw.is_swept and draw.form.chance(0.08):
        return piped(draw)
    source = draw.form.weighted({single: 15, periodic: 4, summed: 2})
    target = fed if source is summed else draw.form.weighted({fed: 1, leaking: 2})
    return target(draw, source(draw))
