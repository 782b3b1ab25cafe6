"""What the tests of whole programs share: running gest on a model given as text."""

import csv
import io
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

# The runs differ much in length, so they finish out of order. A negative service time makes a run fail.
BANK = """
event model Bank
  parameter service = 1, closing = 10
  resource teller = 1
  tally waits
  process Customer
    let arrived = time
    start Customer after exponential(1)
    acquire teller
    record time - arrived in waits
    hold service*uniform(0, 2)
  end
  initial
    start Customer
  end
end
"""


def run_model(source: str, *options: str, environment: dict[str, str] | None = None, status: int = 0):
    """Runs a model that must end with that status, and returns the finished process."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.gest")
        path.write_text(source, encoding="utf-8")
        process = subprocess.run([os.environ["GEST"], "run", path, *options], capture_output=True, text=True,
                                 env=os.environ | (environment or {}), timeout=300)
    if "this needs SUNDIALS" in process.stderr:
        raise unittest.SkipTest("gest was built without SUNDIALS")
    if process.returncode != status:
        raise AssertionError(f"gest ended with status {process.returncode}:\n{process.stderr}")
    return process


def read_rows(text: str) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(text)))


def table_of(source: str, table: str, *options: str) -> list[dict[str, str]]:
    return read_rows(run_model(source, "--table", table, *options).stdout)
