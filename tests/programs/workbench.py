"""Tests that work in a folder: one for each test, or one for a class whose tests share what it builds."""

import tempfile
import unittest
from pathlib import Path

from support import GEST, call, column


class Workbench(unittest.TestCase):
    """Each test has its own folder and cache, and calls gest there."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.cache = self.folder / "cache" / "gest"
        self.environment = {"XDG_CACHE_HOME": str(self.cache.parent)}

    def write(self, name, contents: str | bytes) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    def read(self, name) -> str:
        return (self.folder / name).read_text(encoding="utf-8")

    def gest(self, *arguments, **options):
        return call(GEST, *arguments, cwd=self.folder, environment=self.environment, **options)

    def assert_ramp(self, done):
        """The finished process has printed the table of RAMP in shared_models.py."""
        self.assertEqual([round(float(level), 9) for level in column(done.stdout, "level")], [0, 2, 4, 6])


class SharedFolder(unittest.TestCase):
    FOLDER_PREFIX = None

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix=cls.FOLDER_PREFIX)
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)

    @classmethod
    def build(cls, source: str, *options: str) -> Path:
        """Returns the executable."""
        path = cls.folder / "model.gest"
        path.write_text(source, encoding="utf-8")
        call(GEST, "build", path, "-o", path.with_suffix(""), *options)
        return path.with_suffix("")
