"""Runs many sharp models on all cores, and counts those that are right, refused and silently wrong."""

import argparse
import functools
import sys
from concurrent.futures import ProcessPoolExecutor

from .report import MISSES, account, has_passed, headline, table
from .specimen import BATCH, FAMILIES, draw_specimen
from .text import source
from .trial import PATIENCE, Outcome, Verdict, run_seeds


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="sharp_models", description=__doc__)
    parser.add_argument("--count", type=int, default=10000, help="how many seeds")
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--family", choices=list(FAMILIES), help="only the seeds of this family")
    parser.add_argument("--jobs", type=int, help="how many models run at once")
    parser.add_argument("--patience", type=float, default=PATIENCE, help="seconds until a run has hung")
    parser.add_argument("--brief", action="store_true", help="print no model with a miss")
    parser.add_argument("--show", type=int, metavar="SEED", help="only print the model of this seed")
    return parser.parse_args()


def batches(first: int, end: int, family: str | None) -> list[range]:
    return [range(max(start, first), min(start + BATCH, end))
            for start in range(first - first % BATCH, end, BATCH)
            if family in (None, draw_specimen(start).family)]


def main() -> int:
    options = read_options()
    if options.show is not None:
        print(source(draw_specimen(options.show)), end="")
        return 0
    outcomes: list[Outcome] = []
    with ProcessPoolExecutor(options.jobs) as pool:
        for batch in pool.map(functools.partial(run_seeds, patience=options.patience),
                              batches(options.seed, options.seed + options.count, options.family)):
            outcomes += batch
            for outcome in batch:
                if outcome.verdict in (*MISSES, Verdict.REFUSED):
                    is_brief = options.brief or outcome.verdict is Verdict.REFUSED
                    print(headline(outcome) if is_brief else account(outcome), flush=True)
    print(table(outcomes))
    return 0 if has_passed(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
