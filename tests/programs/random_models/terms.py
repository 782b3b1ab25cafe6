"""Random typed expressions, each written twice: in Gest and in Python.

A real term lies between -1 and 1 if its parts do, so any term may stand anywhere without leaving a
function's domain. Every jump lies at a random offset, so that rounding does not decide on which side of it
a value falls.
"""

import math
import random
from dataclasses import dataclass, field, replace

AWKWARD_NAMES = """
    int double char long short void auto static const struct union enum return goto break continue switch
    default register signed sizeof typedef volatile inline restrict bool float do while asm typeof main
    errno NULL NAN EOF INFINITY M_PI I y0 y1 j0 j1 jn gamma lgamma pow fabs fmin fmax fmod isnan signbit
    index linux unix stdin free run data state states rate rates step limit on next input output event
    process hold take start model count mean sum exp sin log t x dx self lane lanes mask result value values
    guard guards frozen context frame size_t int64_t gest_run GestRun _x __x _Bool x_ x_1 x1 θ Größe é été
    x₁ Δt λ 速度 u03b8 i j k n e
""".split()
CALLED_NAMES = {"take", "count", "mean", "sum", "exp", "sin", "log"}

# These read the same in both languages, but for `^`. {a} and {b} are reals, and {c} is a random number.
SMOOTH = """
    ({a} + {b})/2; ({a} - {b})/2; {a}*{b}; {a}/(2 + {b}); -{a}; -{a}^2; {a}^3; (2 + {a})^-1
    (2 + {a})^{b}/3; 2^{a}/2; (2 + {a})^0.5/2; {a}*1 + 0*{b}; {a} - {a}; {a}*{a}; 0 - -{a}; {a}^1/1
    ({a} - ({b} - {c}))/3; {a}/(2/(2 + {b}))/2; 1/(2 + {a})/(2 + {b}); sqrt(2 + {a})/2; cbrt({a} - 2)/2
    exp({a})/3; expm1({a})/2; log(2 + {a})/2; log1p({a}/2); log2(2 + {a})/2; log10(2 + {a})
    hypot({a}, 2 + {b})/4; sin(3*{a} + {c}); cos(pi*{a}); tan({a})/2; asin({a}/2); acos({a}/2)/3; atan({a})
    atan2({a}, 2 + {b}); sinh({a})/2; cosh({a})/2; tanh(2*{a}); asinh({a}); acosh(3 + {a})/3; atanh({a}/2)
    erf({a}); erfc({a})/2
""".strip().replace("\n    ", "; ").split("; ")
ROUGH = """
    abs({a}); abs({a} + {c})/2; sign({a} + {c}); floor(2*{a} + {c})/3; ceil({a} + {c})/2
    round(2*{a} + {c})/3; mod({a} + {c}, 0.7); mod({a} + {c}, -0.9); mod({a} + {c}, 2 + {b})/3
    min({a}, {b}); max({a}, {b}, {c}); max({a}, {c}); {a}*abs({a})
""".strip().replace("\n    ", "; ").split("; ")

# {m} and {n} are integers, {p} and {q} booleans, {e} and {f} values of the enumeration.
CHOICE = "if {p} then {x} else {y} | {x} if {p} else {y}"
CASE = ("case {e}, {p}\n{first}, true => {x}\n{first}, false => {y}\n{second}, _ => {y}\nelse => {x}\nend"
        " | {y} if {e} == {second} or {e} == {first} and not {p} else {x}")
FORMS = {
    "real": SMOOTH + 2 * ROUGH + 6 * [CHOICE] + 2 * [CASE, "sin({m})", "mod({m}, 4)/3", "{m}/(1 + abs({m}))"],
    "integer": ["{m} + {n}", "{m} - {n}", "mod({m}*{n}, 11)", "-{m}", "abs({m})", "min({m}, {n})",
                "max({m}, {n}, 1)", "mod({m}, -3)", "mod({m}, 4)^2", "floor({m}/2)", "round({m}/2)",
                "ceil({m}/4)", "sign({m})", "floor(2*{a} + {c})", "round({a} + {c})", CHOICE, CASE],
    "boolean": ["{a} < {b} + {c}", "{a} > {c}", "{a} <= {c}", "{a} + {c} >= {b}", "{m} == {n}", "{m} != {n}",
                "{m} < {n}", "{m} >= {n}", "{p} and {q}", "{p} or not {q}", "not {p}", "{p} == {q}",
                "{e} == {f}", "{e} != {f}", "{p} or {q} and {a} > {c}", CHOICE],
    "Colour": [CHOICE, CASE],
}
LANE_FORMS = FORMS | {
    "real": [form for form in FORMS["real"] if "{m}" not in form] + ["sin({m})"],
    "integer": ["{m} + {n}", "{m} - {n}", "-{m}", CHOICE, CASE],
}
KINDS = list(FORMS)
HOLES = {"a": "real", "b": "real", "m": "integer", "n": "integer", "p": "boolean", "q": "boolean",
         "e": "Colour", "f": "Colour"}
COLOURS = ["red", "signed_char", "grün"]
PRELUDE = f"type Colour = {{{', '.join(COLOURS)}}}\n"


def look_up(knots, is_stepwise, place):
    for (left, low), (right, high) in zip(knots, knots[1:]):
        if place < right:
            share = 0 if is_stepwise else max(place - left, 0) / (right - left)
            return low + share * (high - low)
    return knots[-1][1]


def python_names() -> dict:
    """What the Python side of a term may use."""
    return vars(math) | {
        "mod": lambda a, b: a % b, "sign": lambda a: (a > 0) - (a < 0), "look_up": look_up,
        "round": lambda a: int(math.copysign(math.floor(abs(a) + 0.5), a)), "product": math.prod,
        "mean": lambda terms: (lambda values: sum(values) / len(values))(list(terms)), "pow": pow,
    }


@dataclass(frozen=True)
class Term:
    gest: str
    python: str


def fill(form: str, **parts) -> Term:
    """A form is `GEST | PYTHON`, or one text for both. Its parts are terms or plain values."""
    gest, _, python = form.partition(" | ")
    python = python or gest.replace("^", "**")
    return Term(gest.format(**{hole: getattr(part, "gest", part) for hole, part in parts.items()}),
                python.format(**{hole: getattr(part, "python", part) for hole, part in parts.items()}))


def bracket(term: Term) -> Term:
    return fill("({term})", term=term)


class Dice(random.Random):
    """With `suits_lanes` a model does without what would keep its runs out of vector lanes."""

    def __init__(self, seed, suits_lanes=False):
        super().__init__(seed)
        self.suits_lanes = suits_lanes
        self.unused_names = self.sample(AWKWARD_NAMES, len(AWKWARD_NAMES))
        self.name_count = 0

    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def number(self, low=-0.9, high=0.9) -> float:
        return round(self.uniform(low, high), 6)

    def name(self, is_called=False) -> Term:
        """A new name. One that is called must not hide a built-in function."""
        self.name_count += 1
        name = self.unused_names.pop() if self.unused_names else f"name{self.name_count}"
        return self.name(True) if is_called and name in CALLED_NAMES else Term(name, f"v{self.name_count}")


@dataclass(frozen=True)
class Scope:
    """What an expression may read. All arrays are real and of one size."""
    dice: Dice
    size: int
    values: dict = field(default_factory=dict)

    def plus(self, kind: str, *terms: Term) -> "Scope":
        """Besides the types, the kinds are `array`, `table` and `function`."""
        return replace(self, values=self.values | {kind: self.values.get(kind, ()) + terms})

    def pick(self, kind: str) -> Term:
        """Prefers the latest, which makes long chains of dependence."""
        terms = self.values[kind]
        return self.dice.choice(terms + terms[-2:])

    def literal(self, kind: str) -> Term:
        if kind == "boolean":
            return fill(self.dice.choice(["true | True", "false | False"]))
        if kind == "Colour":
            return fill("{name} | '{name}'", name=self.dice.choice(COLOURS))
        return fill("({value})", value=self.dice.number() if kind == "real" else self.dice.randint(-3, 4))

    def term(self, kind="real", depth=2) -> Term:
        if depth <= 0 or self.dice.chance(0.1):
            return self.pick(kind) if kind in self.values and self.dice.chance(0.85) else self.literal(kind)
        if "array" in self.values and kind != "Colour" and self.dice.chance(0.25):
            return bracket(self.of_arrays(kind, depth))
        if kind == "real" and "table" in self.values and not self.dice.suits_lanes and self.dice.chance(0.1):
            return fill("{table}({a})", table=self.pick("table"), a=self.term(kind, depth - 1))
        if kind == "real" and "function" in self.values and self.dice.chance(0.1):
            return self.form("{function}({a}, {m})", kind, depth, function=self.pick("function"))
        forms = LANE_FORMS if self.dice.suits_lanes else FORMS
        return self.form(self.dice.choice(forms[kind]), kind, depth)

    def form(self, form: str, kind="real", depth=2, **given) -> Term:
        parts = {hole: self.term(part_kind, depth - 1)
                 for hole, part_kind in (HOLES | {"x": kind, "y": kind}).items()
                 if f"{{{hole}}}" in form and hole not in given}
        first, second = (Term(name, repr(name)) for name in self.dice.sample(COLOURS, 2))
        return bracket(fill(form, c=f"({self.dice.number()})", first=first, second=second, **parts, **given))

    def within_loop(self, index: Term) -> "Scope":
        """The scope of a turn of `for index in 1..size`."""
        elements = [fill(self.dice.choice([
            "{u}[{i}] | {u}[{i} - 1]", "{u}[{n} + 1 - {i}] | {u}[{n} - {i}]",
            "(if {i} > 1 then {u}[{i} - 1] else 0) | ({u}[{i} - 2] if {i} > 1 else 0)",
            "{u}[1 + mod({i}, {n})] | {u}[{i} % {n}]"]), u=array, i=index, n=self.size)
            for array in self.values.get("array", ())]
        return self.plus("integer", index).plus("real", fill("({i}/{n})", i=index, n=self.size), *elements)

    def of_arrays(self, kind: str, depth: int) -> Term:
        if kind == "real" and not self.dice.suits_lanes and self.dice.chance(0.3):
            return self.form("{u}[1 + mod({m}, {size})] | {u}[{m} % {size}]", kind, depth,
                             u=self.pick("array"), size=self.size)
        if kind == "real" and self.dice.chance(0.4):
            return fill(self.dice.choice(["mean({u})", "min({u})", "max({u})", "product({u})"]),
                        u=self.array(depth))
        index = self.dice.name()
        inner = self.within_loop(index)
        form, term_kind = self.dice.choice({
            "real": [("sum({some})/{n}", kind), ("product({some})", kind), ("min({all})", kind),
                     ("max({all})", kind), ("mean({all})", kind)],
            "integer": [("sum({some})", kind), ("count({all}) | sum({all})", "boolean"),
                        ("max({all})", kind)],
            "boolean": [("any({some})", kind), ("all({some})", kind)]}[kind])
        terms = fill("{x} for {i} in 1..{n} | {x} for {i} in range(1, {n} + 1)",
                     x=inner.term(term_kind, depth - 1), i=index, n=self.size)
        some = terms
        if self.dice.chance(0.5):
            some = fill("{terms} if {p}", terms=terms, p=inner.term("boolean", 1))
        return fill(form, all=terms, some=some, n=self.size)

    def array(self, depth=2) -> Term:
        if "array" in self.values and self.dice.chance(0.5):
            element = fill("{u} | {u}[element]", u=self.pick("array"))
            if self.dice.chance(0.5):
                other = fill("{u} | {u}[element]", u=self.pick("array"))
            else:
                other = self.term("real", 0)
            form = self.dice.choice([form for form in SMOOTH + ROUGH if "{a}" in form])
            return fill("{x} | [{x} for element in range({n})]", x=self.form(form, a=element, b=other),
                        n=self.size)
        if self.dice.chance(0.3):
            terms = [self.term("real", depth - 1) for _ in range(self.size)]
            return Term(f"[{', '.join(term.gest for term in terms)}]",
                        f"[{', '.join(term.python for term in terms)}]")
        index = self.dice.name()
        return fill("[{x} for {i} in 1..{n}] | [{x} for {i} in range(1, {n} + 1)]",
                    x=self.within_loop(index).term("real", depth - 1), i=index, n=self.size)

    def stored(self, kind: str, depth=2) -> Term:
        """A value for a state, which stays small however often it is fed back."""
        if kind == "array":
            return self.array(depth)
        if kind != "integer":
            return self.term(kind, depth)
        form = "if {m} > 3 or {m} < -3 then 1 else {m} | 1 if abs({m}) > 3 else {m}"
        return bracket(fill(form if self.dice.suits_lanes else "mod({m}, 7) - 3", m=self.term(kind, depth)))
