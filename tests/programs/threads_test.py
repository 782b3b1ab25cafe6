"""The number of threads must change no byte of the output, nor the order of the messages."""

from shared_models import BANK
from support import call
from workbench import SharedFolder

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

TABLES = ["trajectory", "events", "measures", "summary", "comparison"]


class Threads(SharedFolder):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.program = cls.build(MODEL)

    def call(self, *arguments):
        """Some runs fail on purpose. The output is kept as bytes."""
        return call(self.program, *arguments, status=3, encoding=None)

    def test_every_table_is_the_same_for_any_number_of_threads(self):
        for table in TABLES:
            alone = self.call("--table", table, "--threads", "1")
            for threads in ["2", "7"]:
                with self.subTest(table=table, threads=threads):
                    together = self.call("--table", table, "--threads", threads)
                    self.assertEqual(together.stdout, alone.stdout)
                    self.assertEqual(together.stderr, alone.stderr)

    def test_the_files_of_out_are_the_printed_tables(self):
        self.call("--out", self.folder / "out", "--threads", "3")
        for table in TABLES:
            with self.subTest(table):
                printed = self.call("--table", table, "--threads", "1").stdout
                self.assertEqual((self.folder / "out" / f"{table}.csv").read_bytes(), printed)

    def test_more_replications_leave_the_first_ones_alone(self):
        few = self.call("--table", "measures", "--replicate", "2").stdout.splitlines()
        many = self.call("--table", "measures").stdout.splitlines()
        self.assertEqual(len(few), 1 + 12 * 2)
        self.assertLessEqual(set(few), set(many))
