"""Elastic impacts, far shorter than the flights between them. Bodies close at a speed of 1."""

from math import gamma, pi, sqrt

from .problem import Answer, Draw, Numbers, Problem, State

LAWS = {
    1.5: ["if {0} > 0 then {0}^1.5 else 0", "max(0, {0})^1.5", "if {0} <= 0 then 0 else {0}*sqrt({0})",
          "sqrt(max({0}, 0)^3)", "(({0} + abs({0}))/2)^1.5"],
    1.0: ["if {0} > 0 then {0} else 0", "max(0, {0})", "({0} + abs({0}))/2", "-min(0, -{0})"],
}
NAMES = {1.5: "Hertz contact", 1.0: "linear penalty"}


class Contact:
    """A force of stiffness*overlap^power, which stops a unit mass within `depth`."""

    def __init__(self, draw: Draw):
        self.power = draw.form.choice(list(LAWS))
        self.name = NAMES[self.power]
        self.law = draw.form.choice(LAWS[self.power])
        self.depth = draw.size.spread(1e-5, 1e-2)
        order = self.power + 1
        self.stiffness = order / 2 / self.depth**order
        # From the conservation of energy; the integral is a beta function.
        self.duration = 2 * self.depth * sqrt(pi) * gamma(1 + 1 / order) / gamma(0.5 + 1 / order)

    def force(self, overlap: str) -> str:
        return f"stiffness*({self.law.format(overlap)})"


def wall(draw: Draw, contact: Contact) -> Problem:
    def solve(numbers: Numbers) -> list[Answer]:
        return [Answer("x", numbers["gap"] + contact.duration - 2, 2), Answer("v", -1, 1)]

    return Problem(f"{contact.name} with a wall",
                   {"gap": draw.size.spread(0.3, 1), "stiffness": contact.stiffness}, "gap",
                   {"force": contact.force("x")}, {"x": State("-gap", "v"), "v": State("1", "-force")},
                   2, contact.depth, solve)


def collision(draw: Draw, contact: Contact) -> Problem:
    """The second body is at rest, and has the given share of the mass. The reduced mass is 1."""
    def solve(numbers: Numbers) -> list[Answer]:
        gap, share = numbers["gap"], numbers["share"]
        centre, apart = (1 - share) * (2 - gap), 2 - gap - contact.duration
        return [Answer("x", centre - share * apart, 2), Answer("v", 1 - 2 * share, 1),
                Answer("y", centre + (1 - share) * apart, 2), Answer("w", 2 * (1 - share), 2)]

    numbers = {"gap": draw.size.spread(0.3, 1), "share": draw.size.choice([0.1, 0.5, 0.8]),
               "stiffness": contact.stiffness}
    states = {"x": State("-gap", "v"), "v": State("1", "-share*force"),
              "y": State("0", "w"), "w": State("0", "(1 - share)*force")}
    return Problem(f"{contact.name} of two bodies", numbers, "gap",
                   {"overlap": "x - y", "force": contact.force("overlap")}, states, 2, contact.depth, solve)


def rattle(draw: Draw, contact: Contact) -> Problem:
    """Between walls at 0 and -1. The errors of the impacts add up, and those in speed grow with time."""
    impacts = draw.size.randint(2, 4)
    side = (-1)**impacts

    def solve(numbers: Numbers) -> list[Answer]:
        return [Answer("x", -0.5 + side * (0.5 - numbers["gap"]), impacts**2), Answer("v", side, impacts)]

    lets = {"behind": "-1 - x", "force": f"{contact.force('behind')} - {contact.force('x')}"}
    return Problem(f"{contact.name} between two walls",
                   {"gap": draw.size.spread(0.3, 0.7), "stiffness": contact.stiffness}, "gap", lets,
                   {"x": State("-gap", "v"), "v": State("1", "force")},
                   impacts * (1 + contact.duration), contact.depth, solve)


def contact(draw: Draw) -> Problem:
    return draw.form.choice([wall, collision, rattle])(draw, Contact(draw))
