"""A replication in a vector lane takes the very random numbers that it takes alone."""

import unittest

from lanes_support import OTHER_BUILDS, SCALAR
from support import read_rows, run_model

# Each sum is long enough to meet a ziggurat's fringes and its tail. Some draws are made only now and then,
# one of them by a rule, for which the run leaves its lane.
SUMS = """
discrete model Sums
  parameter deviation = 1
  state a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h[3] = 0, bonus = 0
  state steps: integer = 0
  transition every 1
    next a = a + normal(0, deviation)
    next b = b + exponential(2)
    next c = c + triangular(0, 1, 4)
    next d = d + lognormal(0, 0.1) + weibull(2, 1)
    next e = e + uniform_integer(-2, 2 + steps)
    next f = f + choose([1, 2, 5, 9], [0.2, 0.3, 0.5, 0])
    next g = if a > 0 or bernoulli(0.5) then g + uniform(0, 1) else g
    for i in 1..3 do next h[i] = h[i] + (if bernoulli(i/4) then normal(i, 1) else 0) end
    next steps = steps + choose([0, 1])
  update
    when a > 3 then bonus := bonus + poisson(4) end
end
experiment Many on Sums
  replicate 21
  run to 2000
  measure sum_a = a, sum_b = b, sum_c = c, sum_d = d, sum_e = e
  measure sum_f = f, sum_g = g, sum_h = h, extra = bonus
end
"""

# The bad draw leaves no trace in any state.
SHRINKING = """
discrete model Shrinking
  state width = uniform(5, 15), hits = 0
  transition every 1
    next width = width - 1
    next hits = if normal(0, width) > 1e9 then hits + 1 else hits
end
experiment Many on Shrinking
  replicate 12
  run to 10
  measure last_width = width, all_hits = hits
end
"""


def measures(source, environment=None):
    process = run_model(source, "--table", "measures", "--stats", environment=environment)
    return read_rows(process.stdout), process.stderr


class LaneDraws(unittest.TestCase):
    def test_every_vector_draw(self):
        alone, _ = measures(SUMS, SCALAR)
        for environment in ({}, *OTHER_BUILDS):
            with self.subTest(environment):
                in_lanes, statistics = measures(SUMS, environment)
                self.assertIn("runs to a vector", statistics)
                for first, second in zip(in_lanes, alone, strict=True):
                    # The vector library rounds exp and pow in its own way.
                    self.assertAlmostEqual(float(first["sum_d"]), float(second["sum_d"]), delta=1e-10)
                    self.assertEqual(first | {"sum_d": ""}, second | {"sum_d": ""})

    def test_a_bad_parameter_fails_its_own_run(self):
        outcomes = [run_model(SHRINKING, "--table", "measures", environment=environment, status=3)
                    for environment in ({}, SCALAR)]
        self.assertEqual(outcomes[0].stdout, outcomes[1].stdout)
        self.assertEqual({row["all_hits"] for row in read_rows(outcomes[0].stdout)}, {"", "0"})
        self.assertIn("needs a standard deviation that is not negative", outcomes[0].stderr)

    def test_a_slow_draw_is_given_as_the_reason(self):
        _, statistics = measures(SUMS.replace("exponential(2)", "gamma(2, 1)"))
        self.assertIn("not used: 'gamma' is drawn faster one run at a time", statistics)
