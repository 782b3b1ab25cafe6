"""A run in a vector lane gives the known answer, agrees with the run alone, and ignores its neighbours."""

import math

from lanes_support import RESTING_BALL, LaneCase

# The energy stays what it was. At this tolerance the method is of order 8.
PENDULUM = """
continuous model Pendulum
  parameter release = 1
  state angle = release, speed = 0
  derivative
    angle' = speed; speed' = -sin(angle)
end
experiment Swings on Pendulum
  sweep release in VALUES
  tolerance 1e-11
  run to 20
  measure answer = speed^2/2 - cos(angle)
end
"""

# Both crossings fall within one step, and the bounds of the guard overflow on the way.
DIP = """
continuous model Dip
  parameter k = 1
  state x = 0, dips = 0
  derivative
    x' = 1
  update
    when (x - 5)^2*(2 + exp(1000*k*(x - 6))) crosses 0.0001 then dips := dips + 1 end
end
experiment Dips on Dip
  sweep k in VALUES
  run to 10
  measure answer = dips
end
"""

# The faster rates are stiff, and those runs must leave their lanes.
CHAIN = """
continuous model Chain
  parameter k = 1
  state x[3] = 1
  let rate = 10^(8*k)
  derivative
    x[1]' = -x[1]
    for i in 2..3 do x[i]' = if time < 1 then 0 else rate*(x[i - 1] - x[i]) - x[1] end
end
experiment Chains on Chain
  sweep k in VALUES
  run to 2
  measure answer = x[1]
end
"""

SAVINGS = """
discrete model Savings
  parameter interest = 0.1
  state balance = 1
  transition every 1
    next balance = balance*(1 + interest/100)
  update
    at 50 then balance := balance + 1 end
end
experiment Years on Savings
  sweep interest in VALUES
  run to 100
  measure answer = balance
end
"""

TARGET = """
discrete model Savings
  parameter interest = 0.1
  state balance = 1, years: integer = 0, doubled = 0
  let gain = balance - 1
  transition every 1
    next balance = balance*(1 + interest/10)
    next years = years + 1
  update
    when gain rises to 1 then doubled := time end
    when years rises to 90 then doubled := doubled + 1000 end
end
experiment Years on Savings
  sweep interest in VALUES
  run to 100
  measure answer = doubled
end
"""

# A lane holds integers as doubles, which have a negative zero and cannot tell 10^18 from the next.
INTEGERS = """
discrete model Integers
  parameter k = 1, big: integer = BIG
  state zero: integer = 0, n: integer = 0, total = 0
  transition every 1
    next zero = -zero
    next n = n + 1
    next total = total + atan2(zero, -k) + (if n + big > big then 1 else 0)
end
experiment Ticks on Integers
  sweep k in VALUES
  run to 100
  measure answer = total
end
"""


class Lanes(LaneCase):
    def test_events_and_their_limit(self):
        source = RESTING_BALL.format(trigger="h falls to 0", restitution="k", end=30)
        self.check(source, lambda e: (1 + e) / (1 - e), 1e-6)

    def test_library_functions_at_order_8(self):
        self.check(PENDULUM, lambda release: -math.cos(release), 1e-9)

    def test_crossings_within_a_step(self):
        self.check(DIP, lambda k: 2, 0)

    def test_arrays_branches_and_stiffness(self):
        self.check(CHAIN, lambda k: math.exp(-2), 1e-6)

    def test_transitions(self):
        self.check(SAVINGS, lambda interest: (1 + interest / 100)**100 + (1 + interest / 100)**50, 1e-12)

    def test_crossings_by_transitions(self):
        self.check(TARGET, lambda interest: 1000 + math.ceil(math.log(2) / math.log1p(interest / 10)), 0)

    def test_integers_stay_exact(self):
        for big in (1, 10**18):
            with self.subTest(big):
                self.check(INTEGERS.replace("BIG", str(big)), lambda k: 100 * math.pi + 99, 1e-11)

    def test_narrower_vectors_and_another_compiler(self):
        self.check_other_builds(PENDULUM, lambda release: -math.cos(release), 1e-9)
