"""Random bodies of rules, events and processes, in Gest and in Python."""

import textwrap

from .terms import KINDS, Scope, Term, fill

Targets = list[tuple[str, Term]]


def join(lines: list[Term]) -> Term:
    return Term("\n".join(line.gest for line in lines), "\n".join(line.python for line in lines))


def block(scope: Scope, targets: Targets, depth: int) -> Term:
    inner = body(scope, targets, depth - 1)
    return Term(textwrap.indent(inner.gest, "  "), textwrap.indent(inner.python, "  "))


def assignment(scope: Scope, targets: Targets) -> Term:
    kind, target = scope.dice.choice(targets)
    if kind != "array":
        return fill("{target} := {x} | {target} = {x}", target=target, x=scope.stored(kind))
    if scope.dice.chance(0.5):
        return fill("{u} := {x} | {u} = list({x})", u=target, x=scope.array())
    return fill("{u}[1 + mod({m}, {n})] := {x} | {u}[{m} % {n}] = {x}", u=target, m=scope.term("integer", 1),
                n=scope.size, x=scope.term())


def statement(scope: Scope, targets: Targets, depth: int) -> Term:
    if depth == 0 or scope.dice.chance(0.5):
        return assignment(scope, targets)
    if scope.dice.chance(0.5):
        return fill("if {p} then\n{a}\nelseif {q} then\n{b}\nelse\n{c}\nend"
                    " | if {p}:\n{a}\nelif {q}:\n{b}\nelse:\n{c}",
                    p=scope.term("boolean"), q=scope.term("boolean", 1),
                    **{hole: block(scope, targets, depth) for hole in "abc"})
    index = scope.dice.name()
    return fill(scope.dice.choice([
        "for {i} in 1..mod({m}, 3) do\n{a}\nend | for {i} in range(1, {m} % 3 + 1):\n{a}",
        "let {i}: integer = mod({m}, 3)\nwhile {i} > 0 do\n{a}\n  {i} := {i} - 1\nend"
        " | {i} = {m} % 3\nwhile {i} > 0:\n{a}\n  {i} -= 1"]),
        i=index, m=scope.term("integer", 1), a=block(scope.plus("integer", index), targets, depth))


def body(scope: Scope, targets: Targets, depth=1) -> Term:
    """Statements that read `scope` and assign only `targets` and their own locals."""
    lines = []
    if scope.dice.chance(0.3):
        kind, local = scope.dice.choice(KINDS), scope.dice.name()
        lines.append(fill("let {name}: {kind} = {x} | {name} = {x}", name=local, kind=kind,
                          x=scope.stored(kind, 1)))
        scope, targets = scope.plus(kind, local), targets + [(kind, local)]
    return join(lines + [statement(scope, targets, depth) for _ in range(scope.dice.randint(1, 1 + depth))])
