"""What a family draws from, and what it draws."""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

Choice = TypeVar("Choice")
Numbers = dict[str, float]


class Dice(random.Random):
    def spread(self, least: float, most: float) -> float:
        """Evenly over the orders of magnitude, and short enough to read."""
        return float(f"{math.exp(self.uniform(math.log(least), math.log(most))):.4g}")

    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def weighted(self, weights: dict[Choice, float]) -> Choice:
        return self.choices(list(weights), list(weights.values()))[0]


@dataclass
class Draw:
    """Whatever shapes the text comes from `form`, so that models which differ in `size` compile once."""
    form: Dice
    size: Dice
    most_decays: float  # the fastest rate times the duration that the method can afford
    is_swept: bool
    is_many: bool


class State(NamedTuple):
    initial: str
    rate: str


class Jump(NamedTuple):
    time: str
    state: str
    amount: str


class Answer(NamedTuple):
    """Of a state's last value, or of a statistic of it. An error is judged against `scale`, which is about
    the largest size that the value has in the run."""
    state: str
    value: float
    scale: float
    statistic: str = ""


@dataclass
class Problem:
    """Its expressions are Gest's, in its own names and the time `t`, which runs from 0 to `duration`."""
    title: str
    numbers: Numbers
    knob: str  # the number that a sweep varies
    lets: dict[str, str]
    states: dict[str, State]
    duration: float
    finest: float  # the shortest time in which something happens
    solve: Callable[[Numbers], Sequence[Answer]]
    jumps: list[Jump] = field(default_factory=list)
