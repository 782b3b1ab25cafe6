"""A paced run gives the same rows, and none before it is due. Nothing here asks a run to be quick."""

import subprocess
import time

from workbench import SharedFolder

PACE = 10

MODELS = """
event model Clock
  state ticks = 0
  event Tick
    ticks := ticks + 1
    schedule Tick after 1
  end
  initial
    schedule Tick after 1
  end
end

experiment Ticking on Clock
  run to 3.5
  observe ticks every 0.5
end

continuous model Ramp
  state x = 0
  derivative
    x' = 1
end

experiment Rising on Ramp
  run from 100 to 103
  observe x every 0.5
end
"""


class Pace(SharedFolder):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.program = cls.build(MODELS)

    def timed_rows(self, *arguments):
        """Each row, with the seconds from just before the program's start to its arrival."""
        began = time.monotonic()
        command = [self.program, "--quiet", *arguments]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as run:
            rows = [(row, time.monotonic() - began) for row in run.stdout]
        self.assertEqual(run.returncode, 0)
        return rows[1:]

    def assert_paced(self, start, *arguments):
        paced = self.timed_rows(*arguments, "--pace", str(PACE))
        self.assertTrue(paced)
        self.assertEqual([row for row, _ in paced], [row for row, _ in self.timed_rows(*arguments)])
        for row, arrival in paced:
            self.assertGreaterEqual(arrival, (float(row.split(",")[0]) - start) / PACE, row)

    def test_observations_wait_for_their_time(self):
        self.assert_paced(0, "Ticking")

    def test_events_wait_for_their_time(self):
        self.assert_paced(0, "Ticking", "--table", "events")

    def test_rows_within_a_long_step_wait_for_their_time(self):
        self.assert_paced(100, "Rising")
