"""The number of threads must change no byte of the output, nor the order of the messages."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import BANK

SECONDS = 120  # only to end a hang

MODEL = BANK + """
experiment Days on Bank
  sweep closing in [400, 3], service in [0.5, -1, 0.9], teller in [1, 2]
  replicate 7
  run to closing
  observe line = waiting(teller) every 1
  compare busy(teller) with [1, 1, 1] every 1
  measure wait = mean(waits), late = quantile(waits, 0.9), customers = count(Customer)
end
"""


class Threads(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        cls.program = cls.folder / "bank"
        source = cls.folder / "bank.gest"
        source.write_text(MODEL)
        subprocess.run([os.environ["GEST"], "build", source, "-o", cls.program], check=True, timeout=SECONDS)

    def call(self, *arguments):
        done = subprocess.run([self.program, *arguments], capture_output=True, timeout=SECONDS)
        self.assertEqual(done.returncode, 3, done.stderr)
        return done

    def test_every_table_is_the_same_for_any_number_of_threads(self):
        for table in ["trajectory", "events", "measures", "summary", "comparison"]:
            alone = self.call("--table", table, "--threads", "1")
            for threads in ["2", "7"]:
                with self.subTest(table=table, threads=threads):
                    together = self.call("--table", table, "--threads", threads)
                    self.assertEqual(together.stdout, alone.stdout)
                    self.assertEqual(together.stderr, alone.stderr)

    def test_the_files_of_out_are_the_printed_tables(self):
        self.call("--out", self.folder / "out", "--threads", "3")
        for table in ["trajectory", "events", "measures", "summary", "comparison"]:
            with self.subTest(table):
                printed = self.call("--table", table, "--threads", "1").stdout
                self.assertEqual((self.folder / "out" / f"{table}.csv").read_bytes(), printed)

    def test_more_replications_leave_the_first_ones_alone(self):
        few = self.call("--table", "measures", "--replicate", "2").stdout.splitlines()
        many = self.call("--table", "measures").stdout.splitlines()
        self.assertEqual(len(few), 1 + 12 * 2)
        self.assertLessEqual(set(few), set(many))
