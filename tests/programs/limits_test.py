"""Past each limit of lang-spec/limits.md comes a short refusal, within caps on memory and processor time."""

import os
import resource

from shared_models import RAMP
from workbench import Workbench

MOST_BYTES = 2 << 30  # of addresses; the compiler sets a quarter of that aside for its stack
MOST_PROCESSOR_SECONDS = 10


def apply_caps():
    # A sanitizer reserves terabytes of addresses, and is several times slower.
    if not os.environ.get("GEST_SANITIZER_FLAGS"):
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (MOST_PROCESSOR_SECONDS, MOST_PROCESSOR_SECONDS))


def model(*lines, kind="continuous", name="Model"):
    return "\n".join([f"{kind} model {name}", *lines, "end\n"])


def rate(expression):
    return model("state x = 1", "derivative", f"x' = {expression}")


def experiment(*lines):
    return RAMP.replace("  run to 3", "\n".join([*lines, "run to 3"]))


class Limits(Workbench):
    def assert_refused(self, source, words):
        path = self.write("model.gest", source)
        message = self.gest("check", path, status=1, preexec_fn=apply_caps).stderr
        self.assertIn(words, message[:1000])
        self.assertLess(len(message), 2000, message[:2000])

    def test_a_large_file(self):
        self.assert_refused("#" * (33 << 20), "the limit is 32 MB")

    def test_a_file_without_end(self):
        self.assert_refused('import "/dev/zero"', "cannot read '/dev/zero'")

    def test_a_long_name(self):
        self.assert_refused(f"constant {'n' * 1_000_000} = 1", "the limit is 200 bytes")

    def test_deep_imports(self):
        for depth in range(300):
            self.write(f"{depth}.gest", f'import "{depth + 1}.gest"')
        self.assert_refused('import "0.gest"', "imports are nested too deeply; the limit is 100")

    def test_deep_blocks(self):
        self.assert_refused(model("initial", "if true then\n" * 100_000, "end\n" * 100_001, kind="event"),
                            "blocks are nested too deeply; the limit is 100")

    def test_deep_brackets(self):
        for opening, closing in ["()", "[]", ("sin(", ")")]:
            with self.subTest(opening):
                self.assert_refused(rate(opening * 1_000_000 + "x" + closing * 1_000_000),
                                    "brackets are nested too deeply; the limit is 200")

    def test_long_expressions(self):
        for link in ["x + ", "x^", "-", "not ", "if x > 0 then 1 else ", "x."]:
            with self.subTest(link):
                self.assert_refused(rate(link * 200_000 + "x"), "too long")

    def test_functions_that_double(self):
        functions = "".join(f"function f{n + 1}(a) = f{n}(a) + f{n}(a + 1)\n" for n in range(60))
        for call in ["f60(x)", "f60(1)"]:
            with self.subTest(call):
                self.assert_refused("function f0(a) = sin(a)\n" + functions + rate(call),
                                    "the limit is 1000000 operations")

    def test_a_long_chain_of_definitions(self):
        lets = [f"let a{index} = a{index + 1} + 1" for index in range(110_000)]
        self.assert_refused(model(*lets, "state a110000 = 0", "derivative", "a110000' = a0"),
                            "too many definitions build on one another; the limit is 100000")

    def test_large_arrays(self):
        for sizes in ["50000001", "100000, 100000", "4294967296, 4294967296"]:
            with self.subTest(sizes):
                self.assert_refused(model(f"parameter p[{sizes}] = 0"), "the limit is 50000000")

    def test_a_long_loop_of_equations(self):
        loop = "for i in 1..1000000000000 do x[i]' = 1 end"
        self.assert_refused(model("state x[2] = 0", "derivative", loop), "the limit is 50000000")

    def test_many_dimensions(self):
        self.assert_refused(model("parameter p[2, 2, 2, 2, 2, 2, 2] = 0"), "dimensions; the limit is 6")

    def test_components_that_double(self):
        levels = [model(f"component a = M{level - 1}, b = M{level - 1}", kind="coupled", name=f"M{level}")
                  for level in range(40, 0, -1)]
        self.assert_refused("".join(levels) + model("parameter p = 1", name="M0"),
                            "too many components; the limit is 100000")

    def test_a_large_decision_table(self):
        flags = [f"flag{index}" for index in range(40)]
        table = [f"let y = case {', '.join(flags)}", f"{', '.join(['true'] * 40)} => 1", "else => 0", "end"]
        self.assert_refused(model(*(f"parameter {flag} = true" for flag in flags), *table),
                            "too many combinations; the limit is 1000000")

    def test_many_times_in_one_rule(self):
        self.assert_refused(experiment("at [i for i in 1..10001] then end"), "up to 10000 times")

    def test_many_weighted_choices(self):
        choices = "[i for i in 1..10001]"
        self.assert_refused(experiment(f"set level = choose({choices}, {choices})"), "up to 10000 choices")

    def test_a_long_list_in_a_sweep(self):
        self.assert_refused(experiment("sweep level in [i for i in 1..1000001]"),
                            "the limit is 1000000 values")

    def test_a_written_list_may_be_as_long_as_its_limit(self):
        def sweep(count):
            return experiment(f"sweep level in {[0] * count}")

        self.gest("check", self.write("model.gest", sweep(1_000_000)), preexec_fn=apply_caps)
        self.assert_refused(sweep(1_000_001), "the limit is 1000000 values")

    def test_a_long_written_list_may_be_worked_on(self):
        source = experiment(f"measure total = sum(2*{[1] * 1_000_000})")
        self.gest("check", self.write("model.gest", source), preexec_fn=apply_caps)

    def test_a_written_list_that_is_doubled_again_and_again(self):
        doublings = [f"constant a{number + 1} = a{number}*(a{number} + 1)" for number in range(15)]
        self.assert_refused(experiment(f"constant a0 = {[0] * 100_000}", *doublings, "measure m = sum(a15)"),
                            "the limit is 1000000 operations")

    def test_too_many_runs(self):
        self.assert_refused(experiment("sweep level in linspace(0, 1, 10000000)", "replicate 10000000"),
                            "1e+14 runs; the limit is 1e+12")
