"""A test's own folder and cache, and gest called in them."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import read_rows

SECONDS = 120  # only to end a hang

# The level is twice the time.
RAMP = """
continuous model Ramp
  state level = 0
  derivative
    level' = 2
end

experiment Fill on Ramp
  run to 3
  observe level every 1
end
"""


def column(output, name):
    return [row[name] for row in read_rows(output)]


class Workbench(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.cache = self.folder / "cache" / "gest"
        self.environment = {**os.environ, "XDG_CACHE_HOME": str(self.cache.parent)}

    def write(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    def start(self, *arguments, **options):
        defaults = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                    "encoding": "utf-8", "errors": "replace", "cwd": self.folder, "env": self.environment}
        process = subprocess.Popen([os.environ["GEST"], *arguments], **{**defaults, **options})
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def finish(self, process, status=0):
        output, message = process.communicate(timeout=SECONDS)
        self.assertEqual(process.returncode, status, message[:2000])
        return subprocess.CompletedProcess(process.args, process.returncode, output, message)

    def gest(self, *arguments, status=0, **options):
        return self.finish(self.start(*arguments, **options), status)

    def assert_ramp(self, done):
        self.assertEqual([round(float(level), 9) for level in column(done.stdout, "level")], [0, 2, 4, 6])
