"""Writing numbers, which is most of the work of a dense trajectory."""

from collections.abc import Iterator

from harness.answers import require_answers
from harness.jobs import Job, race
from harness.programs import RUNTIME, peer, runtime_library
from harness.table import Line, speed

NUMBERS = 1_000_000


def numbers() -> Iterator[Line]:
    writer = peer("write_numbers.c", f"-I{RUNTIME}", runtime_library())
    gest, printf = race(Job([writer, "gest"]), Job([writer, "printf"]))
    for outcome in (gest, printf):
        require_answers(outcome, [NUMBERS], 0)
    subject = 'Writing a number that reads back exactly, against `printf("%.17g")`'
    yield speed(subject, gest.seconds / NUMBERS, printf.seconds / NUMBERS, at_least=4)
