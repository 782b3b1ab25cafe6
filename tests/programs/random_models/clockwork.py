"""Discrete models: transitions on several clocks, all kinds of rule, delays and nested submodels.

Rules watch only states that transitions move, and assign only others, so each fires at most once an instant.
Clocks tick at whole times, and submodels are switched halfway between. The oracle follows the order within an
instant as lang-spec/updates.md gives it.
"""

import copy
from dataclasses import dataclass

from .draft import Draft, Specimen, readings
from .statements import body
from .terms import KINDS, Dice, Scope, Term, fill

END = 7
Path = tuple[str, ...]
SUBMODELS: list[Path] = [("A",), ("B",), ("B", "C"), ("B", "D")]
# No two of a set are active together.
HOMES_OF_TRANSITIONS: list[list[Path]] = [[()], [("A",), ("B",)], [("A",), ("B", "D")]]
CROSSING, CLOCK, CONDITION = range(3)  # the phases of an instant


@dataclass
class Transition:
    home: Path
    period: int
    state: Term
    value: Term


@dataclass
class Rule:
    """`test` is Python, and may read `was` and `now`: the values of `watched` before and at this instant."""
    home: Path
    phase: int
    label: str
    watched: str
    test: str
    body: str


class Clockwork(Draft):
    def __init__(self, dice: Dice, name: str):
        super().__init__(dice, name)
        self.homes = [()] + (SUBMODELS if dice.chance(0.5) else [])
        self.sections = {home: [] for home in self.homes}
        self.transitions: list[Transition] = []
        self.rules: list[Rule] = []
        self.switches: dict[float, tuple[Term, Path, Path]] = {}
        moved = self.add_states(["real", "real", *dice.choices(KINDS + ["array"], k=2)])
        self.targets = self.add_states(["real", *dice.choices(KINDS + ["array"], k=2)])
        self.watched = self.add_let(self.with_states(self.constants, moved))
        self.scope = self.add_let(self.add_let(self.with_states(self.watched, self.targets)))
        self.results = readings(self.scope, self.constants)
        self.scope = self.scope.plus("real", fill("sin(time)"))
        if not dice.suits_lanes and dice.chance(0.5):
            kind, state = dice.choice([pair for pair in moved + self.targets if pair[0] != "array"])
            self.scope = self.scope.plus(kind, fill("delay({x}, {d}) | past('{x}', time - {d})", x=state,
                                                    d=dice.choice([0.25, 1.25, 2.75])))
        for kind, state in moved:
            for home in dice.choice(HOMES_OF_TRANSITIONS) if self.homes[1:] else [()]:
                self.add_transition(home, kind, state)
        for home in sorted(dice.choices(self.homes, k=dice.randint(1, 4))):
            self.add_rule(home)
        self.add_clock_for_targets()
        for time in (1.5, 2.5, 4.5, 5.5) if self.homes[1:] else ():
            self.add_switch(time)
        self.items.append(self.text_of(()))

    def add_states(self, kinds):
        return [(kind, self.declare("state", kind, self.constants.stored(kind, 1))) for kind in kinds]

    @staticmethod
    def with_states(scope: Scope, states) -> Scope:
        for kind, state in states:
            scope = scope.plus(kind, state)
        return scope

    def add_transition(self, home: Path, kind: str, state: Term):
        transition = Transition(home, self.dice.choice([1, 1, 2, 3]), state, self.scope.stored(kind))
        self.transitions.append(transition)
        self.sections[home].append(f"transition every {transition.period}\n"
                                   f"next {state.gest} = {transition.value.gest}")

    def add_rule(self, home: Path):
        level = self.dice.number(-0.4, 0.4)
        real, condition = self.watched.term("real", 1), self.watched.term("boolean")
        label = f"rule{len(self.rules)}"
        crossings = [
            (f"when {real.gest} rises to {level}", CROSSING, real.python,
             f"was is not None and was < {level} < now"),
            (f"when {real.gest} falls to {level}", CROSSING, real.python,
             f"was is not None and was > {level} > now"),
            (f"when {real.gest} crosses {level}", CROSSING, f"{real.python} > {level}",
             "was is not None and was != now"),
        ]
        others = [
            ("at 0, 2, 7", CLOCK, "0", "time in (0, 2, 7)"),
            ("every 2 from 1", CLOCK, "0", "time % 2 == 1"),
            (f"when {condition.gest}", CONDITION, condition.python, "now and not was"),
            (f"whenever {condition.gest} and turns{label} < 2", CONDITION, condition.python,
             f"now and fired['{label}'] < 2"),
        ]
        forms = others if self.dice.suits_lanes else crossings + others
        trigger, phase, watched, test = self.dice.choice(forms)
        statements = body(self.scope, self.targets)
        self.items.append(f"state turns{label} = 0")
        self.sections[home].append(f"update\n{trigger} as {label} then\nturns{label} := turns{label} + 1\n"
                                   f"{statements.gest}\nend")
        self.rules.append(Rule(home, phase, label, watched, test, statements.python))
        self.results.append(Term(f"count(@{'.'.join(home + (label,))})", f"fired['{label}']"))

    def add_clock_for_targets(self):
        """Every state needs a rule that assigns it."""
        for kind, target in self.targets:
            time, statements = self.dice.randint(1, END) - 0.125, body(self.scope, [(kind, target)], 0)
            statements = fill("{a}\n{x} := {x} | {a}", a=statements, x=target)
            self.sections[()].append(f"update\nat {time} then\n{statements.gest}\nend")
            self.rules.append(Rule((), CLOCK, target.python, "0", f"time == {time}", statements.python))

    def add_switch(self, time: float):
        condition, (first, second) = self.scope.term("boolean", 1), self.dice.sample(SUBMODELS, 2)
        self.switches[time] = condition, first, second
        self.sections[()].append(f"update\nat {time} then if {condition.gest} then "
                                 f"switch to {'.'.join(first)} else switch to {'.'.join(second)} end end")

    def text_of(self, home: Path) -> str:
        inner = [f"submodel {path[-1]}\n{self.text_of(path)}\nend" for path in self.homes[1:]
                 if path[:-1] == home]
        return "\n".join(self.sections[home] + inner)


class Simulation:
    def __init__(self, model: Clockwork, knob: float):
        self.model = model
        self.chosen = {(): "A", ("B",): "C"}
        self.fired = {rule.label: 0 for rule in model.rules}
        self.was = {}
        self.variables = model.start(knob, fired=self.fired, past=self.past)
        self.history = [(-END, dict(self.variables))]
        for eighths in range(8 * END + 1):
            self.take_instant(eighths / 8)

    def past(self, name: str, time: float):
        """Delays are such that a transition never coincides with a delayed jump."""
        return [variables for since, variables in self.history if since <= time][-1][name]

    def value(self, python: str, **names):
        self.variables.update(names)
        return copy.copy(eval(python, self.variables))

    def is_active(self, home: Path) -> bool:
        return all(self.chosen[home[:depth]] == name for depth, name in enumerate(home))

    def take_instant(self, time: float):
        self.variables["time"] = time
        self.variables.update({
            transition.state.python: self.value(transition.value.python)
            for transition in self.model.transitions
            if time > 0 and time % transition.period == 0 and self.is_active(transition.home)})
        if time in self.model.switches:
            condition, first, second = self.model.switches[time]
            target = first if self.value(condition.python) else second
            self.chosen |= {target[:depth]: name for depth, name in enumerate(target)}
        for rule in sorted(self.model.rules, key=lambda rule: rule.phase):
            self.try_rule(rule)
        self.history.append((time, dict(self.variables)))

    def try_rule(self, rule: Rule):
        if not self.is_active(rule.home):
            self.was[rule.label] = None
            return
        now = self.value(rule.watched)
        while self.value(rule.test, was=self.was.get(rule.label), now=now):
            self.fired[rule.label] += 1
            exec(rule.body, self.variables)
            if "fired" not in rule.test:
                break
        self.was[rule.label] = now


def clockwork(dice: Dice, name: str) -> Specimen:
    model = Clockwork(dice, name)

    def oracle(knob):
        simulation = Simulation(model, knob)
        return [simulation.value(result.python) for result in model.results]

    return Specimen(model.source("discrete"), name, model.knob.gest, f"run to {END}",
                    [result.gest for result in model.results], 1e-8, oracle)
