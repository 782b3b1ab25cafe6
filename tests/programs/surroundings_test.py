"""Gest on a machine that is not in order: no compiler, no cache, no room, no reader."""

import os
import resource
import shutil
import signal
import stat
import subprocess
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

from shared_models import RAMP
from support import GEST, SECONDS
from workbench import Workbench


def allow_only_small_files():
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))


def permissions(path):
    return stat.S_IMODE(path.stat().st_mode)


class Compilers(Workbench):
    def test_a_missing_compiler_is_named_with_the_remedy(self):
        self.environment["CC"] = "no-such-compiler"
        message = self.gest("run", self.write("ramp.gest", RAMP), status=3).stderr
        self.assertIn("cannot start the C compiler 'no-such-compiler'", message)
        self.assertIn("install", message)

    def test_a_parent_that_ignores_its_children_hides_no_failure(self):
        def ignore_children():
            signal.signal(signal.SIGCHLD, signal.SIG_IGN)

        source = self.write("ramp.gest", RAMP.replace("  run to 3", "  run to 3\n  expect level < 0"))
        self.assertIn("FAILED", self.gest("test", source, status=1, preexec_fn=ignore_children).stdout)

    def test_a_failing_compiler_leaves_nothing_in_the_cache(self):
        self.environment.update(CC="false", TMPDIR=str(self.folder))
        message = self.gest("run", self.write("ramp.gest", RAMP), status=3).stderr
        self.assertIn("'false' could not build", message)
        self.assertEqual(list(self.cache.iterdir()), [])

    @unittest.skipUnless(shutil.which("clang"), "there is no clang")
    @unittest.skipIf(os.environ.get("GEST_SANITIZER_FLAGS"), "two compilers' sanitizers do not mix")
    def test_clang_from_a_folder_with_a_space(self):
        compiler = self.folder / "mes outils" / "clang"
        compiler.parent.mkdir()
        compiler.symlink_to(shutil.which("clang"))
        self.environment["CC"] = str(compiler)
        self.assert_ramp(self.gest("run", self.write("ramp.gest", RAMP)))


class Cache(Workbench):
    def test_a_cache_that_cannot_be_made_is_done_without(self):
        self.write("cache", "a file, where a folder should be")
        scratch = self.folder / "scratch"
        scratch.mkdir()
        self.environment["TMPDIR"] = str(scratch)
        self.assert_ramp(self.gest("run", self.write("ramp.gest", RAMP)))
        self.assertEqual(list(scratch.iterdir()), [])

    def test_a_damaged_entry_is_made_again(self):
        source = self.write("ramp.gest", RAMP)
        self.gest("run", source)
        [executable] = self.cache.iterdir()
        whole = executable.read_bytes()
        middle = len(whole) // 2
        for damaged in [b"", whole[:middle], whole[:4096] + bytes(middle) + whole[4096 + middle:]]:
            executable.write_bytes(damaged)
            self.assert_ramp(self.gest("run", source))
            self.assertNotEqual(executable.read_bytes(), damaged)

    def test_the_entries_used_longest_ago_make_room(self):
        self.cache.mkdir(parents=True)
        for age in range(4):
            with open(self.cache / f"entry{age}", "wb") as entry:
                entry.truncate(100 << 20)
            os.utime(entry.name, (time.time() - 60 * age,) * 2)
        self.assert_ramp(self.gest("run", self.write("ramp.gest", RAMP)))
        self.assertEqual(sorted(path.name for path in self.cache.glob("entry*")), ["entry0", "entry1"])

    def test_a_compiler_that_is_installed_anew_compiles_again(self):
        source = self.write("ramp.gest", RAMP)
        self.environment.update(CC="wrapped-cc", PATH=f"{self.folder}:{os.environ['PATH']}")
        for version, entry_count in [("1", 1), ("1", 1), ("1.1", 2)]:
            wrapper = self.write("wrapped-cc", f'#!/bin/sh\n# {version}\nexec cc "$@"\n')
            wrapper.chmod(0o755)
            os.utime(wrapper, (0, 0))
            self.assert_ramp(self.gest("run", source))
            self.assertEqual(len(list(self.cache.iterdir())), entry_count)

    def test_an_interrupted_compilation_leaves_nothing(self):
        scratch = self.folder / "scratch"
        scratch.mkdir()
        compiler = self.write("slow-cc", "#!/bin/sh\nkill -TERM $PPID\nexec sleep 1000\n")
        compiler.chmod(0o755)
        self.environment.update(CC=str(compiler), TMPDIR=str(scratch))
        self.gest("run", self.write("ramp.gest", RAMP), status=-signal.SIGTERM)
        self.assertEqual([*scratch.iterdir(), *self.cache.iterdir()], [])

    def test_many_runs_may_fill_an_empty_cache_at_once(self):
        source = self.write("ramp.gest", RAMP)
        with ThreadPoolExecutor(6) as pool:
            for done in pool.map(lambda _: self.gest("run", source), range(6)):
                self.assert_ramp(done)
        self.assertEqual(len(list(self.cache.iterdir())), 1)

    def test_the_cache_is_private_and_what_others_could_write_is_not_run(self):
        source = self.write("ramp.gest", RAMP)
        self.gest("run", source, umask=0)
        [executable] = self.cache.iterdir()
        self.assertEqual((permissions(self.cache), permissions(executable)), (0o700, 0o700))
        shutil.copyfile(shutil.which("false"), executable)
        executable.chmod(0o777)
        self.cache.chmod(0o777)
        self.assert_ramp(self.gest("run", source))
        self.assertEqual((permissions(self.cache), permissions(executable)), (0o700, 0o700))


class Output(Workbench):
    def test_a_full_disk_is_a_failure(self):
        source = self.write("ramp.gest", RAMP)
        for arguments in [("run", source), ("run", source, "--list"), ("emit", source), ("--help",)]:
            with self.subTest(arguments), open("/dev/full", "w") as full:
                self.assertIn("No space left", self.gest(*arguments, stdout=full, status=3).stderr)

    def test_a_full_disk_fails_a_test(self):
        with open("/dev/full", "w") as full:
            message = self.gest("test", self.write("ramp.gest", RAMP), stdout=full, status=1).stderr
        self.assertRegex(message, "^gest: error: .*No space left")

    def test_a_full_disk_under_a_folder_of_results_is_a_failure(self):
        source = self.write("ramp.gest", RAMP.replace("every 1", "every 0.0001"))
        self.gest("run", source)
        message = self.gest("run", source, "--out", "results", status=3, preexec_fn=allow_only_small_files,
                            restore_signals=False).stderr
        self.assertIn("the results could not be written whole", message)

    def test_a_full_disk_while_compiling_is_a_failure(self):
        message = self.gest("run", self.write("ramp.gest", RAMP), status=3, preexec_fn=allow_only_small_files,
                            restore_signals=False).stderr
        self.assertIn("the disk is full", message)

    def test_a_closed_pipe_ends_a_long_run(self):
        source = self.write("ramp.gest", RAMP.replace("run to 3", "run to 1e11"))
        # Python ignores SIGPIPE, as some parents do; without the restoring, gest inherits that.
        for restores_signals, status in [(True, -signal.SIGPIPE), (False, 3)]:
            with self.subTest(restores_signals=restores_signals):
                process = subprocess.Popen([GEST, "run", source], env=os.environ | self.environment,
                                           stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
                                           restore_signals=restores_signals)
                self.addCleanup(process.wait)
                self.addCleanup(process.kill)
                self.assertEqual(process.stdout.readline(), "time,level\n")
                process.stdout.close()
                self.assertEqual(process.wait(SECONDS), status)
                with process.stderr:
                    self.assertEqual("Broken pipe" in process.stderr.read(), not restores_signals)
