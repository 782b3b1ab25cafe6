"""Calling gest and other programs, and reading the tables that they print."""

import csv
import io
import os
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

GEST = os.path.abspath(os.environ["GEST"])
ROOT = Path(__file__).resolve().parents[2]
SECONDS = 300  # only to end a hang
MISSING_LIBRARIES = {"this needs SUNDIALS": "SUNDIALS", "built without MPI": "MPI"}


def call(*command, status: int | None = 0, environment: dict[str, str] | None = None, **options):
    """Runs a program that must end with that status, or with any if it is None, and returns the finished
    process. `environment` adds to the test's own; the options are those of subprocess.run."""
    defaults = {"stdin": None if "input" in options else subprocess.DEVNULL, "stdout": subprocess.PIPE,
                "stderr": subprocess.PIPE, "encoding": "utf-8", "timeout": SECONDS}
    done = subprocess.run(command, env=os.environ | (environment or {}), **defaults | options)
    if status not in (None, done.returncode):
        for words, library in MISSING_LIBRARIES.items():
            if words in str(done.stderr):
                raise unittest.SkipTest(f"gest was built without {library}")
        raise AssertionError(f"{shlex.join(map(os.fsdecode, command))[:500]} ended with status "
                             f"{done.returncode}, not {status}:\n{done.stderr[:4000]}")
    return done


def run_model(source: str, *options: str, environment: dict[str, str] | None = None, status: int = 0):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.gest")
        path.write_text(source, encoding="utf-8")
        return call(GEST, "run", path, *options, environment=environment, status=status)


def read_rows(text: str) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(text)))


def column(text: str, name: str) -> list[str]:
    return [row[name] for row in read_rows(text)]


def table_of(source: str, table: str, *options: str) -> list[dict[str, str]]:
    return read_rows(run_model(source, "--table", table, *options).stdout)
