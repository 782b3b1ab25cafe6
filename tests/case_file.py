"""Reads a case's `#>` lines and holds gest against them. cases/README.md has the format."""

import csv
import io
import os
import re
import shlex
import subprocess
import unittest
from dataclasses import dataclass, field
from pathlib import Path

SECONDS = 120  # only to end a hang; speed is the business of `make bench`
QUOTED_SOURCE = re.compile(r"^\s*\d+ \|.*$", re.MULTILINE)


@dataclass
class Call:
    arguments: list[str]
    expectations: list[str] = field(default_factory=list)


@dataclass
class Outcome:
    status: int
    output: str
    message: str

    def rows(self) -> list[dict[str, str]]:
        return list(csv.DictReader(io.StringIO(self.output)))


def read_calls(case: Path) -> list[Call]:
    calls: list[Call] = []
    for line in case.read_text(encoding="utf-8", errors="replace").splitlines():
        if line.startswith("#>   "):
            calls[-1].expectations.append(line.removeprefix("#>").strip())
        elif line.startswith("#> "):
            calls.append(Call(shlex.split(line.removeprefix("#>"))))
    return calls


def cell_agrees(found: str, wanted: str, tolerance: list[str]) -> bool:
    if wanted == "_":
        return found == ""
    try:
        allowed = float(tolerance[0]) if tolerance else 0
        scale = abs(float(wanted)) if "relative" in tolerance else 1
        return found == wanted or abs(float(found) - float(wanted)) <= allowed * scale
    except ValueError:
        return found == wanted


def column_complaint(expectation: str, outcome: Outcome) -> str | None:
    subject, _, rest = expectation.partition(" = ")
    values, _, tolerance = rest.partition(" +- ")
    wanted = [value.strip() for value in values.split(",")]
    *end, name = subject.split(" ")
    found = [row[name] for row in outcome.rows() if name in row]
    if end:
        found = found[:len(wanted)] if end == ["first"] else found[-len(wanted):]
    agreements = [cell_agrees(cell, value, tolerance.split()) for cell, value in zip(found, wanted)]
    return None if len(found) == len(wanted) and all(agreements) else f"found {', '.join(found[:12])}"


def complaint(expectation: str, outcome: Outcome) -> str | None:
    word, _, rest = expectation.partition(" ")
    if word == "status":
        return None if outcome.status == int(rest) else f"found {outcome.status}: {outcome.message[:600]}"
    if word == "rows":
        return None if len(outcome.rows()) == int(rest) else f"found {len(outcome.rows())}"
    if word == "says":
        return None if rest in outcome.message else f"it said: {outcome.message[:600]}"
    if word == "never" and rest.startswith("says "):
        return f"it said: {outcome.message[:600]}" if rest.removeprefix("says ") in outcome.message else None
    if word == "prints":
        return None if rest in outcome.output else f"it printed: {outcome.output[:600]}"
    return column_complaint(expectation, outcome) if " = " in expectation else "this is no expectation"


def make_call(case: Path, call: Call) -> Outcome:
    command = [os.environ["GEST"], call.arguments[0], str(case), *call.arguments[1:]]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace",
                          stdin=subprocess.DEVNULL, timeout=SECONDS)
    message = QUOTED_SOURCE.sub("", done.stderr).replace(str(case), "FILE")
    return Outcome(done.returncode, done.stdout.replace(str(case), "FILE"), message)


def check_case(case: Path) -> list[str]:
    """Returns all that is wrong."""
    faults = []
    for call in read_calls(case):
        outcome = make_call(case, call)
        if "this needs SUNDIALS" in outcome.message and not faults:
            raise unittest.SkipTest("gest was built without SUNDIALS")
        has_status = any(expectation.startswith("status ") for expectation in call.expectations)
        for expectation in call.expectations if has_status else ["status 0", *call.expectations]:
            fault = complaint(expectation, outcome)
            if fault is not None:
                faults.append(f"{shlex.join(call.arguments)}: wanted {expectation}; {fault}")
    return faults
