"""Queues against the formulas of Erlang and of Pollaczek and Khinchine."""

import math
import unittest

from support import table_of

SERVERS = """
event model Bank
  resource teller = 3
  tally waits
  process Customer
    let arrived = time
    acquire teller
    record time - arrived in waits
    hold exponential(2.1)
    release teller
  end
  event Arrival
    start Customer
    schedule Arrival after exponential(1)
  end
  initial
    schedule Arrival after 0
  end
end

experiment Study on Bank
  warmup 500
  run to 40000
  replicate 20
  measure delay = mean(waits), line = average(waiting(teller)), working = average(busy(teller))
  measure longest_tenth = quantile(waits, 0.9)
end
"""

GENERAL_SERVICE = """
event model Shop
  parameter shape = 1
  state working = false
  queue line of real
  tally waits
  event Arrival
    put time in line
    schedule Arrival after exponential(1)
  end
  event Departure
    working := false
  end
  initial
    schedule Arrival after 0
  end
  update
    whenever not working and length(line) > 0 then
      record time - take(line) in waits
      working := true
      schedule Departure after gamma(shape, 0.6/shape)
    end
end

experiment Study on Shop
  sweep shape in [0.5, 1, 100]
  warmup 500
  run to 40000
  replicate 20
  measure delay = mean(waits), line = average(length(line)), load = average(working)
end
"""


def chance_of_waiting(servers: int, load: float) -> float:
    """Erlang's C formula."""
    all_busy = load**servers / math.factorial(servers) / (1 - load / servers)
    return all_busy / (all_busy + sum(load**busy / math.factorial(busy) for busy in range(servers)))


class QueueingTest(unittest.TestCase):
    def check_mean(self, row: dict[str, str], expected: float):
        """Within four standard errors, which must be small enough for that to mean something."""
        standard_error = float(row["stddev"]) / math.sqrt(float(row["n"]))
        self.assertLess(standard_error, 0.02 * expected, row)
        self.assertAlmostEqual(float(row["mean"]), expected, delta=4 * standard_error, msg=row)

    def test_several_exponential_servers(self):
        waits = chance_of_waiting(3, 2.1)
        spare_rate = 3 / 2.1 - 1
        expected = {"delay": waits / spare_rate, "line": waits / spare_rate, "working": 2.1,
                    "longest_tenth": math.log(waits / 0.1) / spare_rate}
        rows = {row["measure"]: row for row in table_of(SERVERS, "summary")}
        for measure, value in expected.items():
            self.check_mean(rows[measure], value)

    def test_one_server_with_general_service(self):
        rows = table_of(GENERAL_SERVICE, "summary")
        self.assertEqual(len(rows), 9)
        for row in rows:
            mean_square = 0.6**2 * (1 + 1 / float(row["shape"]))
            self.check_mean(row, 0.6 if row["measure"] == "load" else mean_square / (2 * (1 - 0.6)))
