"""Half-wave rectifiers: sin(t) charges a capacitor through a diode, and a resistor drains it."""

import functools
from collections.abc import Callable
from math import asin, cos, exp, log, pi, sin

from .problem import Answer, Draw, Numbers, Problem, State
from .reference import root, runge_kutta

SHOCKLEY = ["saturation*(exp(across/thermal) - 1)", "saturation*expm1(across/thermal)",
            "exp(across/thermal + log(saturation)) - saturation",
            "saturation*(2.718281828459045^(across/thermal) - 1)"]
IDEAL = ["max(0, conductance*across)", "conductance*max(across, 0)", "conductance*(across + abs(across))/2",
         "if across > 0 then conductance*across else 0", "-conductance*min(0, -across)"]
STEPS_IN_A_CYCLE = 8000


@functools.cache
def shockley_cycle(voltage: float, saturation: float, thermal: float, drain: float) -> float:
    """The voltage a cycle later. In w = exp((v - 1)/thermal) the equation is neither stiff nor far from
    linear, and what is wrong with w while it is tiny is forgotten."""
    def rate(time: float, w: float) -> float:
        outflow = saturation + drain * (1 + thermal * log(w))
        return (saturation * exp((sin(time) - 1) / thermal) - outflow * w) / thermal

    return 1 + thermal * log(runge_kutta(rate, exp((voltage - 1) / thermal), 2 * pi, STEPS_IN_A_CYCLE))


def ideal_cycle(voltage: float, conductance: float, drop: float, drain: float) -> float:
    """The voltage a cycle later, pieced together from the solutions of two linear equations."""
    decay = conductance + drain

    def forced(time: float) -> float:
        return conductance * ((decay * sin(time) - cos(time)) / (1 + decay**2) - drop / decay)

    def blocking(time: float) -> float:
        return voltage * exp(-drain * time)

    opening = root(lambda time: sin(time) - drop - blocking(time), 0, pi / 2)

    def conducting(time: float) -> float:
        return forced(time) + (blocking(opening) - forced(opening)) * exp(-decay * (time - opening))

    closing = root(lambda time: sin(time) - drop - conducting(time), pi - asin(drop), pi / 2)
    return conducting(closing) * exp(-drain * (2 * pi - closing))


def diode(draw: Draw) -> Problem:
    cycles = draw.size.randint(2, 4 if draw.is_many else 10)
    cycle: Callable[..., float]
    if draw.form.chance(0.6):
        title, cycle, across, spellings = "exponential diode", shockley_cycle, "sin(t) - v", SHOCKLEY
        # From few values, since the reference is slow. 0.0026 is silicon's thermal voltage in 10 V.
        numbers = {"saturation": draw.size.choice([3e-12, 1e-7]),
                   "thermal": draw.size.choice([0.0016, 0.0026, 0.01]),
                   "drain": draw.size.choice([0.003, 0.03])}
        finest = numbers["thermal"]
    else:
        title, cycle, across, spellings = "piecewise linear diode", ideal_cycle, "sin(t) - drop - v", IDEAL
        numbers = {"conductance": draw.size.spread(5, min(1e5, draw.most_decays)),
                   "drop": draw.size.spread(0.002, 0.2), "drain": draw.size.spread(3e-4, 0.1)}
        finest = 1 / numbers["conductance"]

    def solve(numbers: Numbers) -> list[Answer]:
        voltage = 0.0
        for _ in range(cycles):
            # Rounded, so that a cycle which repeats is found in the cache.
            voltage = round(cycle(voltage, **numbers), 13)
        return [Answer("v", voltage, 1), Answer("v", 0, 1, "minimum")]

    return Problem(title, numbers, "drain", {"across": across, "current": draw.form.choice(spellings)},
                   {"v": State("0", "current - drain*v")}, 2 * pi * cycles, finest, solve)
