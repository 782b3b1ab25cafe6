"""What a number of trials came to."""

from collections import Counter

from .specimen import BATCH, FAMILIES, draw_specimen
from .text import source
from .trial import Outcome, Verdict

MISSES = (Verdict.WRONG, Verdict.BROKEN)
# Every model has a solution that doubles can hold, so refusing is no way to pass.
MOST_REFUSED = 0.02


def headline(outcome: Outcome) -> str:
    specimen = draw_specimen(outcome.seed)
    copies = f", {specimen.copies} copies in {specimen.arrangement}" if specimen.copies > 1 else ""
    return (f"seed {outcome.seed}: {outcome.verdict.value}: {specimen.problem.title}; {specimen.method} at "
            f"{specimen.tolerance:g}{copies}{', in lanes' if outcome.has_used_lanes else ''}: "
            f"{outcome.remark}")


def account(outcome: Outcome) -> str:
    """With a text that needs no `--set`."""
    return f"{headline(outcome)}\n\n{source(draw_specimen(outcome.seed))}"


def row(name: str, outcomes: list[Outcome]) -> list[str]:
    counts = Counter(outcome.verdict for outcome in outcomes)
    texts = {(outcome.seed // BATCH, outcome.seed % BATCH == BATCH - 1) for outcome in outcomes}
    return [name, str(len(outcomes)), str(len(texts)),
            str(sum(outcome.has_used_lanes for outcome in outcomes)),
            *(str(counts[verdict]) for verdict in Verdict),
            f"{sum(outcome.seconds for outcome in outcomes):.0f}"]


def table(outcomes: list[Outcome]) -> str:
    rows = [["family", "models", "texts", "in lanes", *(verdict.value for verdict in Verdict), "seconds"]]
    rows += [row(name, [outcome for outcome in outcomes if outcome.family == name]) for name in FAMILIES]
    rows.append(row("all", outcomes))
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(cell.rjust(width) for cell, width in zip(cells, widths)) for cells in rows)


def has_passed(outcomes: list[Outcome]) -> bool:
    counts = Counter(outcome.verdict for outcome in outcomes)
    return (not any(counts[verdict] for verdict in MISSES)
            and counts[Verdict.REFUSED] <= MOST_REFUSED * len(outcomes))
