"""The linear solvers of the stiff methods: whatever the units, and with states that must stay exactly 0."""

import math
import re
import unittest

from support import read_rows, run_model

METHODS = ("stiff", "bdf")

# Each matrix A gives y' = A (y - g) + g', whose solution from g(0) is g = 2 + cos(t + i).
MATRICES = {
    "a fast oscillator": [[0, 1e9], [-1e9, -1e7]],
    "two oscillators, coupled": [[-1e5, 1e8, 0, 0], [-1e8, 0, 1e7, 0], [0, -1e7, 0, 1e9], [0, 0, -1e9, -1e6]],
    "a cycle of three": [[-1e6, 0, -1.9e6], [1.9e6, -1e6, 0], [0, 1.9e6, -1e6]],
    "a cycle of five, one link strong": [[-1e6, 0, 0, 0, -1e10], [1e5, -1e6, 0, 0, 0], [0, 1e5, -1e6, 0, 0],
                                         [0, 0, 1e5, -1e6, 0], [0, 0, 0, 1e5, -1e6]],
    "a cycle with a bare diagonal": [[0, 1e6, 0], [0, 0, 1e6], [-1e6, -3e6, -3e6]],
    "a positive diagonal": [[1e6, -3e6], [2e6, -4e6]],
}

LINEAR = """
continuous model Linear
  constant n = {size}
  parameter a[n, n] = {matrix}, spread = 0
  parameter unit[n] = [10^(spread*(if mod(i, 2) == 0 then 1 else -1)) for i in 1..n]
  state x[n] = [unit[i]*(2 + cos(i)) for i in 1..n]
  let gap[n] = [x[i]/unit[i] - 2 - cos(time + i) for i in 1..n]
  derivative
    for i in 1..n do
      x[i]' = unit[i]*(sum(a[i, j]*gap[j] for j in 1..n) - sin(time + i))
    end
end

experiment Solve on Linear
  method {method}
  tolerance 1e-7, 1e-30
  run to 10
  measure miss = max(abs(gap))
end
"""

# Every weed could grow, but none is there. Then crop = 1 + (sin t - cos t)/4, once the start is forgotten.
FIELDS = """
continuous model Fields
  constant n = {size}
  state crop[n] = 1, weed[n] = 0, sensor[n] = 0
  derivative
    for i in 1..n do
      weed[i]' = weed[i]*(crop[i] - weed[i]) + 5*(mean(weed) - weed[i])
      crop[i]' = 1 + sin(time)/2 - crop[i] - 3*crop[i]*weed[i]
      sensor[i]' = 1e5*(crop[i] + 7*weed[i] + mean(weed) - sensor[i])
    end
end

experiment Grow on Fields
  method {method}
  run to 100
  measure weeds = max(abs(weed)), harvest = crop[n]
end
"""


class LinearSolversTest(unittest.TestCase):
    def check_in_all_units(self, source: str):
        for spread in (0, 12, -12):
            process = run_model(source, "--stats", "--set", f"spread={spread}")
            self.assertLess(float(read_rows(process.stdout)[0]["miss"]), 1e-5)
            # A solver that lost its digits would hold the steps near 1/rate: millions of them.
            self.assertLess(int(re.findall(r"(\d+) steps", process.stderr)[0]), 1000)

    def test_units_cost_neither_steps_nor_accuracy(self):
        for name, matrix in MATRICES.items():
            for method in METHODS:
                with self.subTest(name, method=method):
                    self.check_in_all_units(LINEAR.format(size=len(matrix), matrix=matrix, method=method))

    def test_absent_states_stay_absent(self):
        for method, size in (("stiff", 1), ("stiff", 20), ("bdf", 1), ("bdf", 300)):
            with self.subTest(method=method, size=size):
                row = read_rows(run_model(FIELDS.format(size=size, method=method)).stdout)[0]
                self.assertEqual(float(row["weeds"]), 0)
                harvest = 1 + (math.sin(100) - math.cos(100)) / 4
                self.assertAlmostEqual(float(row["harvest"]), harvest, delta=1e-4)
