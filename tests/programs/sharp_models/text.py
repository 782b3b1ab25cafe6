"""Writes a specimen in Gest."""

import re
from collections.abc import Iterable

from .problem import Answer, Numbers
from .specimen import DEFAULT_TOLERANCE, Specimen

NAME = re.compile(r"\b[a-z_]\w*")


def indented(lines: list[str]) -> list[str]:
    return ["  " + line for line in lines]


def columns(specimen: Specimen, index: int, answer: Answer) -> dict[str, str]:
    """The measures of one answer. Of many copies, the least and the greatest stand for all."""
    state, last = answer.state, specimen.copies
    every, one = {"scalars": (state, state), "an array": (state, f"{state}[{last}]"),
                  "components": (f"part.{state}", f"part[{last}].{state}")}[specimen.arrangement]
    if answer.statistic:
        return {f"m{index}": f"{answer.statistic}({one})"}
    if specimen.copies == 1:
        return {f"m{index}": one}
    return {f"least{index}": f"min({every})", f"most{index}": f"max({every})"}


class Writer:
    def __init__(self, specimen: Specimen):
        self.specimen = specimen
        self.problem = specimen.problem
        self.is_array = specimen.arrangement == "an array"
        self.parameters: Numbers = {} if specimen.is_literal else specimen.numbers
        self.parameters |= {"factor": 1} if specimen.is_swept else {}

    def element(self, state: str) -> str:
        return f"{state}[i]" if self.is_array else state

    def meaning(self, name: str) -> str:
        if name == "t":
            return self.expression("((time - origin)/time_unit)")
        if name in self.problem.states:
            return self.expression(f"(@/{name}_unit)").replace("@", self.element(name))
        text = name
        if self.specimen.is_literal and name in self.specimen.numbers:
            text = repr(self.specimen.numbers[name])
            text = f"({text})" if text.startswith("-") else text
        return f"(factor*{text})" if self.specimen.is_swept and name == self.problem.knob else text

    def expression(self, text: str) -> str:
        """Gives the problem's names their units."""
        return NAME.sub(lambda name: self.meaning(name[0]), text)

    def for_each_copy(self, lines: list[str]) -> list[str]:
        return [f"for i in 1..{self.specimen.copies} do", *indented(lines), "end"] if self.is_array else lines

    def declarations(self, names: Iterable[str]) -> list[str]:
        return [f"parameter {name} = {self.parameters[name]!r}" for name in names]

    def body(self) -> list[str]:
        problem, write = self.problem, self.expression
        size = f"[{self.specimen.copies}]" if self.is_array else ""
        states = [f"state {name}{size} = " + write(f"{name}_unit*({state.initial})")
                  for name, state in problem.states.items()]
        equations = [f"let {name} = {write(text)}" for name, text in problem.lets.items()]
        equations += [f"{self.element(name)}' = " + write(f"{name}_unit/time_unit*({state.rate})")
                      for name, state in problem.states.items()]
        rules = [f"at {write(f'origin + ({time})*time_unit')} then {self.element(state)} := "
                 f"{self.element(state)} + {write(f'{state}_unit*{amount}')} end"
                 for time, state, amount in problem.jumps]
        body = [*states, "derivative", *indented(self.for_each_copy(equations))]
        return body + (["update", *indented(self.for_each_copy(rules))] if rules else [])

    def model(self, parameters: Iterable[str]) -> list[str]:
        return ["continuous model Sharp", *indented(self.declarations(parameters) + self.body()), "end"]

    def bank(self) -> list[str]:
        used = NAME.findall("\n".join(self.body()))
        passed = [name for name in self.parameters if name in used]
        arguments = ", ".join(f"{name} = {name}" for name in passed)
        parts = f"component part[{self.specimen.copies}] = Sharp" + (f"({arguments})" if arguments else "")
        return [*self.model(passed),
                "coupled model Bank", *indented([*self.declarations(self.parameters), parts]), "end"]

    def experiment(self, model: str) -> list[str]:
        specimen = self.specimen
        end = "far until time >= finish" if "far" in specimen.frame else "finish"
        body = [self.expression(f"run from origin to {end}"), f"method {specimen.method}"]
        body += [f"tolerance {specimen.tolerance}"] if specimen.tolerance != DEFAULT_TOLERANCE else []
        body += [f"sweep factor in {specimen.factors}"] if specimen.is_swept else []
        for index, answer in enumerate(specimen.answers()):
            body += [f"measure {name} = {text}" for name, text in columns(specimen, index, answer).items()]
        return [f"experiment Trial on {model}", *indented(body), "end"]


def source(specimen: Specimen) -> str:
    writer = Writer(specimen)
    lines = (writer.bank() + writer.experiment("Bank") if specimen.arrangement == "components"
             else writer.model(writer.parameters) + writer.experiment("Sharp"))
    return "\n".join([f"# {specimen.problem.title}", *lines, ""])
