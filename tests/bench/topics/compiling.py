"""The time from source to result, and how it grows with the model."""

import math
from collections.abc import Iterator
from pathlib import Path

from harness.answers import require_answers
from harness.jobs import FOLDER, Job, race, run
from harness.programs import GEST, model_build, model_path, model_source, peer_build, scalar, settings
from harness.references import lorenz_state, rod_peak
from harness.table import Line, cost, show_bytes

CACHE = FOLDER / "cache"


def first_run(source: Path) -> Job:
    return Job([GEST, "run", source], {"XDG_CACHE_HOME": str(CACHE)}, emptied=CACHE)


def start() -> Iterator[Line]:
    first_job = first_run(model_source("lorenz"))
    cached_job = Job(first_job.command, first_job.environment)
    odeint_job = peer_build("odeint_lorenz.cpp")
    first, cached, odeint = race(first_job, cached_job, odeint_job, rounds=3, by_wall=True)
    for outcome in (first, cached):
        require_answers(outcome, lorenz_state(5), 1e-2)
    subject = "From saving Lorenz to its result, against g++ compiling the Odeint program"
    yield cost(subject, first.wall_seconds, odeint.wall_seconds, at_most=0.1)
    yield cost("A cached run, against the first", cached.wall_seconds, first.wall_seconds, at_most=0.1)


def emitted_bytes(name: str, size: int) -> int:
    return len(run(Job([GEST, "emit", model_source(name), *settings(n=size)])).output.encode())


def compare_sizes(name: str, things: str, expected: dict[int, float]) -> Iterator[Line]:
    """The targets leave room for longer numerals, and for noise."""
    large, small = expected
    large_build, small_build = race(model_build(name, n=large), model_build(name, n=small), by_wall=True)
    for size, answer in expected.items():
        require_answers(run(scalar(model_path(name, n=size))), [answer], 1e-4)
    sizes = f"{large:,} {things}, against {small}"
    yield cost(f"C for {sizes}", emitted_bytes(name, large), emitted_bytes(name, small), 1.05, show_bytes)
    yield cost(f"Compiling {sizes}", large_build.wall_seconds, small_build.wall_seconds, at_most=1.2)


def arrays() -> Iterator[Line]:
    yield from compare_sizes("rod", "states", {size: rod_peak(size, 0.1) for size in (100_000, 10)})
    yield from compare_sizes("cascade", "components", {10_000: 1, 10: 1})


def write_chain(count: int) -> Path:
    """Each equation has numbers of its own, and yet every state is exp(-time)."""
    lines = ["continuous model Chain"]
    lines += [f"  state x{index} = 1" for index in range(count)]
    lines += ["  derivative", "    x0' = -x0"]
    for index in range(1, count):
        share = index / count
        lines.append(f"    x{index}' = {share}*x{index - 1} - {1 + share}*x{index}")
    lines += ["end", "experiment Fade on Chain", "  run to 1", f"  measure last = x{count - 1}", "end", ""]
    path = FOLDER / f"chain-{count}.gest"
    path.write_text("\n".join(lines))
    return path


def equations() -> Iterator[Line]:
    chain = write_chain(5_000)
    large, small = race(first_run(chain), first_run(model_source("lorenz")), rounds=3, by_wall=True)
    require_answers(large, [math.exp(-1)], 1e-5)
    subject = "From 5,000 written equations to their result, against Lorenz"
    yield cost(subject, large.wall_seconds, small.wall_seconds, at_most=30)

    # Linear growth gives 10; the rest is room for the processor's caches.
    large, small = race(Job([GEST, "check", write_chain(50_000)]), Job([GEST, "check", chain]), by_wall=True)
    yield cost("Checking 50,000 equations, against 5,000", large.wall_seconds, small.wall_seconds, at_most=12)
