"""Conversations with `gest shell`, from a script and at a terminal."""

import fcntl
import math
import os
import pty
import re
import resource
import select
import signal
import subprocess
import termios
from pathlib import Path
from textwrap import dedent

from support import GEST, SECONDS, read_rows
from workbench import Workbench

BUDGET = """\
# What is left at the end of the year.
profit = revenue - costs
price*volume
12  # euros
1000
fixed + 7*volume
2000
"""


def tables_of(output):
    """Tables of one row each."""
    lines = output.splitlines()
    return [{name: float(cell) for name, cell in read_rows("\n".join(lines[index:index + 2]))[0].items()}
            for index in range(0, len(lines), 2)]


class Scripts(Workbench):
    def test_a_budget_is_built_from_its_conclusion_refined_and_saved(self):
        done = self.gest("shell", input=BUDGET + "run\nvolume = 2000 - 75*price\nrun\nsave budget\n")
        questions = re.findall(r"(?m)^(\w+)\? ", done.stderr)
        self.assertEqual(questions, ["revenue", "price", "volume", "costs", "fixed"])
        first, refined = tables_of(done.stdout)
        self.assertEqual(first["profit"], (12 - 7) * 1000 - 2000)
        self.assertEqual(refined["profit"], (12 - 7) * (2000 - 75 * 12) - 2000)
        self.assertEqual(tables_of(self.gest("run", "budget.gest").stdout), [refined])
        self.assertEqual(self.gest("check", "budget.gest").stderr, "")
        self.assertEqual(self.read("budget.gest"), dedent("""\
            memoryless model Budget
              parameter price = 12  # euros
              parameter fixed = 2000

              output
                # What is left at the end of the year.
                profit = revenue - costs
                revenue = price*volume
                volume = 2000 - 75*price
                costs = fixed + 7*volume
            end

            experiment Trial on Budget
              measure profit, revenue, volume, costs
            end
            """))

    def test_changing_a_fact_compiles_nothing_and_can_be_undone(self):
        done = self.gest("shell", input=BUDGET + "run\nprice = 27/2\nrun\nundo\nrun\n")
        self.assertEqual([table["profit"] for table in tables_of(done.stdout)], [3000, 4500, 3000])
        self.assertEqual(len(os.listdir(self.cache)), 1)

    def test_each_undo_brings_back_the_model_as_it_was_listed(self):
        edits = ["parameter a = 1, b = 2, c = 3", "y = a + b  # a sum", "next c = c + 1", "b = 5",
                 "transition every 0.5", "a' = -a", "set b = 7", "b = 6", "forget a'", "forget y"]
        script = "".join(f"{edit}\nlist\n" for edit in edits)
        listings = self.gest("shell", input=script + "undo\nlist\n" * (len(edits) - 1)).stdout
        forth_and_back = re.findall(r"(?s).*?\nexperiment .*?\nend\n", listings)
        self.assertEqual(len(set(forth_and_back)), len(edits))
        self.assertEqual(forth_and_back, forth_and_back[::-1])

    def test_a_line_that_changes_no_word_is_undone_with_the_one_before(self):
        done = self.gest("shell", input="y = 2*a\n1\na = 3\nmeasure y\nundo\na = 4\nz = y\nrun\n")
        self.assertIn("Undone: a = 3", done.stderr)
        self.assertEqual(tables_of(done.stdout), [{"y": 8, "z": 8}])

    def test_an_error_leaves_the_model_as_it_was(self):
        slips = "price = 3 +* 4\nvolume = profit\nfixed = true\nprice[2] = 1\nforget nothing\ncontinue\n" \
                "model Other\n"
        done = self.gest("shell", input=BUDGET + slips + "list\n", status=1)
        self.assertEqual(done.stdout, self.gest("shell", input=BUDGET + "list\n").stdout)
        for message in ["input:8:12: error: ", "algebraic loop", "'price' is defined as a whole",
                        "nothing is called 'nothing'", "there is no run", "the shell writes the model"]:
            self.assertIn(message, done.stderr)

    def test_an_unfinished_model_is_taken_up_where_it_was_left(self):
        done = self.gest("shell", input="y = beta*x\n2\nrun\nsave half.gest\n", status=1)
        self.assertIn("x is still undefined", done.stderr)
        done = self.gest("shell", "half.gest", input="4\nz = y + 1\nrun\nsave\n")
        self.assertEqual(tables_of(done.stdout), [{"y": 8, "z": 9}])
        self.assertEqual(self.gest("run", "half.gest").stdout, done.stdout)

    def test_derivatives_transitions_and_rules(self):
        script = """\
            x' = -k*x
            8
            0.5
            next n = 2*n
            1
            transition every 0.5
            when x falls to 4 as refill then
            if n > 0 then
            x := 8
            end
            end
            measure x, n, refills = count(refill)
            run to 2
            save mixed.gest
            """
        done = self.gest("shell", input=script)
        self.assertIn("x at the start? 8", done.stderr)
        [result] = tables_of(done.stdout)
        self.assertAlmostEqual(result["x"], 16 * math.exp(-1), places=4)
        self.assertEqual((result["n"], result["refills"]), (16, 1))
        self.assertIn("\n      if n > 0 then\n        x := 8\n      end\n    end\n", self.read("mixed.gest"))
        self.assertEqual(self.gest("run", "mixed.gest").stdout, done.stdout)

    def test_a_run_goes_on_with_changed_facts_but_not_with_changed_equations(self):
        script = "x' = v\n0\n1\nmeasure x\nrun to 1\nv = 10\ncontinue to 2\nv = 1\ncontinue to 3\n" \
                 "x' = 2*v\ncontinue to 4\n"
        done = self.gest("shell", input=script, status=1)
        self.assertEqual([round(table["x"], 9) for table in tables_of(done.stdout)], [1, 11, 12])
        self.assertIn("more than the value of a fact has changed", done.stderr)

    def test_a_state_without_its_derivative_is_a_fact_again(self):
        listing = self.gest("shell", input="x' = 1\n3\nforget x'\nlist\n").stdout
        self.assertIn("memoryless model Sketch\n  parameter x = 3\nend", listing)

    def test_a_measure_is_shown_by_its_name(self):
        done = self.gest("shell", input="x' = 2\n0\nmeasure area = integral(x)\nrun to 3\nshow area\n")
        self.assertEqual([round(table["area"], 9) for table in tables_of(done.stdout)], [9, 9])

    def test_the_words_of_commands_are_usable_as_names(self):
        listing = self.gest("shell", input="list = run - save\nshow - 1\n3\nsave = 4\nlist\n").stdout
        for line in ["list = run - save", "run = show - 1", "parameter show = 3", "parameter save = 4"]:
            self.assertIn(f"  {line}\n", listing)

    def test_a_new_value_is_not_hidden_by_the_experiment(self):
        self.write("two.gest", "model M\n  parameter a = 1, b = 2\n  output y = a + b\nend\n"
                               "experiment E on M\n  set a = 10\n  measure y\nend\n")
        done = self.gest("shell", "two.gest", input="a = 5\nrun\n")
        self.assertEqual(tables_of(done.stdout), [{"y": 7}])
        self.assertIn("This replaces: set a = 10", done.stderr)

    def test_any_model_keeps_its_words_and_comments(self):
        for kind in ["continuous", "discrete", "memoryless", "event", "coupled"]:
            text = self.gest("new", kind, "First", "--submodels", "A,B", "--inputs", "u,v").stdout
            self.write("first.gest", text)
            listing = self.gest("shell", "first.gest", input="list\n").stdout
            self.assertCountEqual(map(str.split, listing.splitlines()), map(str.split, text.splitlines()))


class Memory(Workbench):
    ROUND = "price = {}\nprice = 3 +* 4\nvolume = profit\nextra = 2*cost\n\nundo\n" \
            "explain profit\nlist\nshow profit\nsave budget\n"

    def peak_after(self, shell, lines):
        """The most kilobytes that the shell has held, once it has answered these lines."""
        shell.stdin.write(lines + "forget the end\n")
        shell.stdin.flush()
        self.assertTrue(any("'the end'" in line for line in shell.stderr))
        return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{shell.pid}/status").read_text())[1])

    def test_many_turns_take_no_more_than_few(self):
        # A sanitizer would hold on to what is freed.
        self.environment["ASAN_OPTIONS"] = "quarantine_size_mb=0:thread_local_quarantine_size_kb=0"
        with subprocess.Popen([GEST, "shell"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE, encoding="utf-8", cwd=self.folder,
                              env=os.environ | self.environment) as shell:
            self.peak_after(shell, BUDGET + "run\n")
            peaks = [self.peak_after(shell, self.ROUND.format(price)) for price in range(300)]
        self.assertIn("price = 299", self.read("budget.gest"))
        self.assertLess(peaks[-1], peaks[20] + 1000)

    def test_a_line_that_is_too_large_for_the_machine_changes_nothing(self):
        if os.environ.get("GEST_SANITIZER_FLAGS"):
            self.skipTest("a sanitizer reserves terabytes of addresses")
        cap = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))}
        large = "constant k = [" + "1, " * 1_000_000 + "1]\n"
        done = self.gest("shell", input=f"y = 1\n{large}y = 2\nundo\nlist\n", status=1, **cap)
        self.assertIn("gest: error: out of memory", done.stderr)
        self.assertEqual(done.stdout, self.gest("shell", input="y = 1\nlist\n").stdout)
        done = self.gest("check", self.write("large.gest", large), status=1, **cap)
        self.assertIn("gest: error: out of memory", done.stderr)


class Terminal(Workbench):
    def setUp(self):
        super().setUp()
        self.terminal, other_end = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        self.environment.update(TERM="xterm", NO_COLOR="1", XDG_STATE_HOME=str(self.folder),
                                EDITRC=os.devnull)
        self.shell = subprocess.Popen([GEST, "shell"], stdin=other_end, stdout=other_end, stderr=other_end,
                                      cwd=self.folder, env=os.environ | self.environment,
                                      start_new_session=True,
                                      preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
        os.close(other_end)
        self.addCleanup(self.end_shell)
        self.type("", "gest> $")

    def end_shell(self):
        if self.shell.poll() is None:
            os.killpg(self.shell.pid, signal.SIGKILL)
        self.shell.wait()

    def type(self, keys, until=r"\ngest> $"):
        os.write(self.terminal, keys.encode())
        seen = b""
        while not re.search(until, seen.decode(errors="replace")):
            self.assertTrue(select.select([self.terminal], [], [], SECONDS)[0], seen)
            seen += os.read(self.terminal, 4096)
        return seen.decode()

    def interrupt_and_look(self, command):
        self.type(command, "% +time")  # the progress bar
        self.assertIn("Paused", self.type("\x03"))
        return [float(cell) for cell in self.type("show time, travelled\n").splitlines()[-2].split()]

    def test_a_run_is_interrupted_looked_at_and_continued(self):
        self.type("x' = y; y' = -x; x = 1; y = 0; travelled' = speed; travelled = 0; speed = 2\n")
        time, travelled = self.interrupt_and_look("run to 1e9\n")
        self.assertGreater(time, 0)
        self.assertAlmostEqual(travelled / time, 2, places=5)
        self.type("speed = 0\n")
        later, still = self.interrupt_and_look("continue\n")
        self.assertGreater(later, time)
        self.assertEqual(still, travelled)

    def test_completion_history_and_a_warning_before_leaving(self):
        self.type("profit = turnover - 1\n", r"turnover\? $")
        self.assertIn("error", self.type("10 00\n", r"turnover\? $"))
        self.type("\x10\x7f\x7f\x7f00\n")  # Ctrl-P, as the up arrow
        self.assertIn("turnover = 1000", self.type("expl\t turn\t\n"))
        self.assertIn("not saved", self.type("quit\n"))
        self.type("save kept\n")
        self.type("quit\n", "quit")
        self.assertEqual(self.shell.wait(SECONDS), 0)
        self.assertIn("turnover", self.read("gest/history"))
