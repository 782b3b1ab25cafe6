"""`gest run --verify`: the digits that it reports are those that are right, it warns where it should, and it
changes nothing else."""

import math
import os
import re

from support import call, column
from workbench import Workbench

DECAY = """continuous model Decay
  parameter k = 1
  state x = 1
  derivative
    x' = -k*x
end
"""

# x = 1/(1 - k*t)
POLE = DECAY.replace("-k*x", "k*x^2")

SWING = """continuous model Swing
  parameter w = 1
  state x = 1, v = 0
  derivative
    x' = v
    v' = -w^2*x
end
"""

# x = exp(t) - 1 is reset at each whole time.
SAW = """continuous model Saw
  state x = 0
  derivative
    x' = x + 1
  update
    when x rises to exp(1) - 1 as reset then x := 0 end
end
"""

LORENZ = """continuous model Lorenz
  state x = 1, y = 1, z = 1
  derivative
    x' = 10*(y - x)
    y' = x*(28 - z) - y
    z' = x*y - 8/3*z
end
"""

FOLLOWER = """continuous model Follower
  state x = 1
  derivative
    x' = -1e6*(x - cos(time)) - sin(time)
end
"""


def experiment(model: str, *lines: str) -> str:
    return "\n".join([f"{model}experiment Trial on {model.split()[2]}", *lines, "end\n"])


def digits(done) -> dict[str, int]:
    lines = re.findall(r"^ +(\d+)  (.*?)(?:, fewest.*|: .*)?$", done.stderr, re.MULTILINE)
    return {name: int(count) for count, name in lines}


def right_digits(error: float, scale: float) -> int:
    return math.floor(-math.log10(abs(error / scale)))


class Verifying(Workbench):
    def verify(self, source: str, *options: str, status: int = 0):
        self.write("model.gest", source)
        return self.gest("run", "model.gest", "--verify", *options, status=status)

    def verify_quietly(self, source: str, *options: str):
        done = self.verify(source, *options)
        self.assertNotIn("warning", done.stderr)
        return done


class Digits(Verifying):
    def test_of_a_measure_are_those_that_are_right(self):
        for accuracy in ["tolerance 1e-4", "tolerance 1e-7", "method rk4 step 0.1"]:
            with self.subTest(accuracy):
                done = self.verify_quietly(experiment(SWING, "run to 20", accuracy, "measure final = x"))
                error = float(column(done.stdout, "final")[0]) - math.cos(20)
                self.assertEqual(digits(done), {"measure final": right_digits(error, math.cos(20))})
                self.assertIn("by Rodas5P", done.stderr)

    def test_of_a_column_are_judged_against_its_largest_value(self):
        done = self.verify_quietly(experiment(SWING, "run to 20", "observe tiny = 1e-20*x every pi/2"))
        error = max(abs(float(value) - 1e-20 * math.cos(float(time)))
                    for time, value in zip(column(done.stdout, "time"), column(done.stdout, "tiny")))
        self.assertEqual(digits(done), {"observed tiny": right_digits(error, 1e-20)})

    def test_of_rows_at_every_step_of_a_run_with_no_known_end(self):
        done = self.verify_quietly(experiment(SWING, "run until time > 20", "tolerance 1e-4"))
        error = max(abs(float(value) - math.cos(float(time)))
                    for time, value in zip(column(done.stdout, "time"), column(done.stdout, "x")))
        self.assertAlmostEqual(digits(done)["observed x"], right_digits(error, 1), delta=1)

    def test_of_a_sweep_are_those_of_its_worst_run(self):
        done = self.verify_quietly(experiment(SWING, "run to 2*pi", "sweep w in [1, 2, 50, 3]",
                                              "observe x every 1", "measure final = x"))
        error = float(column(done.stdout, "final")[2]) - 1
        self.assertEqual(digits(done), {"measure final": right_digits(error, 1)})
        self.assertIn("fewest with w = 50", done.stderr)

    def test_replications_share_their_random_numbers(self):
        source = experiment(DECAY, "set k = uniform(1, 2)", "run to 1", "measure final = x")
        found = digits(self.verify_quietly(source, "--replicate", "20", "--seed=7"))
        self.assertEqual(set(found), {"mean of final", "measure final"})
        self.assertGreaterEqual(min(found.values()), 5)

    def test_of_a_fit(self):
        self.write("seen.csv", "t,x\n" + "".join(f"{t},{math.exp(-t / 2)}\n" for t in range(1, 5)))
        done = self.verify_quietly(
            experiment(DECAY, "run to 4", 'compare x with read("seen.csv", "t", "x")', "fit k in 0.1 to 2"))
        self.assertGreaterEqual(digits(done)["estimate of k"], 7)

    def test_a_stiff_run_is_held_against_the_other_stiff_method(self):
        source = experiment(FOLLOWER, "run to 5", "measure final = x")
        done = self.verify_quietly(source)
        self.assertGreaterEqual(digits(done)["measure final"], 5)
        # This skips the rest if gest was built without SUNDIALS.
        done_by_bdf = self.verify(source.replace("run to", "method bdf\nrun to"))
        self.assertIn("by BDF", done.stderr)
        self.assertIn("by Rodas5P", done_by_bdf.stderr)

    def test_an_array_takes_one_line_and_its_noise_is_not_judged(self):
        row = DECAY.replace("x = 1", "x = 1\n  let a = [x*i for i in 1..1000], b = [x, (x + 0.1) - x - 0.1]")
        done = self.verify_quietly(experiment(row, "run to 1", "observe a, b every 0.1"))
        self.assertEqual(set(digits(done)), {"observed a[]", "observed b[]"})
        self.assertGreaterEqual(min(digits(done).values()), 5)

    def test_of_many_quantities_the_worst_are_listed(self):
        measures = ", ".join(f"m{number} = {number} + 1" for number in range(40))
        done = self.verify_quietly(experiment(DECAY, "run to 1", f"measure {measures}, final = x"))
        self.assertIn("measure final", digits(done))
        self.assertLess(len(done.stderr.splitlines()), 20)

    def test_names_that_need_quotes(self):
        done = self.verify_quietly(experiment(SWING, "run to 1", "observe -x, max(x, v) every 0.5"))
        self.assertEqual(set(digits(done)), {"observed -x", "observed max(x, v)"})

    def test_a_statistic_without_states(self):
        wave = "memoryless model Wave\n  let y = sin(time)\nend\n"
        source = experiment(wave, "run to 2", "measure m = integral(y)")
        self.assertGreaterEqual(digits(self.verify_quietly(source))["measure m"], 6)

    def test_a_discrete_model_has_nothing_to_verify(self):
        counter = "discrete model Count\n  state n = 0\n  transition every 1\n    next n = n + 1\nend\n"
        self.assertIn("nothing to verify", self.verify_quietly(experiment(counter, "run to 3")).stderr)


class Warnings(Verifying):
    def test_chaos(self):
        done = self.verify(experiment(LORENZ, "run to 60", "observe x every 1"), "--quiet")
        self.assertEqual(digits(done), {"observed x": 0})
        self.assertIn("warning: the runs disagree on 'x' at time", done.stderr)

    def test_a_row_at_the_time_of_a_jump_is_no_disagreement(self):
        for accuracy in ["method nonstiff", "method stiff", "method rk4 step 0.02"]:
            with self.subTest(accuracy):
                done = self.verify_quietly(experiment(SAW, "run to 5.5", accuracy, "observe x every 0.5"))
                self.assertGreaterEqual(digits(done)["observed x"], 5)

    def test_a_drift_of_many_events_does_not_hide_the_rows(self):
        # Each period is about 0.04% too long, so the phase is lost while the times keep three digits.
        done = self.verify(
            experiment(SAW, "run to 5000.5", "method euler step 0.0008", "observe x at 4000.5"))
        self.assertIn("disagree on 'x' at time 4000.5", done.stderr)

    # Euler's method gives 1.5^n - 1, and so takes 1.21 to reach the level.
    def test_counts_of_events_and_of_rows(self):
        done = self.verify(experiment(SAW, "run until count(reset) == 5 or time > 5.5",
                                      "method euler step 0.5", "observe x every 0.2"))
        self.assertIn("how often 'reset' fires: first 4, then 5", done.stderr)
        self.assertIn("the number of rows in 'trajectory'", done.stderr)

    def test_counts_of_events_in_a_sweep(self):
        done = self.verify(
            experiment(SAW, "run to 5.5", "method euler step 0.5", "sweep x in [0, 0]", "measure one = 1"))
        self.assertIn("the number of events: first 8, then 10", done.stderr)

    def test_a_second_run_that_fails(self):
        # Euler's method strides over the pole.
        done = self.verify(experiment(POLE, "run to 1.5", "method euler step 0.5"))
        self.assertIn("warning: the second run fails;", done.stderr)
        self.assertIn("model.gest:5:5: error", done.stderr)

    def test_the_sound_runs_of_a_sweep_are_verified(self):
        source = experiment(POLE, "run to 1", "sweep k in [2, 0.5]", "measure final = x")
        done = self.verify(source, status=3)
        self.assertGreaterEqual(digits(done)["measure final"], 5)
        self.assertIn("fails too", done.stderr)


class Surroundings(Verifying):
    def files(self, folder: str) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in (self.folder / folder).iterdir()}

    def test_output_and_files_are_the_same_and_nothing_is_left(self):
        (self.folder / "scratch").mkdir()
        self.environment["TMPDIR"] = str(self.folder / "scratch")
        options = ["--out", "results", "--save=results/run", "--set", "x=0.5", "--table", "events"]
        (self.folder / "results").mkdir()
        source = experiment(SAW, "run to 3", "observe x", "measure final = x")
        verified = self.verify_quietly(source, *options)
        files = self.files("results")
        self.assertEqual(self.gest("run", "model.gest", *options).stdout, verified.stdout)
        self.assertEqual(self.files("results"), files)
        self.assertEqual(self.files("scratch"), {})

    def test_resuming_from_the_file_that_is_saved(self):
        self.write("model.gest", experiment(DECAY, "run to 1"))
        self.gest("run", "model.gest", "--save", "run")
        done = self.gest("run", "model.gest", "--resume", "run", "--save", "run", "--to", "2", "--verify")
        self.assertGreaterEqual(digits(done)["observed x"], 5)
        self.assertRegex(done.stderr, r"fewest at time 1\.")
        self.assertIn("what came before it is not verified", done.stderr)

    def test_a_checkpoint_in_a_pipe_is_refused(self):
        os.mkfifo(self.folder / "pipe")
        done = self.verify(experiment(DECAY, "run to 1"), "--resume=pipe", status=3)
        self.assertIn("must be a file", done.stderr)

    def test_wrong_usage_verifies_nothing(self):
        for options in [["--set", "q=1"], ["--test"]]:
            self.assertNotIn("again", self.verify(experiment(DECAY, "run to 1"), *options, status=2).stderr)

    def test_an_executable_refuses(self):
        self.write("model.gest", experiment(DECAY, "run to 1"))
        self.gest("build", "model.gest")
        self.assertIn("needs 'gest run'", call(self.folder / "model", "--verify", status=2).stderr)
