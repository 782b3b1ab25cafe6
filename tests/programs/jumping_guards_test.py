"""Random guards full of jumps and kinks fire as often as a fine sampling of them says.

GEST_RANDOM_SEED=S tries other guards.
"""

import math
import os
import random
import unittest

from support import read_rows, run_model

SEED = int(os.environ.get("GEST_RANDOM_SEED", 1))
GUARDS = 24
END = 6
LEVEL = 0.4321
SAMPLES = 30_000
FUNCTIONS = {
    "abs": abs, "min": min, "max": max, "floor": math.floor, "ceil": math.ceil, "round": round,
    "sin": math.sin, "atan2": math.atan2, "mod": lambda a, b: a % b, "sign": lambda a: (a > 0) - (a < 0),
}
SHAPES = ["abs({0})", "min({0}, {1})", "max({0}, {1})", "(floor({0}) - {1})", "({0} - ceil({1}))",
          "(round({0}) - {1})", "mod({0}, 1.37)", "(sign({0}) + {1})", "atan2({0}, {1})", "({0}*{1})"]
RULES = {
    "rises": ("guard rises to level", {1}),
    "falls": ("guard falls to level", {-1}),
    "crosses": ("guard crosses level", {1, -1}),
    "exceeds": ("guard > level", {1}),
}

# One guard and one rule are at work in each run, so that no other event stops the solver for them.
MODEL = """
continuous model Guards
  parameter which = 1, rule = 1, level = {level}
  state x = 0, firings = 0
  let chosen = {choice}
  derivative
    x' = 1
  update
{rules}
end
experiment Each on Guards
  sweep which in {numbers}, rule in [1, 2, 3, 4]
  run to {end}
  measure answer = firings
end
"""


def random_guard(generator, depth):
    if depth == 0:
        slope, shift = generator.uniform(-1.5, 1.5), generator.uniform(-2, 2)
        return generator.choice(["({}*x + {})", "(1.9*sin({}*x + {}))"]).format(slope, shift)
    return generator.choice(SHAPES).format(random_guard(generator, depth - 1),
                                           random_guard(generator, generator.randrange(depth)))


def model_of(guards):
    choice = " else ".join(f"if which == {number} then {guard}" for number, guard in enumerate(guards, 1))
    rules = [f"    when {text.replace('guard', f'(if rule == {number} then chosen else -9)')} then\n"
             "      firings := firings + 1\n    end" for number, (text, _) in enumerate(RULES.values(), 1)]
    return MODEL.format(choice=f"{choice} else 0", rules="\n".join(rules), end=END, level=LEVEL,
                        numbers=list(range(1, len(guards) + 1)))


def sampled_firings(guard):
    value = eval(f"lambda x: {guard}", FUNCTIONS)
    sides = [value(END * sample / SAMPLES) > LEVEL for sample in range(SAMPLES + 1)]
    changes = [after - before for before, after in zip(sides, sides[1:]) if after != before]
    # A condition that holds at the start counts as becoming true.
    return [sum(change in directions for change in changes) + (name == "exceeds" and sides[0])
            for name, (_, directions) in RULES.items()]


class JumpingGuards(unittest.TestCase):
    def test_alone_and_in_lanes(self):
        generator = random.Random(SEED)
        guards = [random_guard(generator, generator.randint(1, 3)) for _ in range(GUARDS)]
        expected = [sampled_firings(guard) for guard in guards]
        self.assertGreater(sum(map(sum, expected)), 4 * GUARDS)
        for lanes in "01":
            done = run_model(model_of(guards), "--stats", environment={"GEST_LANES": lanes})
            self.assertEqual("to a vector" in done.stderr, lanes == "1", done.stderr)
            rows = read_rows(done.stdout)
            for index, guard in enumerate(guards):
                with self.subTest(guard=guard, lanes=lanes):
                    found = [int(row["answer"]) for row in rows[4 * index:4 * index + 4]]
                    self.assertEqual(found, expected[index])
