"""Runs a specimen, and judges what comes out."""

import enum
import math
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from support import GEST, MISSING_LIBRARIES, call, read_rows

from .specimen import BATCH, Specimen, draw_specimen
from .text import columns, source

RUN_FAILED = 3
PATIENCE = 300  # in seconds, and only to end a hang; a thousand delays at 1e-10 take a minute


class Verdict(enum.Enum):
    RIGHT = "right"
    REFUSED = "refused"  # the run failed with a message, or warned
    WRONG = "silently wrong"
    BROKEN = "hung or crashed"  # or did not compile
    SKIPPED = "skipped"  # gest was built without the method


@dataclass
class Outcome:
    seed: int
    family: str
    verdict: Verdict
    remark: str
    seconds: float
    has_used_lanes: bool = False
    error: float = 0  # the worst, as a share of what is allowed


def worst_error(specimen: Specimen, rows: list[dict[str, str]]) -> tuple[float, str]:
    if len(rows) != len(specimen.factors):
        return math.inf, f"{len(rows)} rows for {len(specimen.factors)} runs"
    errors = []
    for factor, row in zip(specimen.factors, rows):
        for index, answer in enumerate(specimen.answers(factor)):
            right, allowed = (specimen.unit(answer) * value
                              for value in (answer.value, answer.scale * specimen.allowance()))
            for name, measure in columns(specimen, index, answer).items():
                error = abs(float(row[name] or "nan") - right) / allowed
                errors.append((math.inf if math.isnan(error) else error,
                               f"{measure} is {row[name]}, not {right:.12g} +- {allowed:.2g}"
                               + (f", at factor {factor}" if specimen.is_swept else "")))
    return max(errors)


def judge(specimen: Specimen, done: subprocess.CompletedProcess[str]) -> tuple[Verdict, str, float]:
    complaints = [line for line in done.stderr.splitlines() if "error:" in line or "warning:" in line]
    if any(words in done.stderr for words in MISSING_LIBRARIES):
        return Verdict.SKIPPED, "", 0
    if done.returncode not in (0, RUN_FAILED) or "the C compiler" in done.stderr:
        return Verdict.BROKEN, f"status {done.returncode}: {done.stderr[:1000]}", 0
    if done.returncode or complaints:
        return Verdict.REFUSED, complaints[0] if complaints else done.stderr[:1000], 0
    error, remark = worst_error(specimen, read_rows(done.stdout))
    return Verdict.RIGHT if error <= 1 else Verdict.WRONG, remark, error


def run_specimen(specimen: Specimen, folder: str, patience: float) -> Outcome:
    """The text is that of the batch's first seed, so the cache finds it."""
    written = specimen if specimen.is_literal else draw_specimen(specimen.seed - specimen.seed % BATCH)
    Path(folder, "sharp.gest").write_text(source(written), encoding="utf-8")
    settings = [] if specimen.is_literal else [word for name, value in specimen.numbers.items()
                                               for word in ("--set", f"{name}={value!r}")]
    start = time.monotonic()
    try:
        done = call(GEST, "run", "sharp.gest", "--stats", "--threads", "1", *settings, status=None,
                    cwd=folder, timeout=patience, environment={"XDG_CACHE_HOME": folder})
    except subprocess.TimeoutExpired:
        return Outcome(specimen.seed, specimen.family, Verdict.BROKEN, f"no end in {patience:g} s", patience)
    seconds = time.monotonic() - start
    verdict, remark, error = judge(specimen, done)
    return Outcome(specimen.seed, specimen.family, verdict, remark, seconds, "to a vector" in done.stderr,
                   error)


def run_seeds(seeds: range, patience: float = PATIENCE) -> list[Outcome]:
    with tempfile.TemporaryDirectory() as folder:
        return [run_specimen(draw_specimen(seed), folder, patience) for seed in seeds]
