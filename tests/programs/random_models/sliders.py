"""States in a ring, each pushed towards a surface by a switch that is at times strong enough to hold it.

The answers are those of Euler's method, with the switches taken as they come. It chatters across a surface,
and tends to Filippov's solution in proportion to its step.
"""

import math
from functools import cache

from .draft import Specimen
from .terms import Dice

END = 3
STEP = 1e-4

# Each is written for Gest, and gives its value for a gap in Python.
SWITCHES = {
    "sign({gap})": lambda gap: math.copysign(1, gap),
    "(if {gap} > 0 then 1 else -1)": lambda gap: math.copysign(1, gap),
    "(if {gap} >= 0 then 2 else 0)": lambda gap: 2*(gap >= 0),
    "(if {gap} > 0 then 1 else if {gap} < 0 then -0.5 else 0)": lambda gap: 1 if gap > 0 else -0.5,
    "(2*floor({gap}) + 1)": lambda gap: 2*math.floor(gap) + 1,
    "sign({gap})*(1 + abs({gap}))": lambda gap: math.copysign(1, gap) + gap,
}
# These read the same in both languages. `own` is the state, and `other` its neighbour.
GAPS = ["own", "own - 0.21", "own - sin(time)/3", "own - other/3", "own + own*own*own - other*other/4"]


class Element:
    def __init__(self, dice: Dice):
        self.switch = dice.choice(list(SWITCHES))
        self.gap = dice.choice(GAPS)
        self.start = dice.choice([0, dice.number(-1, 1)])
        self.strength = dice.number(0.5, 1.5)
        self.drive = f"{dice.number(0.5, 2)}*sin({dice.number(1, 4)}*time + 3*knob) + other/2 - own"

    def lines(self, index: int, count: int) -> str:
        def named(text: str) -> str:
            return text.replace("own", f"x{index}").replace("other", f"x{(index + 1) % count}")

        push = self.switch.format(gap=f"({named(self.gap)})")
        return (f"state x{index} = {self.start}\nlet push{index} = {self.strength}*{push}\n"
                f"derivative\nx{index}' = {named(self.drive)} - push{index}\n")

    def function(self, formula: str):
        return eval(f"lambda own, other, time, knob: {formula}", {"sin": math.sin})


def chatter(elements: list[Element], knob: float) -> list[float]:
    """The states at the end, and then the integral of each push."""
    parts = [(element.function(element.drive), element.function(element.gap), SWITCHES[element.switch],
              element.strength) for element in elements]
    states = [element.start for element in elements]
    totals = [0.0]*len(elements)
    for step in range(round(END/STEP)):
        before = states[:]
        for index, (drive, gap, switch, strength) in enumerate(parts):
            point = before[index], before[(index + 1) % len(before)], step*STEP, knob
            push = strength*switch(gap(*point))
            states[index] += STEP*(drive(*point) - push)
            totals[index] += STEP*push
    return states + totals


def sliders(dice: Dice, name: str) -> Specimen:
    elements = [Element(dice) for _ in range(dice.randint(1, 3))]
    lines = "".join(element.lines(index, len(elements)) for index, element in enumerate(elements))
    measures = [form.format(index) for form in ("@x{}", "integral(@push{})")
                for index in range(len(elements))]
    source = f"continuous model {name}\nparameter knob = 0\n{lines}end\n"
    return Specimen(source, name, "knob", f"run to {END}", measures, 20*STEP,
                    cache(lambda knob: chatter(elements, knob)), tries_methods=True)
