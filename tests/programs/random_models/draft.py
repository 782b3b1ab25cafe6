"""A model in the making, with the parts that all families share: parameters, tables, functions and lets."""

from dataclasses import dataclass
from typing import Callable

from .terms import KINDS, Dice, Scope, Term, fill, python_names


@dataclass
class Specimen:
    """`measures` have `@` where a component's path goes. `oracle` gives their values, given `knob`'s; or a
    `twin` has the same ones. One without an oracle is tried by all methods."""
    source: str
    name: str
    knob: str
    run: str
    measures: list[str]
    tolerance: float
    oracle: Callable[[float], list] | None = None
    twin: "Specimen | None" = None
    tries_methods: bool = False

    def needs_methods(self) -> bool:
        return self.tries_methods or self.oracle is None


class Draft:
    def __init__(self, dice: Dice, name: str):
        self.dice = dice
        self.name = name
        self.items: list[str] = []
        self.python: list[str] = []
        self.knob = dice.name()
        self.items.append(f"parameter {self.knob.gest} = 0.5")
        self.constants = Scope(dice, dice.randint(1, 4)).plus("real", self.knob)
        for kind in dice.sample(KINDS + ["array"], 2):
            parameter = self.declare("parameter", kind, self.constants.stored(kind, 1))
            self.constants = self.constants.plus(kind, parameter)
        self.add_table()
        self.add_function()

    def add(self, form: str, **parts):
        both = fill(form, **parts)
        self.items.append(both.gest)
        self.python.append(both.python)

    def typed(self, name: Term, kind: str) -> str:
        return f"{name.gest}[{self.constants.size}]" if kind == "array" else f"{name.gest}: {kind}"

    def declare(self, word: str, kind: str, value: Term) -> Term:
        name = self.dice.name()
        self.add("{word} {typed} = {value} | {name} = {value}", word=word, typed=self.typed(name, kind),
                 name=name, value=fill("{x} | list({x})", x=value) if kind == "array" else value)
        return name

    def add_table(self):
        name = self.dice.name(is_called=True)
        places = sorted(self.dice.number() for _ in range(self.dice.randint(2, 5)))
        knots = ", ".join(f"({place}, {self.dice.number()})" for place in places)
        self.add("table {name} = [{knots}] {word}"
                 " | {name} = lambda place: look_up([{knots}], '{word}', place)",
                 name=name, knots=knots, word=self.dice.choice(["", "stepwise"]))
        self.constants = self.constants.plus("table", name)

    def add_function(self):
        name, real, integer = self.dice.name(is_called=True), self.dice.name(), self.dice.name()
        scope = self.constants.plus("real", real).plus("integer", integer)
        self.add("function {name}({a}, {m}: integer) = {x} | {name} = lambda {a}, {m}: {x}",
                 name=name, a=real, m=integer, x=scope.term())
        self.constants = self.constants.plus("function", name)

    def add_let(self, scope: Scope, heading="let", depth=2, kind=None) -> Scope:
        """Adds a let or an output, and returns the scope with it."""
        kind = kind or self.dice.choice(KINDS + ["real", "real", "array"])
        name = self.dice.name()
        if kind == "array" and self.dice.chance(0.5):
            self.add_recurrence(scope, name)
        else:
            self.add("{heading} {typed} = {x} | {name} = lambda: {x}", heading=heading, name=name,
                     typed=name.gest if kind == "array" else self.typed(name, kind),
                     x=scope.stored(kind, depth))
        return scope.plus(kind, fill("{name} | {name}()", name=name))

    def add_recurrence(self, scope: Scope, name: Term):
        """An array each of whose elements reads the one before."""
        index = self.dice.name()
        last = fill("{u}[{i} - 1] | {u}_at({i} - 1)", u=name, i=index)
        self.add("output\nfor {i} in 2..{n} do {u}[{i}] = {x} end\n{u}[1] = {first}"
                 " | {u}_at = lambda {i}: {x} if {i} > 1 else {first}\n"
                 "{u} = lambda: [{u}_at(element + 1) for element in range({n})]",
                 u=name, i=index, n=scope.size, first=scope.term(),
                 x=fill("({a} + {b})/2", a=last, b=scope.within_loop(index).plus("real", last).term()))

    def has_submodels(self) -> bool:
        return any("submodel " in item for item in self.items)

    def source(self, kind="") -> str:
        """The items come in any order."""
        items = self.dice.sample(self.items, len(self.items))
        word = "multimodel" if self.has_submodels() else "model"
        return "\n".join([f"{kind} {word} {self.name}".strip(), *items, "end\n"])

    def start(self, knob: float, **names) -> dict:
        """The Python side's variables at the start of a run."""
        variables = python_names() | {self.knob.python: knob, "time": 0} | names
        exec("\n".join(self.python), variables)
        return variables


def readings(scope: Scope, before: Scope) -> list[Term]:
    """All that `scope` has and `before` has not, as single values with `@` before them."""
    found = []
    for kind in KINDS + ["array"]:
        for term in scope.values.get(kind, ())[len(before.values.get(kind, ())):]:
            if kind == "array":
                found += [fill("@{u}[{i}] | {u}[{i} - 1]", u=term, i=index + 1)
                          for index in range(scope.size)]
            else:
                found.append(fill("@{x} | {x}", x=term))
    return found
