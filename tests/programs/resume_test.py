"""What may change between saving and resuming, and that the runs stored in checkpoints/ still resume."""

import math
from pathlib import Path

from support import read_rows
from workbench import Workbench

STORED = Path(__file__).resolve().with_name("checkpoints")

DECAY = """
constant scale = 1
continuous model Decay
  parameter k = 1
  input feed = 0
  state x = 1, y = 2
  derivative
    x' = feed - scale*k*x
    y' = -y
end
experiment Decaying on Decay
  input feed = 0*time
  at 5 then x := 0 end
  tolerance 1e-10
  run to 2
  measure level = x, area = integral(level), final = y
end
"""

BLOCKED = """
event model Stuck
  parameter drawn = 0
  resource r = 1
  queue q of real
  state last = 0
  process Greedy
    acquire r
    hold 1
    acquire r
  end
  process Hungry
    last := take(q)
  end
  process Gambler
    hold 3
    last := uniform(0, 1)
    wait until last > 1
  end
  initial
    start Greedy
    start Hungry
    start Gambler
  end
end
experiment Sticking on Stuck
  set drawn = uniform(0, 1)
  run
  measure early = drawn, late = last
end
"""

STOPPED = """
event model Closing
  state served = 0
  event Serve
    served := served + 1
    schedule Serve after 1
  end
  initial
    schedule Serve after 1
  end
  update
    at 3 then stop end
end
experiment Day on Closing
  run to 10
  measure total = served, ended = time
end
"""

LARGE_CLAIMS = """
event model Disk
  resource bytes = 8000000000000
  process File
    acquire bytes units 3000000000000
    hold 5
  end
  initial
    start File
    start File
  end
end
experiment Storing on Disk
  run to 4
  measure used = busy(bytes)
end
"""

BOUNCE = """
model Ball
  parameter strike = 0
  state h = 1, v = -1
  derivative
    h' = v; v' = 0
  update
    when h falls to 0 then v := -v end
    when strike > 0 then v := -strike end
end
experiment Dropping on Ball
  run to 1
  measure height = h
end
"""

WELL = """
continuous model Well
  state level = 10
  let head = 10 + 0.5*sin(time/7114) - level
  let flow = 0.2*sign(head)*sqrt(abs(head))
  derivative
    level' = flow
end
experiment Swamped on Well
  method bdf
  run to 11000
  measure passed = integral(flow)
end
"""

ECHO = """
continuous model Echo
  parameter lag = 1
  state x = 0
  derivative
    x' = cos(time)
end
experiment Listening on Echo
  tolerance 1e-10
  run to 21
  measure heard = delay(x, lag)
end
"""


class Resuming(Workbench):
    def setUp(self):
        super().setUp()
        self.source = self.folder / "model.gest"
        self.saved = self.folder / "saved.run"

    def measures(self, *arguments):
        [row] = read_rows(self.gest("run", *arguments).stdout)
        return {name: float(cell) for name, cell in row.items()}

    def messages_on_resuming(self, *options, status):
        return self.gest("run", self.source, "--resume", self.saved, *options, status=status).stderr

    def save(self, text, time, *options):
        self.source.write_text(text)
        self.measures(self.source, "--to", time, "--save", self.saved, *options)

    def assert_close(self, found, **wanted):
        for name, value in wanted.items():
            self.assertAlmostEqual(found[name], value, delta=1e-8, msg=name)

    def test_an_edit_that_would_falsify_the_past_is_refused(self):
        self.save(DECAY, "1")
        edits = [("integral(level)", "integral(2*level)"), ("level = x", "level = y"), ("x := 0", "x := 1"),
                 ("0*time", "1*time"), ("run to 2", "run from 0.5 to 2")]
        for old, new in edits:
            with self.subTest(new):
                self.source.write_text(DECAY.replace(old, new))
                self.assertIn("the statistics differ", self.messages_on_resuming(status=1))

    def test_another_constant_is_refused(self):
        self.save(DECAY, "1")
        self.assertIn("the constants", self.messages_on_resuming("--set", "scale=2", status=1))

    def test_comments_names_of_results_and_the_method_may_change(self):
        self.save(DECAY, "1")
        edited = DECAY.replace("area =", "total  =").replace("final = y", "twice = 2*y")
        self.source.write_text("# A comment.\n" + edited.replace("run to 2", "method stiff\n  run to 3"))
        self.assert_close(self.measures(self.source, "--resume", self.saved),
                          total=1 - math.exp(-3), twice=4 * math.exp(-3))

    def test_blocked_processes_are_found_where_they_wait(self):
        self.save(BLOCKED, "2")
        unbroken = self.gest("run", self.source).stderr
        for place in ["'acquire r'", "'take(q)'", "'wait until last > 1'"]:
            self.assertIn(place, unbroken)
        self.assertEqual(self.messages_on_resuming(status=0), unbroken)

    def test_a_run_that_stopped_while_an_event_was_due_stays_stopped(self):
        self.save(STOPPED, "5")
        self.assert_close(self.measures(self.source, "--resume", self.saved), total=2, ended=3)

    def test_a_ball_that_is_struck_back_as_it_resumes_on_the_floor_bounces_again(self):
        self.save(BOUNCE, "1")
        resumed = self.measures(self.source, "--resume", self.saved, "--set", "strike=3", "--to", "2")
        self.assert_close(resumed, height=3)

    def test_an_integral_that_was_swamped_before_the_pause_draws_its_warning(self):
        self.save(WELL, "10999")
        self.assertIn("what 'flow' adds up to may be off", self.messages_on_resuming(status=0))

    def test_claims_of_very_many_units_are_kept(self):
        self.save(LARGE_CLAIMS, "1")
        self.assert_close(self.measures(self.source, "--resume", self.saved), used=6e12)

    def test_a_delay_cannot_be_lengthened_into_a_forgotten_past(self):
        self.save(ECHO, "20")
        message = self.messages_on_resuming("--set", "lag=8", status=3)
        self.assertIn("lengthened from 1 to 8 at time 20", message)

    def test_a_delay_can_change_within_the_past_that_is_kept(self):
        for time, lag in [("20", 0.5), ("0.5", 8)]:
            with self.subTest(lag=lag):
                self.save(ECHO, time)
                resumed = self.measures(self.source, "--resume", self.saved, "--set", f"lag={lag}")
                self.assert_close(resumed, heard=math.sin(21 - lag))

    def test_another_seed_changes_only_the_draws_to_come(self):
        self.save(BLOCKED, "2", "--seed", "3")
        unbroken = self.measures(self.source, "--seed", "3")
        resume = [self.source, "--resume", self.saved]
        self.assertEqual(self.measures(*resume), unbroken)
        self.assertEqual(self.measures(*resume, "--seed", "3"), unbroken)
        branches = [self.measures(*resume, "--seed", seed) for seed in "45"]
        self.assertEqual({branch["early"] for branch in branches}, {unbroken["early"]})
        self.assertEqual(len({run["late"] for run in [unbroken, *branches]}), 3)
        self.measures(*resume, "--seed", "4", "--to", "2.5", "--save", self.saved)
        self.assertEqual(self.measures(*resume, "--seed", "4"), branches[0])

    def test_a_stored_hybrid_run_with_a_delay(self):
        # By steps, x = 1 - t + (t - 1)^2/2 - (t - 2)^3/6, each term from where it is zero; 1 is added at 2.5.
        found = self.measures(STORED / "stored.gest", "Echoing", "--resume", STORED / "echoing.run")
        self.assert_close(found, last=5 / 6, low=2 - math.sqrt(0.2), area=7 / 24)

    def test_a_stored_run_of_processes(self):
        # The customers get the teller at 0, 3, 8, 11, 14 and 17; the second is displaced from 4 to 6.
        found = self.measures(STORED / "stored.gest", "Banking", "--resume", STORED / "banking.run")
        self.assert_close(found, closed=20, order=123456, third=11, waited=38, median=6, line=40)
        self.assertEqual(found, self.measures(STORED / "stored.gest", "Banking"))
