"""Sweeps a model over VALUES, in lanes and without."""

import platform
import shutil
import unittest

from support import read_rows, run_model

SCALAR = {"GEST_LANES": "0"}
OTHER_BUILDS = [{"CC": "clang"}] if shutil.which("clang") else []
if platform.machine() == "x86_64":
    OTHER_BUILDS += [{"GEST_CFLAGS": "-mno-avx512f"}, {"GEST_CFLAGS": "-mno-avx"}]
VALUES = [number / 50 for number in range(5, 46)]

RESTING_BALL = """
continuous multimodel Ball
  parameter k = 1
  state h = 5, v = 0, rest = -1
  submodel Flying
    derivative
      h' = v; v' = -10
    update
      when {trigger} then v := -{restitution}*v
      in the limit rest := time; switch to Resting end
  end
  submodel Resting
  end
end
experiment Drops on Ball
  sweep k in VALUES
  run to {end}
  measure answer = rest
end
"""


def answers(source, values, *options, environment=None):
    process = run_model(source.replace("VALUES", str(values)), "--stats", *options, environment=environment)
    return [row["answer"] for row in read_rows(process.stdout)], process.stderr


class LaneCase(unittest.TestCase):
    def check(self, source, exact, tolerance):
        in_lanes, statistics = answers(source, VALUES, "--threads", "1")
        alone, scalar_statistics = answers(source, VALUES, environment=SCALAR)
        self.assertRegex(statistics, r"[48] (runs )?to a vector")
        self.assertIn("GEST_LANES is 0", scalar_statistics)
        for value, first, second in zip(VALUES, in_lanes, alone, strict=True):
            self.assertAlmostEqual(float(first), exact(value), delta=tolerance)
            self.assertAlmostEqual(float(second), exact(value), delta=tolerance)
        backwards, _ = answers(source, VALUES[:2:-1], "--threads", "3")
        self.assertEqual(backwards, in_lanes[:2:-1])

    def check_other_builds(self, source, exact, tolerance):
        for environment in OTHER_BUILDS:
            with self.subTest(environment):
                found, statistics = answers(source, VALUES, environment=environment)
                self.assertRegex(statistics, r"[48] (runs )?to a vector")
                for value, answer in zip(VALUES, found, strict=True):
                    self.assertAlmostEqual(float(answer), exact(value), delta=tolerance)
