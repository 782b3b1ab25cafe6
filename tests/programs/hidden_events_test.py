"""Guards whose intervals or series meet infinities, branch cuts or rounding on a long step."""

import unittest
from collections import Counter

from support import table_of

# Each guard, with the number of times that it crosses its level between times 0 and 10.
GUARDS = [
    ("exp(-((time - 3.3)/1e-9)^2)", 0.5, 2),
    ("exp(-((x - 6.1)/1e-10)^2)", 0.5, 2),
    ("exp(-((time - 0.7)/1e-11)^2)", 0.5, 2),
    ("1/(1 + ((time - 7.7)/1e-10)^2)", 0.5, 2),
    ("min(((time - 2.9)/1e-10)^2, 2)", 1, 2),
    ("min(exp(100*sin(time + 1)), 2)", 1, 3),
    ("max(-exp(100*sin(time + 1)), -2)", -1, 3),
    ("(time - 5)^2*(2 + exp(1000*(time - 6)))", 0.5, 2),
    ("(x - 5)^power", 1, 2),
    ("1e200*hypot(1e-200*(time - 5), 1e-200)", 2, 2),
]

# One guard a run, since the events of another would cut the step short.
MODEL = """
continuous model Hidden
  parameter which = 0
  state x = 0, power = 2
  derivative
    x' = 1
    power' = 0
  update
    {rules}
end

experiment Search on Hidden
  method euler step 10
  sweep which in {numbers}
  run to 10
end
"""


class HiddenEventsTest(unittest.TestCase):
    def test_each_crossing_is_found(self):
        rules = [f"when (if which == {number} then {guard} else 0) crosses {level} then end"
                 for number, (guard, level, _) in enumerate(GUARDS)]
        source = MODEL.format(rules="\n".join(rules), numbers=list(range(len(GUARDS))))
        found = Counter(GUARDS[int(row["which"])][0] for row in table_of(source, "events"))
        self.assertEqual(dict(found), {guard: crossings for guard, _, crossings in GUARDS})
