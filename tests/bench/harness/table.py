"""The lines of the Markdown table."""

from collections.abc import Callable
from dataclasses import astuple, dataclass

HEADER = "| Comparison | Gest | Peer | Ratio | Target | Holds |\n|---|--:|--:|--:|--:|---|"
LEGEND = (
    "A ratio marked 'as fast' is the peer's time over Gest's; any other is Gest's figure over the peer's.\n"
    "Where Gest is compared with itself, the case after 'against' is the peer.\n"
    "CVODE is the system's library. Debian 12 builds it without optimisation, which favours Gest wherever\n"
    "Gest does not use that library too."
)


def three_digits(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def show_seconds(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{three_digits(seconds / size)} {unit}"
    return f"{three_digits(seconds / 1e-9)} ns"


def show_bytes(count: float) -> str:
    return f"{three_digits(count / 1e6)} MB" if count >= 1e6 else f"{three_digits(count / 1e3)} kB"


@dataclass
class Line:
    subject: str
    gest: str = ""
    peer: str = ""
    ratio: str = ""
    target: str = ""
    verdict: str = ""

    def __str__(self) -> str:
        return f"| {' | '.join(astuple(self))} |"


def verdict(holds: bool) -> str:
    return "yes" if holds else "**no**"


def speed(subject: str, gest: float, peer: float, at_least: float | None = None) -> Line:
    """How many times as fast as the peer Gest is, from their times."""
    line = Line(subject, show_seconds(gest), show_seconds(peer), f"{three_digits(peer / gest)} as fast")
    if at_least is not None:
        line.target = f"≥ {at_least:g}"
        line.verdict = verdict(peer / gest >= at_least)
    return line


def cost(
    subject: str, gest: float, peer: float, at_most: float, show: Callable[[float], str] = show_seconds
) -> Line:
    """How many times as much as the peer Gest takes."""
    holds = gest / peer <= at_most
    return Line(subject, show(gest), show(peer), three_digits(gest / peer), f"≤ {at_most:g}", verdict(holds))
