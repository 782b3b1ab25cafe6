"""No model with a narrow feature is silently wrong. `make sharp-models` runs many more."""

import math
import re
import unittest

from sharp_models.report import account, has_passed, table
from sharp_models.shapes import SHAPES
from sharp_models.specimen import BATCH, draw_specimen
from sharp_models.text import source
from sharp_models.trial import Verdict, run_seeds

BATCHES = 28
SEEDS_OF_A_BATCH = 4  # its last, so both of its texts


class SharpModels(unittest.TestCase):
    def test_answers(self):
        outcomes = [outcome for batch in range(1, BATCHES + 1)
                    for outcome in run_seeds(range(batch * BATCH - SEEDS_OF_A_BATCH, batch * BATCH))]
        if not has_passed(outcomes):
            faults = [outcome for outcome in outcomes
                      if outcome.verdict not in (Verdict.RIGHT, Verdict.SKIPPED)]
            self.fail("\n".join([*map(account, faults), table(outcomes)]))
        self.assertTrue(any(outcome.has_used_lanes for outcome in outcomes), "no model ran in lanes")

    def test_a_batch_differs_only_in_its_parameters(self):
        for first in range(0, BATCHES * BATCH, BATCH):
            texts = {re.sub(r"(parameter \w+) = .*", r"\1", source(draw_specimen(seed)))
                     for seed in range(first, first + BATCH - 1)}
            self.assertEqual(len(texts), 1, f"seed {first}")

    def test_quadrature_agrees_with_closed_forms(self):
        for shape in SHAPES:
            for start, end in [(-1e6, 1e6), (-0.7, 30), (-3, 0.2)]:
                self.assertAlmostEqual(shape.remainder(start, end, lambda age: 1, math.inf),
                                       shape.area(start, end), delta=1e-12, msg=shape.name)
