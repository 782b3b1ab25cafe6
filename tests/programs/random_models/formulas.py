"""Deep expressions of a parameter and the time: their values, and the areas under them."""

from .draft import Draft, Specimen, readings
from .terms import Dice, fill

END = 2
INTERVALS = 2000


def formulas(dice: Dice, name: str) -> Specimen:
    draft = Draft(dice, name)
    before = scope = draft.constants.plus("real", fill("(time - 1)"))
    for _ in range(8):
        scope = draft.add_let(scope, dice.choice(["let", "output\n"]), depth=3)
    results = readings(scope, before)

    def oracle(knob):
        variables = draft.start(knob, time=END)
        return [eval(result.python, variables) for result in results]

    return Specimen(draft.source("memoryless"), name, draft.knob.gest, f"run to {END}",
                    [result.gest for result in results], 1e-10, oracle)


def areas(dice: Dice, name: str) -> Specimen:
    """Each jump costs the oracle's midpoint rule at most one interval's width."""
    draft = Draft(dice, name)
    scope = draft.constants.plus("real", fill("(time - 1)"), fill("sin(3*time)"))
    scope = draft.add_let(draft.add_let(scope, kind="array", depth=1))
    heights = [scope.term("real", 3) for _ in range(3)]
    for number, height in enumerate(heights):
        draft.items.append(f"state area{number} = 0\nderivative\narea{number}' = {height.gest}")
    draft.items.append(f"let height = {heights[0].gest}")

    def oracle(knob):
        variables, width = draft.start(knob), END / INTERVALS
        heights_now = eval(f"lambda: [{', '.join(height.python for height in heights)}]", variables)
        samples = []
        for interval in range(INTERVALS):
            variables["time"] = (interval + 0.5) * width
            samples.append(heights_now())
        sums = [sum(column) * width for column in zip(*samples)]
        return sums + sums[:1]

    return Specimen(draft.source("continuous"), name, draft.knob.gest, f"run to {END}",
                    ["@area0", "@area1", "@area2", "@area0" if dice.suits_lanes else "integral(@height)"],
                    10 * END / INTERVALS, oracle)
