"""Random models compile without a warning, and give the same answers however they are run.

GEST_RANDOM_MODELS=N tries N models of each family, and GEST_RANDOM_SEED=S starts at another seed.
"""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from random_models.clockwork import clockwork
from random_models.draft import Specimen
from random_models.formulas import areas, formulas
from random_models.hybrids import hybrid
from random_models.implicit import implicit
from random_models.queues import queue
from random_models.sliders import sliders
from random_models.terms import PRELUDE, Dice
from support import GEST, call, read_rows

KNOBS = [-0.8317, -0.6173, -0.3391, -0.1129, 0.0713, 0.2897, 0.4561, 0.7019, 0.9133]
GROUP_SIZE = 2
TIGHT = "tolerance 1e-11"
METHODS = {
    "Order5": "method nonstiff\ntolerance 1e-8, 1e-10",
    "Order8": f"method nonstiff\n{TIGHT}",
    "Stiff": "method stiff\ntolerance 1e-10",
    "Bdf": f"method bdf\n{TIGHT}",
    "Rk4": "method rk4 step 0.001",
}


def experiments(specimen: Specimen) -> str:
    """The model is swept, and is also run as an array of components with the first of the same values."""
    def measures(path, prefix):
        return "".join(f"measure {prefix}m{number} = {measure.replace('@', path)}\n"
                       for number, measure in enumerate(specimen.measures))

    text = f"frame Sweep\nsweep {specimen.knob} in {KNOBS}\n{specimen.run}\n{measures('', '')}end\n"
    for name, method in ({"Swept": TIGHT} | (METHODS if specimen.needs_methods() else {})).items():
        text += f"experiment {name} on {specimen.name}\nuse Sweep\n{method}\nend\n"
    members = "".join(measures(f"member[{index + 1}].", f"c{index}") for index in range(GROUP_SIZE))
    return (f"{text}coupled model Group\n"
            f"component member[{GROUP_SIZE}] = {specimen.name}({specimen.knob} = {KNOBS[:GROUP_SIZE]})\nend\n"
            f"experiment Grouped on Group\n{specimen.run}\n{TIGHT}\n{members}end\n")


def source_of(specimen: Specimen) -> str:
    return PRELUDE + specimen.source + experiments(specimen)


def agree(found: str, expected, tolerance: float) -> bool:
    if isinstance(expected, bool):
        return found == str(expected).lower()
    try:
        return abs(float(found) - float(expected)) <= tolerance
    except ValueError:
        return found == expected


class Trial:
    def __init__(self, specimen: Specimen, path: Path):
        self.specimen = specimen
        self.path = path
        self.has_used_lanes = False

    def rows(self, experiment: str, **environment) -> list[dict[str, str]]:
        process = call(GEST, "run", self.path, experiment, "--table", "measures", "--stats",
                       environment=environment)
        self.has_used_lanes |= "to a vector" in process.stderr
        return read_rows(process.stdout)

    def answers(self, row: dict[str, str], prefix="") -> list[str]:
        return [row[f"{prefix}m{number}"] for number in range(len(self.specimen.measures))]

    def compare(self, how: str, found: list[list], expected: list[list]):
        for knob, answers, expected_answers in zip(KNOBS[:len(expected)], found, expected, strict=True):
            for measure, answer, right in zip(self.specimen.measures, answers, expected_answers, strict=True):
                if not agree(answer, right, self.specimen.tolerance):
                    raise AssertionError(f"{how}, {self.specimen.knob} = {knob}: "
                                         f"{measure} is {answer}, not {right}")

    def check(self):
        expected = alone = [self.answers(row) for row in self.rows("Swept", GEST_LANES="0")]
        if self.specimen.oracle:
            expected = [self.specimen.oracle(knob) for knob in KNOBS]
        if self.specimen.twin:
            twin = Trial(self.specimen.twin, self.path.with_name("twin.gest"))
            twin.path.write_text(source_of(twin.specimen), encoding="utf-8")
            expected = [self.answers(row) for row in twin.rows("Swept", GEST_LANES="0")]
        self.compare("Swept without lanes", alone, expected)
        group, = self.rows("Grouped")
        self.compare("Grouped", [self.answers(group, f"c{index}") for index in range(GROUP_SIZE)],
                     expected[:GROUP_SIZE])
        for experiment in ["Swept", *(METHODS if self.specimen.needs_methods() else {})]:
            self.compare(experiment, [self.answers(row) for row in self.rows(experiment)], expected)


class RandomModels(unittest.TestCase):
    def check_family(self, family, usual_count: int, reaches_lanes=False):
        trials = []
        first = int(os.environ.get("GEST_RANDOM_SEED", 1))
        for seed in range(first, first + int(os.environ.get("GEST_RANDOM_MODELS", usual_count))):
            specimen = family(Dice(seed, suits_lanes=seed % 2 == 0), "Specimen")
            source = source_of(specimen)
            with self.subTest(seed=seed), tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "model.gest")
                path.write_text(source, encoding="utf-8")
                trials.append(Trial(specimen, path))
                try:
                    trials[-1].check()
                except (AssertionError, subprocess.TimeoutExpired) as fault:
                    raise AssertionError(f"seed {seed}: {fault}\n\n{source}") from None
        if reaches_lanes and "GEST_RANDOM_SEED" not in os.environ and len(trials) >= usual_count:
            self.assertTrue(any(trial.has_used_lanes for trial in trials), "no model ran in lanes")

    def test_formulas(self):
        self.check_family(formulas, 4)

    def test_areas(self):
        self.check_family(areas, 2)

    def test_clockwork(self):
        self.check_family(clockwork, 6, reaches_lanes=True)

    def test_queues(self):
        self.check_family(queue, 3)

    def test_hybrids(self):
        self.check_family(hybrid, 4, reaches_lanes=True)

    def test_sliders(self):
        self.check_family(sliders, 2)

    def test_implicit(self):
        self.check_family(implicit, 2)
