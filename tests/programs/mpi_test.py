"""Real MPI ranks on this machine must give one process's output, byte for byte, or fail."""

import math
import os
import shutil
import signal
import subprocess
import unittest
from pathlib import Path

from shared_models import BANK
from support import SECONDS, call, read_rows
from workbench import SharedFolder

# The ranks talk through this machine's shared memory and loopback alone.
ENVIRONMENT = {
    "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader", "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_plm": "isolated", "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_orte_execute_quiet": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "ASAN_OPTIONS": "detect_leaks=0",  # Open MPI keeps what it allocates
}

# Open MPI is not to be run by root, so root starts it as the user nobody.
AS_NOBODY = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups", "env", "-C", "/", "HOME=/"]
MPIRUN = [*AS_NOBODY, "mpirun"] if os.geteuid() == 0 else ["mpirun"]

MODEL = BANK + """
model Decay
  parameter k = 1
  state x = 1
  derivative
    x' = -k*x
end

experiment Days on Bank
  sweep closing in [400, 3], service in [0.5, -1, 0.9], teller in [1, 2]
  replicate 7
  run to closing
  observe line = waiting(teller) every 1
  measure wait = mean(waits), customers = count(Customer)
end

experiment Rates on Decay
  sweep k in linspace(0, 2, 20001)
  run to 1
  measure last = x
end

experiment Dense on Decay
  sweep k in [1, 2, 3]
  run to 4
  observe x every 0.00001
end

experiment Fitted on Decay
  fit k in 0.1 to 5
  replicate 6
  run to 2
  compare x with read("decay.csv", "time", "x")
  measure last = x
end

experiment Sensitive on Decay
  sensitivity k
  replicate 6
  run to 2
  measure last = x
end
"""


def observations(rate):
    return "time,x\n" + "".join(f"{time},{math.exp(-rate * time)}\n" for time in [0.5, 1, 2])


def launch(*command, status=0):
    """Keeps the output as bytes."""
    return call(*command, status=status, environment=ENVIRONMENT, encoding=None)


@unittest.skipUnless(shutil.which("mpirun"), "there is no mpirun")
class Ranks(SharedFolder):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        if os.geteuid() == 0:
            os.chown(cls.folder, 65534, 65534)
        (cls.folder / "decay.csv").write_text(observations(0.7))
        cls.program = cls.build(MODEL, "--mpi")

    def on_ranks(self, count, *arguments, status=0):
        return launch(*MPIRUN, "-np", str(count), self.program, *arguments, status=status)

    def check_same(self, count, *arguments, status=0):
        alone = launch(self.program, *arguments, status=status)
        together = self.on_ranks(count, *arguments, status=status)
        self.assertTrue(together.stdout == alone.stdout, "the tables differ")
        self.assertEqual(together.stderr, alone.stderr)
        return together.stdout.decode()

    def files_of(self, launcher, arguments, status):
        out = self.folder / "out"
        launch(*launcher, self.program, *arguments, "--out", out, status=status)
        files = {file.name: file.read_bytes() for file in out.iterdir()}
        shutil.rmtree(out)
        return files

    def check_same_files(self, count, *arguments, status=0):
        alone = self.files_of([], arguments, status)
        together = self.files_of([*MPIRUN, "-np", str(count)], arguments, status)
        self.assertEqual([name for name in alone | together if alone.get(name) != together.get(name)], [])
        return {name: read_rows(text.decode()) for name, text in together.items() if name.endswith(".csv")}

    def test_a_sweep_in_lanes(self):
        table = self.check_same(3, "Rates", "--threads", "2", "--set", "x=2")
        rows = read_rows(table)
        self.assertEqual(len(rows), 20001)
        self.assertLess(max(abs(float(row["last"]) - 2 * math.exp(-float(row["k"]))) for row in rows), 1e-5)

    def test_a_summary_and_the_messages_of_failed_runs(self):
        self.check_same(3, "Days", "--seed", "5", status=3)

    def test_every_file_of_out(self):
        tables = self.check_same_files(2, "Days", "--threads", "3", status=3)
        self.assertEqual(set(tables), {"trajectory.csv", "events.csv", "measures.csv", "summary.csv"})

    def test_runs_with_more_rows_than_a_rank_may_hold_and_fewer_runs_than_ranks(self):
        self.assertEqual(self.check_same(4, "Dense").count("\n"), 1 + 3 * 400001)

    def test_fitted_values_reach_every_rank(self):
        rows = self.check_same_files(3, "Fitted", "--replicate", "200")["measures.csv"]
        self.assertEqual(len(rows), 200)
        self.assertLess(max(abs(float(row["last"]) - math.exp(-1.4)) for row in rows), 1e-5)

    def test_sensitivities(self):
        rows = self.check_same_files(2, "Sensitive")["sensitivity.csv"]
        self.assertAlmostEqual(float(rows[0]["derivative"]), -2 * math.exp(-2), delta=1e-5)

    def test_all_experiments_in_turn(self):
        self.assertIn("ok     Rates", self.check_same(2, "--test", status=1))

    def test_wrong_usage_is_answered_once(self):
        self.check_same(3, "--sed", "1", status=2)

    def test_the_statistics_count_every_rank(self):
        self.assertIn(b"20001 on 6 threads", self.on_ranks(3, "Rates", "--threads", "2", "--stats").stderr)

    def test_ranks_with_different_arguments_are_refused(self):
        rank = ["-np", "1", self.program, "Days"]
        done = launch(*MPIRUN, *rank, ":", *rank, "--seed", "2", status=3)
        self.assertIn(b"rank 1: its executable or its arguments", done.stderr)

    def test_ranks_with_different_data_are_refused(self):
        # With the original gone, each copy of the executable reads the file beside it.
        original = self.folder / "decay.csv"
        self.addCleanup(original.write_text, original.read_text())
        original.unlink()
        copies = []
        for rate in [1, 2]:
            machine = self.folder / f"machine{rate}"
            machine.mkdir()
            (machine / "decay.csv").write_text(observations(rate))
            copies.append(["-np", "1", shutil.copy(self.program, machine), "Fitted", "--table", "measures"])
        done = launch(*MPIRUN, *copies[0], ":", *copies[1], status=3)
        self.assertIn(b"rank 1: its data files differ", done.stderr)

    def test_a_rank_that_dies_fails_the_job(self):
        note_pid = 'echo $$ > "$0.$OMPI_COMM_WORLD_RANK"; exec "$0" "$@"'
        endless = [self.program, "Rates", "--table", "measures", "--replicate", "1000000"]
        for rank, cause in [(1, signal.SIGKILL), (0, signal.SIGKILL), (0, signal.SIGTERM)]:
            with self.subTest(rank=rank, cause=cause), subprocess.Popen(
                    [*MPIRUN, "-np", "2", "sh", "-c", note_pid, *endless], env=os.environ | ENVIRONMENT,
                    stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as job:
                try:
                    lines = [job.stdout.readline() for _ in range(1000)]
                    self.assertTrue(lines[-1].startswith(b"0,999,"))
                    os.kill(int(Path(f"{self.program}.{rank}").read_text()), cause)
                    job.communicate(timeout=SECONDS)
                finally:
                    job.terminate()
                self.assertNotEqual(job.returncode, 0)
