#!/usr/bin/env python3
"""Runs cases (*.gest) and tests of whole programs (*_test.py) on all cores: GEST=build/gest run.py PATH..."""

import importlib
import io
import os
import subprocess
import sys
import tempfile
import unittest
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from case_file import check_case, read_calls


@dataclass
class Tally:
    passed: int = 0
    failed: int = 0
    skipped: int = 0
    report: str = ""


def run_case(path: Path) -> Tally:
    try:
        faults = check_case(path)
    except subprocess.TimeoutExpired as timeout:
        faults = [str(timeout)]
    except unittest.SkipTest as reason:
        return Tally(skipped=1, report=f"{path.name}: skipped: {reason}\n")
    report = "".join(f"{path}: {fault}\n" for fault in faults)
    return Tally(passed=not faults, failed=bool(faults), report=report)


def run_module(path: Path) -> Tally:
    sys.path.insert(0, str(path.parent))
    suite = unittest.defaultTestLoader.loadTestsFromModule(importlib.import_module(path.stem))
    log = io.StringIO()
    result = unittest.TextTestRunner(stream=log).run(suite)
    failed = len(result.failures) + len(result.errors)
    reasons = "".join(f"{path.name}: skipped: {reason}\n" for _, reason in result.skipped)
    return Tally(max(result.testsRun - failed - len(result.skipped), 0), failed, len(result.skipped),
                 log.getvalue() if failed else reasons)


def run_one(path: Path) -> Tally:
    return run_module(path) if path.suffix == ".py" else run_case(path)


def find_tests(roots: list[Path]) -> list[Path]:
    """The modules come first, since they take longest."""
    files = [file for root in roots for file in (sorted(root.rglob("*")) if root.is_dir() else [root])]
    modules = [file for file in files if file.name.endswith("_test.py")]
    return modules + [file for file in files if file.suffix == ".gest" and read_calls(file)]


def main() -> int:
    roots = [Path(root) for root in sys.argv[1:]]
    for root in roots:
        if not root.exists():
            sys.exit(f"run.py: there is no file or folder {root}")
    os.environ["GEST"] = str(Path(os.environ["GEST"]).resolve())
    os.environ["GEST_CFLAGS"] = "-Wall -Wextra -Werror " + os.environ.get("GEST_CFLAGS", "")
    with tempfile.TemporaryDirectory() as cache:
        os.environ["XDG_CACHE_HOME"] = cache
        with ProcessPoolExecutor() as pool:
            tallies = list(pool.map(run_one, find_tests(roots)))
    passed = sum(tally.passed for tally in tallies)
    failed = sum(tally.failed for tally in tallies)
    print("".join(tally.report for tally in tallies), end="")
    print(f"{passed} passed, {failed} failed, {sum(tally.skipped for tally in tallies)} skipped")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main())
