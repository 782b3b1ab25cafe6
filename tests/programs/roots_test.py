"""Guards with known roots fire at each of them and nowhere else, under every method."""

import math
import random
import unittest
from collections import defaultdict

from support import table_of

END = 10
COUNT = 12
DEGREE = 7
# The tight tolerance selects the method of order 8.
METHODS = ["auto", "nonstiff", "nonstiff; tolerance 1e-12", "stiff", "rk4 step 3", "euler step 3"]

# The states follow polynomials that every method integrates exactly, so the steps grow as long as they may.
MODEL = """
continuous model Roots
  parameter root[{count}, {degree}] = {roots}
  parameter a[{count}] = {first}, b[{count}] = {second}, phase[{count}] = {phases}
  state x = 0
  derivative
    x' = 1
  update
    for i in 1..{count} do
      when product(x - root[i, j] for j in 1..{degree}) crosses 0 as polynomial then end
      when sin(a[i]*x + phase[i]) + sin(b[i]*time) crosses 0 as sines then end
    end
end

experiment Search on Roots
  method {method}
  run to {end}
end
"""


def clustered_roots(chance: random.Random) -> list[float]:
    """Some come in pairs far closer together than any step."""
    roots = [chance.uniform(0.1, END - 0.1) for _ in range(DEGREE - 3)]
    return roots + [root + 10 ** chance.uniform(-7, -2) for root in roots[:3]]


def times_at(speed: float, phase: float) -> list[float]:
    """When speed*t + phase is a whole number of turns."""
    times = [(2 * math.pi * turn - phase) / speed for turn in range(-200, 200)]
    return [time for time in times if 0 < time < END]


def roots_of_sines(a: float, b: float, phase: float) -> list[float]:
    """sin p + sin q is 2 sin((p + q)/2) cos((p - q)/2)."""
    return times_at(a + b, phase) + times_at(a - b, phase - math.pi)


def event_times(source: str) -> dict[str, list[float]]:
    times = defaultdict(list)
    for row in table_of(source, "events"):
        times[row["event"].split("[")[0]].append(float(row["time"]))
    return times


class RootsTest(unittest.TestCase):
    def check_times(self, found: list[float], expected: list[float]):
        self.assertEqual(len(found), len(expected))
        self.assertLess(max(abs(a - b) for a, b in zip(found, sorted(expected))), 1e-10)

    def check_method(self, method: str):
        chance = random.Random(method)
        roots = [clustered_roots(chance) for _ in range(COUNT)]
        waves = [(chance.uniform(1, 30), chance.uniform(1, 30), chance.uniform(0, 6)) for _ in range(COUNT)]
        first, second, phases = map(list, zip(*waves))
        times = event_times(MODEL.format(count=COUNT, degree=DEGREE, end=END, method=method, roots=roots,
                                         first=first, second=second, phases=phases))
        self.check_times(times["polynomial"], sum(roots, []))
        self.check_times(times["sines"], [time for wave in waves for time in roots_of_sines(*wave)])

    def test_every_method_finds_exactly_the_known_roots(self):
        for method in METHODS:
            with self.subTest(method):
                self.check_method(method)

    def test_bdf_finds_exactly_the_known_roots(self):
        self.check_method("bdf")
