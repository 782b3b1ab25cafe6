"""What the tests of the advisor share: a folder to work in, and a way to call gest there."""

import csv
import io
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SECONDS = 300  # only to end a hang


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


class InFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def gest(self, *arguments, script="", status=0, **variables):
        done = subprocess.run([os.environ["GEST"], *arguments], input=script, cwd=self.folder,
                              env={**os.environ, **variables}, capture_output=True, encoding="utf-8",
                              timeout=SECONDS)
        self.assertEqual(done.returncode, status, done.stderr)
        return done
