"""Pulses in `u` of a height and a width near 1, each with the ways to spell it."""

import math
from dataclasses import dataclass
from math import asin, atan, atan2, cos, cosh, erf, exp, log, pi, sin, sqrt, tanh

from .reference import Function, integral

GRADED = [0.0] + [side * 4.0**power for side in (-1, 1) for power in range(16)]


@dataclass(frozen=True)
class Shape:
    name: str
    spellings: list[str]
    formula: Function
    antiderivative: Function | None
    reach: float = math.inf  # beyond this it is 0, or far below rounding

    def value(self, u: float) -> float:
        return self.formula(u) if abs(u) < self.reach else 0.0

    def clipped(self, u: float) -> float:
        return max(-self.reach, min(u, self.reach))

    def area(self, start: float, end: float) -> float:
        if self.antiderivative is None:
            return self.remainder(start, end, lambda age: 1.0, math.inf)
        return self.antiderivative(self.clipped(end)) - self.antiderivative(self.clipped(start))

    def remainder(self, start: float, end: float, share: Function, memory: float) -> float:
        """What is left at the end, if `share(age)` is left of each part; that changes over about `memory`."""
        cuts = GRADED + [end - memory * 2**power for power in range(9)]
        return integral(lambda u: self.value(u) * share(end - u),
                        self.clipped(start), self.clipped(end), cuts)


def quartic_area(u: float) -> float:
    slant = sqrt(2) * u
    return (log((u * u + slant + 1) / (u * u - slant + 1)) + 2 * atan2(slant, 1 - u * u)) / sqrt(32)


def erf_area(u: float) -> float:
    return u * erf(u) + exp(-u * u) / sqrt(pi)


def sine_power(power: int) -> Shape:
    """One crest of sin(t)^power, whose width in t is sqrt(2/power). Its spellings are in `angle`."""
    width = sqrt(2 / power)
    spellings = [f"sin(angle)^{power}", f"abs(sin(angle))^{power}", f"(1 - cos(angle)^2)^{power // 2}",
                 f"((1 - cos(2*angle))/2)^{power // 2}"]
    return Shape("sine power", spellings, lambda u: cos(u * width)**power, None, pi / 2 / width)


SHAPES = [
    Shape("Gaussian", ["exp(-u^2)", "exp(-u*u)", "exp(-u^2/2)^2", "1/exp(u^2)"],
          lambda u: exp(-u * u), lambda u: sqrt(pi) / 2 * erf(u), 8),
    Shape("Gaussian by a power", ["2.718281828459045^(-u^2)", "2^(-u^2/log(2))", "0.1^(u*u/log(10))"],
          lambda u: exp(-u * u), lambda u: sqrt(pi) / 2 * erf(u), 8),
    Shape("sech", ["1/cosh(u)", "2/(exp(u) + exp(-u))", "2*exp(-abs(u))/(1 + exp(-2*abs(u)))"],
          lambda u: 1 / cosh(u), lambda u: 2 * atan(tanh(u / 2)), 50),
    Shape("squared sech", ["1/cosh(u)^2", "1 - tanh(u)^2", "(1 - tanh(u))*(1 + tanh(u))"],
          lambda u: 1 / cosh(u)**2, tanh, 25),
    Shape("Lorentzian", ["1/(1 + u^2)", "(1 + u*u)^-1", "cos(atan(u))^2", "1/hypot(1, u)^2"],
          lambda u: 1 / (1 + u * u), atan),
    Shape("quartic rational", ["1/(1 + u^4)", "1/(1 + u*u*u*u)", "(1 + (u^2)^2)^-1"],
          lambda u: 1 / (1 + u**4), quartic_area),
    Shape("cubed Lorentzian", ["1/(1 + u^2)^3", "(1 + u*u)^-3", "exp(-3*log1p(u^2))"],
          lambda u: (1 + u * u)**-3, lambda u: (3 * atan(u) + u * (5 + 3 * u * u) / (1 + u * u)**2) / 8),
    Shape("difference of tanh", ["(tanh(u + 1) - tanh(u - 1))/2", "sinh(2)/(cosh(2*u) + cosh(2))",
                                 "1/(1 + exp(-2*(u + 1))) - 1/(1 + exp(-2*(u - 1)))"],
          lambda u: (tanh(u + 1) - tanh(u - 1)) / 2, lambda u: log(cosh(u + 1) / cosh(u - 1)) / 2, 25),
    Shape("product of logistics", ["1/(1 + exp(-u))/(1 + exp(u))", "1/((1 + exp(-u))*(1 + exp(u)))"],
          lambda u: 1 / (2 + 2 * cosh(u)), lambda u: tanh(u / 2) / 2, 50),
    Shape("difference of erf", ["(erf(u + 1) - erf(u - 1))/2", "(erfc(u - 1) - erfc(u + 1))/2"],
          lambda u: (erf(u + 1) - erf(u - 1)) / 2, lambda u: (erf_area(u + 1) - erf_area(u - 1)) / 2, 9),
    Shape("polynomial bump", ["if abs(u) < 1 then (1 - u^2)^2 else 0", "max(0, 1 - u^2)^2",
                              "if u > -1 and u < 1 then (1 - u)^2*(1 + u)^2 else 0"],
          lambda u: (1 - u * u)**2, lambda u: u - 2 * u**3 / 3 + u**5 / 5, 1),
    Shape("raised cosine", ["if u^2 < 1 then (1 + cos(pi*u))/2 else 0", "cos(pi/2*min(1, abs(u)))^2"],
          lambda u: (1 + cos(pi * u)) / 2, lambda u: (u + sin(pi * u) / pi) / 2, 1),
    Shape("mollifier", ["if abs(u) < 1 then exp(1 - 1/(1 - u^2)) else 0",
                        "if u*u >= 1 then 0 else exp(-u*u/(1 - u*u))"],
          lambda u: exp(1 - 1 / (1 - u * u)), None, 1),
    Shape("half circle", ["if abs(u) < 1 then sqrt(1 - u^2) else 0", "sqrt(max(0, 1 - u*u))"],
          lambda u: sqrt(1 - u * u), lambda u: (u * sqrt(1 - u * u) + asin(u)) / 2, 1),
    Shape("triangle", ["max(0, 1 - abs(u))", "max(0, min(1 + u, 1 - u))", "1 - min(1, abs(u))",
                       "(1 - abs(u) + abs(1 - abs(u)))/2"],
          lambda u: 1 - abs(u), lambda u: u - u * abs(u) / 2, 1),
]
