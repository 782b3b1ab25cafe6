"""How memory and time grow with the length of a run, a sweep or a data file."""

import math
import shutil
from collections.abc import Iterator

from harness.answers import require, require_answers
from harness.jobs import FOLDER, Job, race, run
from harness.programs import GEST, in_lanes, model, model_source, scalar, with_peak_memory
from harness.references import linspace, lorenz_state
from harness.table import Line, cost, show_bytes

SIZES = (1_000_000, 100_000)


def peak_bytes(end: int) -> float:
    """The least of a few, since the layout of the address space moves it by some pages."""
    job = with_peak_memory(scalar(model("lorenz-observed"), "--to", end))
    outcomes = [run(job) for _ in range(3)]
    heights = outcomes[0].answers
    require(outcomes[0], len(heights) == 10 * end + 1, f"there are {len(heights)} rows")
    require(outcomes[0], abs(heights[10] - lorenz_state(1)[2]) < 1e-3, f"z is {heights[10]} at time 1")
    return min(outcome.statistic("bytes") for outcome in outcomes)


def memory() -> Iterator[Line]:
    subject = "Memory for a run that writes a million rows, against 10,000"
    yield cost(subject, peak_bytes(100_000), peak_bytes(1_000), at_most=1.1, show=show_bytes)


def runs() -> Iterator[Line]:
    large, small = race(*(in_lanes(model("decay-sweep", runs=size)) for size in SIZES), by_wall=True)
    for outcome, size in zip((large, small), SIZES):
        require_answers(outcome, [math.exp(-rate) for rate in linspace(0, 1, size)], 1e-5)
    subject = "A sweep of a million short runs, against 100,000"
    yield cost(subject, large.wall_seconds, small.wall_seconds, at_most=10)


def rainfall(days: int) -> list[float]:
    return [day * 37 % 101 / 8 for day in range(days)]


def barrel_job(days: int) -> Job:
    folder = FOLDER / f"barrel-{days}"
    folder.mkdir(exist_ok=True)
    rows = (f"{day},{amount}\n" for day, amount in enumerate(rainfall(days)))
    (folder / "rain.csv").write_text("day,mm\n" + "".join(rows))
    source = shutil.copy(model_source("barrel"), folder)
    run(Job([GEST, "build", source, "-o", folder / "barrel"]))
    return scalar(folder / "barrel", "--to", days)


def rows() -> Iterator[Line]:
    # By the wall clock, since the file is read before the run's own clock starts.
    large, small = race(*map(barrel_job, SIZES), by_wall=True)
    for outcome, days in zip((large, small), SIZES):
        total = sum(rainfall(days))
        require_answers(outcome, [total], 1e-9 * total)
    subject = "A run driven by a file of a million rows, against 100,000"
    yield cost(subject, large.wall_seconds, small.wall_seconds, at_most=10)
