"""`step at most` holds for every adaptive method, beside a delay's own limit, in lanes and on resuming."""

import math
import re

from support import column
from workbench import Workbench


def model(*lines: str, rate: str = "-k*x") -> str:
    return f"""continuous model Decay
  parameter k = 0.01
  state x = 1
  derivative
    x' = {rate}
end
experiment Trial on Decay
  run to 10
  measure final = x
  {"; ".join(lines)}
end
"""


class LongestStep(Workbench):
    def run_model(self, source: str, *options: str, status: int = 0):
        return self.gest("run", self.write("model.gest", source), "--stats", *options, status=status)

    def assert_steps(self, done, least: int):
        """So mild a model needs hardly any steps beyond those that the limit forces."""
        steps = sum(map(int, re.findall(r"(\d+) steps", done.stderr)))
        self.assertTrue(least <= steps <= 1.05 * least, f"{steps} steps")

    def test_every_adaptive_method(self):
        for line in ["method auto", "method nonstiff", "tolerance 1e-10", "method stiff", "method bdf"]:
            with self.subTest(line):
                done = self.run_model(model(line, "step at most 0.01"))
                self.assert_steps(done, 1000)
                # BDF may stay at order 1, whose error is at most span*k^2*step/2.
                self.assertAlmostEqual(float(column(done.stdout, "final")[0]), math.exp(-0.1), delta=5e-6)

    def test_a_delay_does_not_lift_the_limit(self):
        self.assert_steps(self.run_model(model("step at most 0.01", rate="-k*delay(x, 3)")), 1000)

    def test_lanes(self):
        done = self.run_model(model("step at most 0.01", "sweep k in linspace(0.01, 0.02, 8)"))
        self.assertIn("runs to a vector", done.stderr)
        self.assert_steps(done, 8000)

    def test_the_last_line_counts_and_its_words_are_names_elsewhere(self):
        frame = "constant most = 0.02, step = 0.5\nframe Fine\n  step at most 0.001\nend\n"
        self.assert_steps(self.run_model(frame + model("use Fine", "step at most most*step")), 1000)

    def test_it_may_change_on_resuming(self):
        self.run_model(model(), "--to", "5", "--save", "run")
        self.assert_steps(self.run_model(model("step at most 0.01"), "--resume", "run"), 500)

    def test_mistakes(self):
        for lines, words in [(["step at most 0.1", "method rk4 step 0.1"], "has a fixed step"),
                             (["step at most 0"], "must be positive"),
                             (["step at most k"], "constant")]:
            with self.subTest(lines):
                self.assertIn(words, self.run_model(model(*lines), status=1).stderr)

    def test_a_limit_that_is_far_too_short_takes_the_blame(self):
        for lines in [["step at most 1e-13"], ["step at most 1e-9", "run from 1e9 to 1e9 + 1"]]:
            with self.subTest(lines):
                self.assertIn("is so short", self.run_model(model(*lines), status=3).stderr)
