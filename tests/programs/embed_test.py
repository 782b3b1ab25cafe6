"""Libraries from `gest build --library`, called from C and from Python, against closed-form answers."""

import math
import os
import re
import shlex
import shutil
import sys
from pathlib import Path

from support import GEST, ROOT, call
from workbench import SharedFolder

MODELS = ["Decay", "Precise", "Valve", "timer", "Blowup"]
LIBRARIES = [model.capitalize() for model in MODELS]


def numbers_in(table):
    return [[float(cell) for cell in line.split(",")] for line in table.splitlines()[1:]]


class Embedding(SharedFolder):
    """Works on a copy of the folder SOURCES."""
    FOLDER_PREFIX = "gest é "
    SOURCES: Path

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        shutil.copytree(cls.SOURCES, cls.folder, dirs_exist_ok=True)

    @classmethod
    def output_of(cls, *command):
        done = call(*command, status=None, cwd=cls.folder, environment={"LD_LIBRARY_PATH": "lib"})
        assert (done.returncode, done.stderr) == (0, ""), f"{command}: {done.stdout}{done.stderr}"
        return done.stdout

    @classmethod
    def build_library(cls, source, model):
        cls.output_of(GEST, "build", source, "--library", model, "-o", "lib")

    @classmethod
    def sanitizers(cls, library):
        """A program needs those that the library was built with."""
        names = cls.output_of("nm", "--undefined-only", library)
        marks = {"__asan_": "address", "__ubsan_": "undefined", "__tsan_": "thread"}
        return [f"-fsanitize={sanitizer}" for mark, sanitizer in marks.items() if mark in names]

    @classmethod
    def compile(cls, library, *arguments):
        compiler = shlex.split(os.environ.get("CC", "cc"))
        cls.output_of(*compiler, "-std=c11", "-Wall", "-Wextra", "-Wpedantic", "-Ilib", "-Llib",
                      *cls.sanitizers(f"lib/lib{library}.a"), *arguments, "-lm", "-pthread")


class Examples(Embedding):
    SOURCES = ROOT / "examples" / "embed"

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.build_library("tank.gest", "Tank")

    def test_the_controller_in_c(self):
        self.compile("Tank", "control.c", "lib/libTank.a", "-o", "control")
        rows = numbers_in(self.output_of("./control"))
        self.assertEqual(len(rows), 11)
        # Each sample multiplies the distance from the target by this.
        factor = 3 * math.exp(-0.5 / 4) - 2
        for time, level in rows:
            self.assertAlmostEqual(level, 1 - factor ** (2 * time), delta=1e-6)

    def test_the_filling_in_python(self):
        if self.sanitizers("lib/libTank.a"):
            self.skipTest("Python cannot load a library that was built with sanitizers")
        rows = numbers_in(self.output_of(sys.executable, "fill.py", "lib/libTank.so"))
        self.assertEqual(len(rows), 9)
        for time, outflow in rows:
            expected = 3 * (1 - math.exp(-min(time, 4) / 2)) * math.exp(-max(time - 4, 0) / 2)
            self.assertAlmostEqual(outflow, expected, delta=1e-5)


class Libraries(Embedding):
    SOURCES = Path(__file__).resolve().with_name("embed")

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        for model in MODELS:
            cls.build_library("models.gest", model)
        cls.compile("Decay", "caller.c", *[f"-l{name}" for name in LIBRARIES], "-o", "shared")
        cls.compile("Decay", "caller.c", *[f"lib/lib{name}.a" for name in LIBRARIES], "-o", "static")

    def test_calls_from_c_which_print_nothing(self):
        names = re.findall(r'\{"(\w+)", \1\}', (self.folder / "caller.c").read_text())
        self.assertIn("threads", names)
        for name in names:
            for program in ["./shared", "./static"]:
                with self.subTest(name, program=program):
                    self.assertEqual(self.output_of(program, name), "")

    def check_exports(self, name):
        declared = set(re.findall(r"(\w+)\(.*\);", (self.folder / "lib" / f"{name}.h").read_text()))
        for options in [["--dynamic", f"lib/lib{name}.so"], ["--extern-only", f"lib/lib{name}.a"]]:
            listing = self.output_of("nm", "--defined-only", *options)
            self.assertEqual(set(re.findall(r"(?m)^\w+ \w ([A-Za-z]\w*)$", listing)), declared)

    def test_only_what_the_header_declares_is_exported(self):
        self.check_exports("Valve")

    def test_a_library_can_neither_print_nor_exit(self):
        used = set(re.findall(r"(?m)^ +U (\w+)", self.output_of("nm", "lib/libValve.a")))
        self.assertIn("calloc", used)
        self.assertEqual(used & {"exit", "_exit", "abort", "stdout", "stderr", "printf", "puts"}, set())

    def test_a_library_with_sundials(self):
        call(GEST, "emit", "models.gest", "Implicit", cwd=self.folder)  # skips the test without SUNDIALS
        self.build_library("models.gest", "Implicit")
        self.check_exports("Implicit")
        (self.folder / "implicit.c").write_text("""
            #include "Implicit.h"
            #include <stdio.h>
            int main(void) {
                Implicit_instance *run = Implicit_create();
                double x = 0;
                if (Implicit_advance(run, 0.5) && Implicit_set_source(run, 3) && Implicit_advance(run, 1) &&
                    Implicit_get_x(run, &x)) {
                    printf("%.9f", x);
                }
                Implicit_destroy(run);
            }""")
        self.compile("Implicit", "implicit.c", "-lImplicit", "-o", "implicit")
        self.assertAlmostEqual(float(self.output_of("./implicit")), 6 - 4 * math.exp(-0.25), delta=1e-4)

    def test_a_library_with_an_unknown_and_friction(self):
        (self.folder / "brake.gest").write_text("""
            continuous model Brake
              input push = 0.5
              state v = 0
              unknown force
              constraint
                force^3 + force = push^3 + push
              derivative
                v' = force - sign(v)
            end""")
        self.build_library("brake.gest", "Brake")
        (self.folder / "brake.c").write_text("""
            #include "Brake.h"
            #include <stdio.h>
            int main(void) {
                Brake_instance *run = Brake_create();
                double v = 0;
                if (Brake_advance(run, 1) && Brake_set_push(run, 3) && Brake_advance(run, 2) &&
                    Brake_get_v(run, &v)) {
                    printf("%.9f", v);
                }
                Brake_destroy(run);
            }""")
        self.compile("Brake", "brake.c", "-lBrake", "-o", "brake")
        self.assertAlmostEqual(float(self.output_of("./brake")), 2, delta=1e-8)

    def test_a_constant_is_set_when_the_library_is_built(self):
        self.output_of(GEST, "build", "models.gest", "--library", "Valve", "--set", "n=4", "-o", "larger")
        self.assertIn("const double values[20]", (self.folder / "larger" / "Valve.h").read_text())

    def test_what_cannot_be_built_is_explained(self):
        for options, status, words in [
            (["Decoy", "-o", "lib"], 2, "no model or experiment 'Decoy'; it has 'Decay'"),
            (["Decay"], 2, "needs -o"),
            (["Decay", "-o", "lib", "--mpi"], 2, "cannot go with --library"),
            (["Swept", "-o", "lib"], 1, "cannot vary 'source'"),
            (["Decay", "-o", "caller.c/lib"], 3, "cannot make the folder"),
        ]:
            with self.subTest(options):
                done = call(GEST, "build", "models.gest", "--library", *options, status=status,
                            cwd=self.folder)
                self.assertIn(words, done.stderr)
