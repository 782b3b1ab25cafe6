"""Without times to observe at, the rows are close enough to draw, however long the steps are."""

import unittest

from support import table_of

THROW = """
continuous model Stone
  state height = 0, speed = 10
  derivative
    height' = speed; speed' = -10
end
experiment Throw on Stone
  run to 2
end
"""


class DefaultRows(unittest.TestCase):
    def test_a_flight_within_one_step(self):
        rows = table_of(THROW, "trajectory")
        times = [float(row["time"]) for row in rows]
        gaps = [later - earlier for earlier, later in zip(times, times[1:])]
        self.assertEqual((times[0], times[-1]), (0, 2))
        # Filling rows come at each 200th of the run, but not within half of that after another row.
        self.assertTrue(all(0 < gap <= 0.0151 for gap in gaps))
        for time, row in zip(times, rows):
            self.assertAlmostEqual(float(row["height"]), 10 * time - 5 * time**2, delta=1e-12)

    def test_a_fixed_step_has_its_own_rows(self):
        rows = table_of(THROW.replace("run to 2", "run to 2; method rk4 step 0.5"), "trajectory")
        self.assertEqual([row["time"] for row in rows], ["0", "0.5", "1", "1.5", "2"])
