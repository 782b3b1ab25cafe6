"""What it costs to make sure that no step passes over anything, and to follow the states' scales."""

from collections.abc import Iterator

from harness.answers import require, require_answers
from harness.jobs import Job, Outcome, race, run
from harness.programs import RUNTIME, model, peer, runtime_library, scalar
from harness.references import lorenz_state, neuron_state
from harness.table import Line, cost
from topics.nonstiff import SHORT_END, check_on_attractor

# As a model is compiled.
MODEL_FLAGS = ["-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math", "-fno-tree-slp-vectorize"]
LONG_END = 20_000


def bare(name: str, end: int) -> Job:
    stepper = peer("bare_stepper.c", f"-I{RUNTIME / 'include'}", *MODEL_FLAGS, runtime_library())
    return Job([stepper, name, end])


def check_neuron(outcome: Outcome) -> None:
    voltage, *gates = outcome.answers
    require(outcome, -77 < voltage < 50 and all(0 < gate < 1 for gate in gates), "it has left its cycle")


def checks() -> Iterator[Line]:
    for subject, source, name, expected, check, target in (
        ("Lorenz", "lorenz-default", "lorenz", lorenz_state(SHORT_END), check_on_attractor, 1.05),
        ("Hodgkin-Huxley", "neuron", "neuron", neuron_state(SHORT_END), check_neuron, 1.3),
    ):
        for job in (scalar(model(source)), bare(name, SHORT_END)):
            require_answers(run(job), expected, 1e-2)
        checked, unchecked = race(scalar(model(source), "--to", LONG_END), bare(name, LONG_END))
        check(checked)
        check(unchecked)
        yield cost(f"{subject} with all checks, against the bare stepper", checked.seconds, unchecked.seconds,
                   target)
