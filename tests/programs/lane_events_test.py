"""Events that lanes locate, and those that they must leave to the scalar search, against closed forms."""

import math

from lanes_support import RESTING_BALL, LaneCase

BALL = """
continuous model Ball
  parameter k = 1
  state h = FLOOR + 5, v = 0
  derivative
    h' = v; v' = -10
  update
    when TRIGGER then v := -(0.8 + k/5)*v end
end
experiment Drops on Ball
  sweep k in VALUES
  tolerance TOLERANCE
  run to 7.7
  measure answer = h - FLOOR
end
"""


def ball(trigger="h falls to FLOOR", floor="0", tolerance="1e-8"):
    return BALL.replace("TRIGGER", trigger).replace("FLOOR", floor).replace("TOLERANCE", tolerance)


def ball_height(k):
    left, speed = 7.7 - 1, 10 * (0.8 + k / 5)
    while left > speed / 5:
        left, speed = left - speed / 5, speed * (0.8 + k / 5)
    return speed * left - 5 * left**2


def counter(states, equations, rules, end=10, answer="count"):
    return f"""
continuous model Counter
  parameter k = 1
  state {states}, count = 0
  derivative
    {equations}
  update
    {rules}
end
experiment Counts on Counter
  sweep k in VALUES
  tolerance 1e-8
  run to {end}
  measure answer = {answer}
end
"""


class LaneEvents(LaneCase):
    def test_a_whole_flight_in_one_step(self):
        for tolerance in ("1e-8", "1e-11"):
            with self.subTest(tolerance):
                self.check(ball(tolerance=tolerance), ball_height, 1e-11)

    def test_a_floor_far_from_zero(self):
        self.check(ball(floor="1e6"), ball_height, 1e-6)

    def test_a_comparison_as_the_floor(self):
        self.check(ball(trigger="h < 0"), ball_height, 1e-11)

    def test_bounces_too_low_to_see(self):
        for trigger in ("h falls to 0", "h < 0"):
            with self.subTest(trigger):
                source = RESTING_BALL.format(trigger=trigger, restitution="10^(-17*k)", end=3)
                self.check(source, lambda k: (1 + 10**(-17 * k)) / (1 - 10**(-17 * k)), 1e-6)

    def test_a_kink_from_rest_and_at_each_turn(self):
        source = counter("x = 1, v = 0, path = 0", "x' = v; v' = -k^2*x; path' = abs(v)",
                         "at 1 then count := 1 end", end=30, answer="path")
        self.check(source, lambda k: 2 * (30 * k // math.pi) + 1 - math.cos(30 * k % math.pi), 1e-6)

    def test_crossings_in_one_direction(self):
        rule = "when x rises to 0 then count := count + 1 end"
        source = counter("x = 1, v = 0", "x' = v; v' = -k^2*x", rule, end=40)
        self.check(source, lambda k: (40 * k + math.pi / 2) // (2 * math.pi), 0)

    def test_the_earlier_of_two_crossings_comes_first(self):
        rules = """when x rises to 5.1 then count := 10*count + 1 end
                   when x rises to 10*k then count := 10*count + 2 end"""
        self.check(counter("x = 0", "x' = 1", rules), lambda k: 12 if 10 * k > 5.1 else 21, 0)

    def test_crossings_within_rounding_are_one_instant(self):
        rules = """when x rises to 7*k*(1 + 4e-16) then count := 10*count + 1 end
                   when x rises to 7*k then count := 10*count + 2 end"""
        self.check(counter("x = 0", "x' = 1", rules), lambda k: 12, 0)

    def test_an_equality_holds_in_passing(self):
        rule = "when x == 10*k then count := time end"
        self.check(counter("x = 0", "x' = 3", rule), lambda k: 10 * k / 3, 1e-12)

    def test_a_jump_to_within_rounding_of_a_level(self):
        for trigger in ("mod(time + k/2, k) == 0", "mod(x + k*1e12/2, k*1e12) falls to 0"):
            with self.subTest(trigger):
                rule = f"when {trigger} then count := count + 1 end"
                source = counter("x = 0", "x' = 1e12", rule, end=50.003)
                self.check(source, lambda k: (50.003 + k / 2) // k, 0)

    def test_a_crossing_during_a_dose(self):
        equations = "x' = if time > 5 then 1e4*(time - 5)*exp(-100*(time - 5)) else 0"
        rule = "when time rises to 5 + k/40 then count := 1 end"
        source = counter("x = 0", equations, rule, end=100, answer="x")
        self.check(source, lambda k: 1, 1e-6)

    def test_a_touch_just_after_leaving_the_level(self):
        rule = "when x*(x - k/1e7)^2 falls to 0 then count := count + 1 end"
        self.check(counter("x = 0", "x' = 1", rule), lambda k: 1, 0)

    def test_a_dip_before_the_last_crossing(self):
        equations = "x' = -(time - 5)*(3*time - 15 - 2*k) + 1e-6"
        source = counter("x = 125 + 25*k - 6e-6", equations, "when x crosses 0 then count := count + 1 end")
        self.check(source, lambda k: 3, 0)

    def test_narrower_vectors_and_another_compiler(self):
        self.check_other_builds(ball(), ball_height, 1e-11)
