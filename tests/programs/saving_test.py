"""Nothing is lost: not the file that --save replaces, and not the results when a save or a reader fails."""

import os
import resource
import signal
import stat
import subprocess
import threading
from pathlib import Path

from shared_models import RAMP
from support import SECONDS, call, column
from workbench import SharedFolder

ENDLESS = """
experiment Endless on Ramp
  run to 1e11
  observe level every 1
end
experiment Long on Ramp
  run to 100000
  observe level every 1
end
model Wide
  parameter padding[10000] = 1
end
experiment Large on Wide
  run to 1
  measure answer = 42
end
"""
MAGIC = b"Gest checkpoint\n"


def allow_only_small_files():
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))


def deliver(process, number):
    """Returns once the signal has been taken, so that it cannot merge with the next."""
    process.send_signal(number)
    status = Path(f"/proc/{process.pid}/status")
    while process.poll() is None and "ShdPnd:\t0000000000000000" not in status.read_text():
        os.sched_yield()


class Saving(SharedFolder):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.program = cls.build(RAMP + ENDLESS)

    def setUp(self):
        self.place = self.folder / self.id().rpartition(".")[2]
        self.place.mkdir()
        self.saved = self.place / "ramp.run"

    def save(self, path, experiment="Fill", **options):
        return call(self.program, experiment, "--save", path, **options)

    def assert_resumes(self, path):
        [level] = column(call(self.program, "Fill", "--resume", path, "--to", "4").stdout, "level")
        self.assertAlmostEqual(float(level), 8)

    def start(self, *arguments):
        process = subprocess.Popen([self.program, *arguments], stdout=subprocess.PIPE,
                                   stderr=subprocess.DEVNULL)
        self.addCleanup(process.stdout.close)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        self.assertEqual(process.stdout.readline(), b"time,level\n")
        return process

    def test_links_are_followed_and_stay_links(self):
        (self.place / "inner").mkdir()
        outer, inner = self.place / "latest", self.place / "inner" / "link"
        outer.symlink_to("inner/link")
        inner.symlink_to("../ramp.run")
        for has_target in (False, True):
            self.assertEqual(self.saved.exists(), has_target)
            self.save(outer)
            self.assertTrue(outer.is_symlink() and inner.is_symlink())
            self.assert_resumes(self.saved)

    def test_a_file_keeps_its_mode_and_a_new_one_obeys_the_umask(self):
        self.save(self.saved, umask=0o027)
        self.assertEqual(stat.S_IMODE(self.saved.stat().st_mode), 0o640)
        self.saved.chmod(0o604)
        self.save(self.saved, umask=0o077)
        self.assertEqual(stat.S_IMODE(self.saved.stat().st_mode), 0o604)

    def test_a_pipe_is_written_to(self):
        pipe = self.place / "pipe"
        os.mkfifo(pipe)
        reader = threading.Thread(target=lambda: self.saved.write_bytes(pipe.read_bytes()), daemon=True)
        reader.start()
        self.save(pipe)
        reader.join(SECONDS)
        self.assertTrue(pipe.is_fifo())
        self.assert_resumes(self.saved)

    def test_a_draft_that_was_left_is_no_obstacle(self):
        def leave_draft():
            (self.place / f".gest-{os.getpid()}-0.part").write_text("left")

        self.save(self.saved, preexec_fn=leave_draft)
        self.assert_resumes(self.saved)
        self.assertEqual([path.read_text() for path in self.place.glob(".*")], ["left"])

    def test_the_longest_name_will_do(self):
        path = self.place / ("n" * os.pathconf(self.place, "PC_NAME_MAX"))
        self.save(path)
        self.assert_resumes(path)

    def test_a_bad_path_is_refused_before_the_run(self):
        circle = self.place / "circle"
        circle.symlink_to("circle")
        for path, reason in [(self.place / "missing" / "ramp.run", "No such file"),
                             (self.place, "Is a directory"),
                             (circle, "Too many levels"),
                             (self.place / ("n" * 300), "too long")]:
            with self.subTest(reason):
                done = self.save(path, "Endless", status=3)
                self.assertRegex(done.stderr, f"cannot save to .*{reason}")
                self.assertEqual(done.stdout, "")

    def test_a_save_that_fails_late_leaves_the_results_and_the_earlier_file(self):
        self.saved.write_text("earlier")
        done = self.save(self.saved, "Large", status=3, preexec_fn=allow_only_small_files,
                         restore_signals=False)
        self.assertIn("cannot save to", done.stderr)
        self.assertEqual(column(done.stdout, "answer"), ["42"])
        self.assertEqual([path.read_text() for path in self.place.iterdir()], ["earlier"])

    def start_saving_to_a_pipe(self):
        """The program cannot finish its save until the pipe is read."""
        pipe = self.place / "pipe"
        os.mkfifo(pipe)
        process = self.start("Endless", "--save", pipe)
        threading.Thread(target=process.stdout.read, daemon=True).start()
        return process, pipe

    def test_a_pair_of_signals_does_not_prevent_the_save(self):
        process, pipe = self.start_saving_to_a_pipe()
        for _ in range(2):
            deliver(process, signal.SIGTERM)
        reader = subprocess.run(["cat", pipe], stdout=subprocess.PIPE, timeout=SECONDS)
        self.assertTrue(reader.stdout.startswith(MAGIC))
        self.assertEqual(process.wait(SECONDS), 3)

    def test_a_program_that_cannot_stop_ends_at_a_later_signal(self):
        process, _ = self.start_saving_to_a_pipe()
        for _ in range(SECONDS):
            process.send_signal(signal.SIGINT)
            try:
                process.wait(1)
                break
            except subprocess.TimeoutExpired:
                pass
        self.assertEqual(process.returncode, -signal.SIGINT)

    def test_files_are_completed_after_the_reader_has_left(self):
        for option, path in [("--out", self.place / "results"), ("--save", self.saved)]:
            with self.subTest(option):
                process = self.start("Long", option, path)
                process.stdout.close()
                self.assertEqual(process.wait(SECONDS), 0)
        times = column((self.place / "results" / "trajectory.csv").read_text(), "time")
        self.assertEqual((len(times), times[-1]), (100_001, "100000"))
        self.assertIn("</html>", (self.place / "results" / "report.html").read_text(encoding="utf-8"))
        self.assertTrue(self.saved.read_bytes().startswith(MAGIC))
