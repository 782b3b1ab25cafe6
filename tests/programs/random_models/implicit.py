"""A hybrid model, and a twin in which some lets are unknowns. Each constraint has the let's value as its one
solution, so the two must agree."""

from dataclasses import replace

from .draft import Specimen
from .hybrids import Hybrid
from .terms import Dice

# {u} is the unknown, {w} another, and {x} the value.
DISGUISES = [
    "{u} = {x}\n{w} = 2*{u}",
    "{u}^3 + {u} = {x}^3 + {x}\n{w} = {u}",
    "exp({u}) = exp({x})\n{w}*(2 + {u}) = 1",
    "{u} + {w} = 3*{x}\n{u} - {w} = -{x}",
    "(2 + sin(time))*{u} + {w} = (3 + sin(time))*{x}\n{u} = {w}",
    "sinh({u}) + {w} = sinh({x}) + {x}\n{w}^3 + {w} = {u}^3 + {u}",
    "{u} + max({u}, 0.1) = {x} + max({x}, 0.1)\n{w} = 0",
]


class Disguised(Hybrid):
    def __init__(self, dice: Dice, name: str):
        self.rewritten: dict[str, str] = {}
        super().__init__(dice, name, 3)

    def add_flow(self) -> str:
        self.add_disguised(self.dice.choice(["real", "real", "array"]))
        return super().add_flow()

    def add_disguised(self, kind: str):
        name, value, other = self.dice.name(), self.dice.name().gest, self.dice.name().gest
        size = f"[{self.scope.size}]" if kind == "array" else ""
        self.items.append(f"let {value}{size} = {self.scope.stored(kind, 2).gest}")
        self.items.append(f"let {name.gest} = {value}")
        constraints = self.dice.choice(DISGUISES).format(u=name.gest, w=other, x=value)
        self.rewritten[self.items[-1]] = (f"unknown {name.gest}{size}, {other}{size}\n"
                                          f"constraint\n{constraints}")
        self.publish(kind, name)


def implicit(dice: Dice, name: str) -> Specimen:
    model = Disguised(dice, name)
    plain = Specimen(model.parts + model.source(), name, model.knob.gest, "run to 3", model.measures, 2e-5)
    model.items = [model.rewritten.get(item, item) for item in model.items]
    return replace(plain, source=model.parts + model.source(), twin=plain)
