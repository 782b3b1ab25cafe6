#!/usr/bin/env python3
"""Measures Gest beside its peers and prints a Markdown table: GEST=build/gest bench.py [NAME...]

It builds in bench-files/ under the current folder. A wrong answer or a failed program fails it; a ratio that
falls short is only shown."""

import sys
from collections.abc import Callable, Iterator

from harness import machine
from harness.jobs import FOLDER, Failure, Unavailable
from harness.table import HEADER, LEGEND, Line
from topics import (
    checks, compiling, constraints, cvode, discrete, formatting, nonstiff, scaling, solve_ivp, sweeps,
)

Benchmark = Callable[[], Iterator[Line]]

BENCHMARKS: list[Benchmark] = [
    nonstiff.lorenz,
    nonstiff.arenstorf,
    nonstiff.guard,
    checks.checks,
    cvode.stiff,
    cvode.bounces,
    cvode.diffusion,
    constraints.constraints,
    solve_ivp.scipy,
    discrete.transitions,
    discrete.queues,
    discrete.hold,
    discrete.crowd,
    sweeps.sweep,
    sweeps.lanes,
    sweeps.threads,
    sweeps.ranks,
    compiling.start,
    compiling.arrays,
    compiling.equations,
    scaling.memory,
    scaling.runs,
    scaling.rows,
    formatting.numbers,
]


def print_lines(benchmark: Benchmark) -> bool:
    """Returns whether it went without a failure."""
    name = benchmark.__name__
    try:
        for line in benchmark():
            print(line, flush=True)
    except Unavailable as reason:
        print(Line(name, verdict="not measured"), flush=True)
        print(f"{name}: {reason}", file=sys.stderr)
    except (Failure, OSError) as failure:
        print(Line(name, verdict="**failed**"), flush=True)
        print(f"{name}: {failure}", file=sys.stderr)
        return False
    return True


def main(names: list[str]) -> int:
    by_name = {benchmark.__name__: benchmark for benchmark in BENCHMARKS}
    if any(name not in by_name for name in names):
        print(f"usage: bench.py [NAME...], with names among: {' '.join(by_name)}", file=sys.stderr)
        return 2
    FOLDER.mkdir(exist_ok=True)
    print(HEADER, flush=True)
    passes = [print_lines(by_name[name]) for name in names or by_name]
    print("", LEGEND, "", *machine.describe(), sep="\n")
    return 0 if all(passes) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
