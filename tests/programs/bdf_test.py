"""The accuracy of `method bdf`, on a stiff system whose solution is x = cos t and y = sin t."""

import math
import unittest

from support import table_of

MODEL = """
continuous model Stiff
  state x = 1, y = 0
  derivative
    x' = -1000*(x^3 + x - cos(time)^3 - cos(time)) - y
    y' = x
end

experiment Solve on Stiff
  method bdf
  tolerance {tolerance}, {tolerance}
  run to 10
  observe x, y {times}
end
"""


def largest_error(tolerance: float, times: str = "") -> float:
    """Without times, the rows are the ends of the steps."""
    rows = table_of(MODEL.format(tolerance=tolerance, times=times), "trajectory")
    points = [(float(row["time"]), float(row["x"]), float(row["y"])) for row in rows]
    return max(math.hypot(x - math.cos(time), y - math.sin(time)) for time, x, y in points)


class BdfTest(unittest.TestCase):
    def test_error_falls_with_the_tolerance(self):
        # Steps of order 5 at a fixed local error give a global error like tolerance^(5/6): 316 times less.
        coarse, middle, fine = [largest_error(tolerance) for tolerance in (1e-4, 1e-7, 1e-10)]
        self.assertLess(coarse, 1e-2)
        self.assertLess(middle, coarse / 100)
        self.assertLess(fine, middle / 100)

    def test_dense_output_is_as_accurate_as_the_steps(self):
        self.assertLess(largest_error(1e-7, "every 0.003"), 2 * largest_error(1e-7))
