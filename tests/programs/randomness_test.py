"""What fixes a stream of random numbers, and how far a confidence interval can be trusted."""

import math

from support import call, read_rows, table_of
from workbench import SharedFolder

PLAIN = """
event model Draws
  state first = 0, second = 0, third = 0
  event Pair
    first := uniform(0, 1)
    second := uniform(0, 1)
  end
  event Single
    third := uniform(0, 1)
  end
  initial
    schedule Pair at 1
    schedule Single at 2
  end
end

experiment Study on Draws
  run
  replicate 5
  measure a = first, b = second, c = third
end
"""

# The same places on other lines and in another order, among new ones that draw before them.
EDITED = """
# A comment that moves every line.

event model Draws
  state other = 0, third = 0, second = 0, first = 0
  event Newcomer
    other := uniform(0, 1)
  end
  event Single
    other := normal(0, 1)
    third := uniform(0, 1)
  end
  event Pair
    first := uniform(0, 1); second := uniform(0, 1)
  end
  initial
    schedule Newcomer at 0
    schedule Single at 1
    schedule Pair at 2
  end
end

experiment Study on Draws
  run
  replicate 5
  measure a = first, b = second, c = third
end
"""

# With four replications, the normal distribution's 1.96 would cover 86%, and one degree too many 93%.
SAMPLES = """
memoryless model Sample
  parameter x[10] = 0
end

experiment Study on Sample
  set x = [normal(5, 2) for i in 1..10]
  replicate 4
  measure value = x
end
"""


class RandomnessTest(SharedFolder):
    def test_streams_differ_by_place_and_survive_edits_elsewhere(self):
        rows = table_of(PLAIN, "measures")
        self.assertEqual(len({row[name] for row in rows for name in "abc"}), 15)
        self.assertEqual(table_of(EDITED, "measures"), rows)

    def test_intervals_cover_the_mean_95_times_in_100(self):
        program = self.build(SAMPLES)
        summaries = [call(program, "--seed", str(seed), "--threads", "1").stdout for seed in range(500)]
        rows = [row for summary in summaries for row in read_rows(summary)]
        self.assertEqual(len(rows), 5000)
        share = sum(float(row["ci_low"]) <= 5 <= float(row["ci_high"]) for row in rows) / len(rows)
        self.assertAlmostEqual(share, 0.95, delta=3.5 * math.sqrt(0.95 * 0.05 / len(rows)))
