"""Numerical methods for the answers that have no closed form. None adapts, so none can miss a feature."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise

Function = Callable[[float], float]

# The tanh-sinh rule (Takahasi and Mori, 1974) on -1..1, which a root at either end does not harm.
SPACING = 1 / 12
NODES = [(math.tanh(math.pi / 2 * math.sinh(place)),
          SPACING * math.pi / 2 * math.cosh(place) / math.cosh(math.pi / 2 * math.sinh(place))**2)
         for place in (index * SPACING for index in range(-38, 39))]


def integral(function: Function, start: float, end: float, cuts: Iterable[float] = ()) -> float:
    """The function must be smooth and broad between the cuts."""
    total = 0.0
    for left, right in pairwise([start, *sorted({cut for cut in cuts if start < cut < end}), end]):
        middle, half = (left + right) / 2, (right - left) / 2
        total += half * sum(weight * function(middle + half * node) for node, weight in NODES)
    return total


def root(function: Function, negative: float, positive: float) -> float:
    while (middle := (negative + positive) / 2) not in (negative, positive):
        if function(middle) < 0:
            negative = middle
        else:
            positive = middle
    return middle


def runge_kutta(rate: Callable[[float, float], float], value: float, end: float, steps: int) -> float:
    step = end / steps
    for index in range(steps):
        time = index * step
        first = rate(time, value)
        second = rate(time + step / 2, value + step / 2 * first)
        third = rate(time + step / 2, value + step / 2 * second)
        fourth = rate(time + step, value + step * third)
        value += step / 6 * (first + 2 * second + 2 * third + fourth)
    return value
