"""From a seed to a problem, and the circumstances in which it is run."""

import sys
from dataclasses import dataclass

from .contacts import contact
from .diodes import diode
from .dosing import dosing
from .problem import Answer, Dice, Draw, Numbers, Problem
from .pulses import pulse
from .valves import valve

FAMILIES = {"pulses": pulse, "diodes": diode, "contacts": contact, "valves": valve, "dosing": dosing}
TURNS = ["pulses", "diodes", "pulses", "contacts", "pulses", "valves", "dosing"]

# So many seeds in a row are of one family. All but the last share a text, and differ in its parameters. The
# last has a text of its own, with its numbers written in.
BATCH = 10

FACTORS = [1.0, 0.7, 0.8, 0.9, 1.1]
DEFAULT_TOLERANCE = 1e-6
LATEST = 1e9  # the size of the time, in units of the finest feature

# A run may be off by so many times what one step may: the tolerance, and the rounding of its time.
MULTIPLE = 100
# BDF keeps all of the error that it estimates, over many more steps. SciPy's is off by up to 250 here.
BDF_MULTIPLE = 500
MOST_ROSENBROCK_STATES = 64


@dataclass
class Specimen:
    seed: int
    family: str
    problem: Problem
    is_literal: bool
    copies: int
    arrangement: str
    method: str
    tolerance: float
    factors: list[float]  # of the problem's knob, one for each run
    frame: Numbers  # `time_unit`, `origin`, `finish`, perhaps `far`, and each state's unit

    @property
    def is_swept(self) -> bool:
        return len(self.factors) > 1

    @property
    def numbers(self) -> Numbers:
        return self.problem.numbers | self.frame

    def answers(self, factor: float = 1) -> list[Answer]:
        """A sweep has no statistics, which would keep it out of lanes."""
        problem = self.problem
        answers = problem.solve(problem.numbers | {problem.knob: factor * problem.numbers[problem.knob]})
        return [answer for answer in answers if not (answer.statistic and self.is_swept)]

    def unit(self, answer: Answer) -> float:
        unit = self.frame[f"{answer.state}_unit"]
        return unit * self.frame["time_unit"] if answer.statistic == "integral" else unit

    def allowance(self) -> float:
        """The error that is allowed, as a share of an answer's scale."""
        latest = max(abs(self.frame["origin"]), abs(self.frame["finish"])) / self.frame["time_unit"]
        is_large = self.copies * len(self.problem.states) > MOST_ROSENBROCK_STATES
        may_use_bdf = self.method == "bdf" or (is_large and self.method != "nonstiff")
        rounding = sys.float_info.epsilon * latest / self.problem.finest
        return (BDF_MULTIPLE if may_use_bdf else MULTIPLE) * (self.tolerance + rounding)


def draw_frame(draw: Draw, problem: Problem) -> Numbers:
    """Each change is often left out, so that many misses have only one cause."""
    size = draw.size
    scales_states = size.chance(0.6)
    frame = {f"{name}_unit": size.spread(1e-12, 1e12) if scales_states else 1 for name in problem.states}
    time_unit = size.spread(1e-12, 1e12) if size.chance(0.5) else 1
    latest = LATEST * problem.finest - problem.duration
    origin = 0.0
    if size.chance(0.5) and latest > problem.duration:
        origin = size.choice([1, 1, 1, -1]) * size.spread(problem.duration, latest) * time_unit
    frame |= {"time_unit": time_unit, "origin": origin, "finish": origin + problem.duration * time_unit}
    if draw.form.chance(0.3):
        frame["far"] = origin + size.spread(1e2, 1e12) * problem.duration * time_unit
    return frame


def draw_specimen(seed: int) -> Specimen:
    batch, place = divmod(seed, BATCH)
    is_literal = place == BATCH - 1
    family = TURNS[batch % len(TURNS)]
    form = Dice(f"form {batch} {is_literal}")
    is_swept = form.chance(0.25)
    copies = form.weighted({1: 4, 2: 1} if is_swept else {1: 14, 2: 3, 257: 2, 1025: 1})
    arrangement = form.choice(["an array", "components"]) if copies > 1 else "scalars"
    implicit = 1 if is_swept else 4  # these have no lanes
    method = form.weighted({"auto": 8, "nonstiff": 4, "stiff": implicit, "bdf": implicit})
    tolerance = form.weighted({1e-4: 1, DEFAULT_TOLERANCE: 4, 1e-8: 1, 1e-10: 1})
    draw = Draw(form, Dice(f"size {seed}"), 3e3 if method == "nonstiff" else 1e9, is_swept, copies > 2)
    problem = FAMILIES[family](draw)
    return Specimen(seed, family, problem, is_literal, copies, arrangement, method, tolerance,
                    FACTORS if is_swept else FACTORS[:1], draw_frame(draw, problem))
