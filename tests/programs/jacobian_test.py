"""The Jacobians that the compiler derives for whole models."""

import math
import os
import re
import shutil
import tempfile
import unittest
from pathlib import Path

from support import read_rows, run_model

CONSTRUCTS = """
function saturate(v, k) = v*v/(k + v*v)

continuous model Lag
  input drive = 0
  state z = 0.3
  derivative
    z' = sin(drive) - z^3
  output
    response = z*drive
end

model Everything
  constant n = 4
  parameter weight[n] = [1, -2, 3, 0.5]
  state x = 1, y = 0, u[n] = [0.2*i for i in 1..n], m[2, 2] = [[1, 2], [3, 4]]
  state r[14] = 0.5, pick: integer = 1
  component lag[2] = Lag
  table ramp = [(-0.5, 0), (0, 1), (0.7, -2)]
  table stairs = [(-0.5, 1), (0.3, 2)] stepwise
  let radius = hypot(x, 2*y)
  let swirl = radius*sin(time*x)
  let choices[n] = [x, y, x*y, swirl]
  let flux[n] = [swirl*u[i]^2 for i in 1..n]
  derivative
    x' = -y
    y' = x
    for i in 1..n do
      u[i]' = (if i > 1 then u[i - 1] else x) - u[i] + 0.1*flux[n + 1 - i]
    end
    for i in 1..2 do
      for j in 1..2 do
        m[i, j]' = -sum(m[i, k]*m[k, j] for k in 1..2)/10 + m[j, i]*y/10
      end
    end
    r[1]' = sum(weight[j]*flux[j] for j in 1..n if j != 2) + mean(u)
    r[2]' = product(u[j] + y for j in 1..n if j != 3)
    r[3]' = max(weight[j]*u[j]*x for j in 1..n) + min(u)
    r[4]' = ramp(x*y + y)*x + stairs(y)*x
    r[5]' = if x > 0 then sqrt(x + 1)*y else if y > 0 then swirl else exp(x*time/5)
    r[6]' = abs(x)*y + min(x, y, 0.2)*max(x*x, y) + sign(y)*x
    r[7]' = mod(3*x, 2 + y/2) + floor(2*y)*x + ceil(x)*y + round(3*x)*y
    r[8]' = saturate(saturate(swirl + y, radius), 2 + x)
    r[9]' = u[pick]*choices[pick]
    r[10]' = (2 + x)^y + radius^1.5 + y^3 + 2^x + atan2(y, 2 + x)
    r[11]' = case x > 0, y > 0
      true, true => x*y
      true, false => x - y
      else => radius
    end
    r[12]' = lag[2].response*x
    r[13]' = sum(product(u[k] + x for k in 1..j) for j in 1..n)*
      max(sum(m[i, j]*y for j in 1..2) for i in 1..2)
    r[14]' = product(u[j] - u[1] for j in 1..n) + sum(u[j] for j in 1..n if u[j] > 0.3)
  coupling
    lag[1].drive = swirl
    lag[2].drive = lag[1].response + time
  update
    every 1 then
      pick := mod(pick, n) + 1
    end
end

experiment Probe on Everything
  method stiff
  run to 6
end
"""

DELAYS = """
continuous model Echo
  state x = 1, y = 0, z = 0
  derivative
    x' = -y
    y' = x
    z' = delay(x*y, 1)*z + delay(y, 1.5 + x/4)
end

experiment Probe on Echo
  method stiff
  tolerance 1e-10
  run to 6
end
"""

# Each u[i] is drawn to cos(t + i) at a rate of about `speed`, through a let, a sum and a table.
STIFF = """
continuous model Drawn
  parameter speed = 1e6
  state u[3] = [cos(i) for i in 1..3]
  table steep = [(-10, -30), (10, 30)]
  let gap[3] = [u[i] - cos(time + i) for i in 1..3]
  let pull = sum(sinh(gap[j]) for j in 1..3)
  derivative
    for i in 1..3 do
      u[i]' = -sin(time + i) - speed*(steep(gap[i]) + (if i == 2 then pull else 2*pull))
    end
end

experiment Solve on Drawn
  method stiff
  run to 10
  observe u every 0.1
end
"""


def probed_entries(source: str) -> list[dict[str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        # A copy, because GEST_CFLAGS cannot hold a path with spaces.
        probe = shutil.copy(Path(__file__).with_name("jacobian_probe.c"), folder)
        flags = f"{os.environ.get('GEST_CFLAGS', '')} {probe}"
        return read_rows(run_model(source, environment={"GEST_CFLAGS": flags}).stdout)


class JacobianTest(unittest.TestCase):
    def check_against_differences(self, source: str):
        entries = probed_entries(source)
        self.assertTrue(any(float(entry["difference"]) != 0 for entry in entries))
        wrong = [entry for entry in entries if not math.isclose(
            float(entry["symbolic"]), float(entry["difference"]), rel_tol=1e-6, abs_tol=1e-6)]
        self.assertEqual(wrong, [])

    def test_lets_arrays_reductions_tables_branches_and_components(self):
        self.check_against_differences(CONSTRUCTS)

    def test_delays(self):
        self.check_against_differences(DELAYS)

    def test_stiffness_costs_neither_steps_nor_accuracy(self):
        process = run_model(STIFF, "--stats")
        errors = [abs(float(row[f"u[{i}]"]) - math.cos(float(row["time"]) + i))
                  for row in read_rows(process.stdout) for i in (1, 2, 3)]
        self.assertLess(max(errors), 1e-5)
        # With a wrong Jacobian, stability would hold the steps near 1/speed: millions of them.
        self.assertLess(int(re.search(r"(\d+) steps", process.stderr)[1]), 1000)
