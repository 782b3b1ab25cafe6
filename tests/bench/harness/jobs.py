"""Runs programs, reads what they print, and times them against one another."""

import csv
import os
import re
import shlex
import shutil
import subprocess
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

FOLDER = Path("bench-files").absolute()
ROUNDS = 5

Word = str | float | Path


class Failure(Exception):
    """A program failed, or gave a wrong answer."""


class Unavailable(Exception):
    """This machine lacks something that a benchmark needs."""


@dataclass
class Job:
    command: Sequence[Word]
    environment: Mapping[str, str] = field(default_factory=dict)
    repeats: int = 1  # how often the command does the work
    emptied: Path | None = None  # a folder that is removed before each run

    def __str__(self) -> str:
        return shlex.join(map(str, self.command))


@dataclass
class Outcome:
    job: Job
    output: str
    messages: str
    wall_seconds: float

    def statistic(self, name: str) -> float:
        """The greatest of that name on standard error, where several ranks may each give one."""
        found = re.findall(rf"^{name}: +(\S+)", self.messages, re.MULTILINE)
        if not found:
            raise Failure(f"{self.job} did not print '{name}:'")
        return max(map(float, found))

    @property
    def seconds(self) -> float:
        """The time for doing the work once, by the program's own clock."""
        return self.statistic("seconds") / self.job.repeats

    @cached_property
    def answers(self) -> list[float]:
        """The means of a summary, the measures of a lone run, or else the last column."""
        header, *rows = csv.reader(self.output.splitlines())
        if header[0] == "measure":
            return [float(row[header.index("mean")]) for row in rows]
        if len(rows) == 1:
            return [float(cell) for cell in rows[0]]
        return [float(row[-1]) for row in rows]


def run(job: Job) -> Outcome:
    if job.emptied is not None:
        shutil.rmtree(job.emptied, ignore_errors=True)
    # A file, since draining a pipe would take a core from the program.
    output_path = FOLDER / "output"
    with output_path.open("w") as output:
        started = time.perf_counter()
        process = subprocess.run(
            [str(word) for word in job.command], env={**os.environ, **job.environment}, text=True,
            stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE,
        )
        wall_seconds = time.perf_counter() - started
    if process.returncode != 0:
        raise Failure(f"{job} ended with status {process.returncode}:\n{process.stderr.strip()}")
    return Outcome(job, output_path.read_text(), process.stderr, wall_seconds)


def require_repeatable(outcomes: Sequence[Outcome]) -> None:
    """So checking the answers of one checks them all."""
    if any(outcome.output != outcomes[0].output for outcome in outcomes):
        raise Failure(f"{outcomes[0].job} gives different answers from one run to the next")


def best_of(outcomes: Sequence[Outcome], by_wall: bool) -> Outcome:
    require_repeatable(outcomes)
    return min(outcomes, key=lambda outcome: outcome.wall_seconds if by_wall else outcome.seconds)


def race(*jobs: Job, rounds: int = ROUNDS, by_wall: bool = False) -> list[Outcome]:
    """Each job's quickest run. They take turns, so that a busy spell of the machine slows them alike."""
    results = [[run(job) for job in jobs] for _ in range(rounds)]
    return [best_of(outcomes, by_wall) for outcomes in zip(*results)]


def typical_round(first: Job, second: Job, rounds: int) -> list[Outcome]:
    """The round whose ratio is the median. Each core has its own quick and slow spells, so the quickest runs
    would favour the job that needs fewer cores."""
    results = sorted(([run(first), run(second)] for _ in range(rounds)),
                     key=lambda pair: pair[0].seconds / pair[1].seconds)
    for outcomes in zip(*results):
        require_repeatable(outcomes)
    return results[rounds // 2]
