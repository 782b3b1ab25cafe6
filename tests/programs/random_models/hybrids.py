"""Continuous models with rules, submodels, delays, components, events and processes.

A model grows in layers, each of which reads only those before it, and each continuous state decays
towards what drives it. So nothing slides or accumulates, errors die away, and all methods must agree.
"""

from .draft import Draft, Specimen, readings
from .statements import body
from .terms import KINDS, Dice, Scope, Term, fill


class Hybrid(Draft):
    def __init__(self, dice: Dice, name: str, layer_count: int):
        super().__init__(dice, name)
        self.parts = ""
        self.measures: list[str] = []
        self.items.append("input drive = 0.25")
        self.scope = self.constants.plus("real", fill("drive"),
                                         fill("sin({w}*time + 1)", w=dice.number(1, 4)))
        self.add_flow()
        layers = [self.add_flow, self.add_flows, self.add_rule, self.add_rule, self.add_named, self.add_reset,
                  self.add_submodels, self.add_transition, self.add_grid, self.add_spring,
                  self.add_repeated_rule, self.add_tuning]
        layers += [self.add_events, self.add_components] if layer_count > 1 else []
        layers += [] if dice.suits_lanes else [self.add_delay, self.add_delay, self.add_processes]
        for layer in dice.choices(layers, k=layer_count):
            layer()
        last = self.add_flow()
        self.items.append(f"output\nresponse = {last}")
        if not dice.suits_lanes:
            self.measures += [f"{statistic}(@{self.scope.pick('flow').gest})"
                              for statistic in dice.sample(["average", "integral", "maximum", "minimum"], 2)]

    def new_state(self, kind="real") -> Term:
        return self.declare("state", kind, self.constants.stored(kind, 0))

    def publish(self, kind: str, term: Term):
        """Lets later layers read it, and measures it."""
        before, self.scope = self.scope, self.scope.plus(kind, term)
        self.measures += [reading.gest for reading in readings(self.scope, before)]

    def label(self) -> str:
        label = self.dice.name(is_called=True).gest
        self.measures.append(f"count(@{label})")
        return label

    def rate(self, state: str, drive: Term) -> str:
        damping = self.dice.choice(["", "", f" - {state}^3", f" - {state}*abs({state})", f" - tanh({state})"])
        return f"{state}' = {self.dice.number(1, 5)}*({drive.gest} - {state}){damping}"

    def add_flow(self) -> str:
        state = self.new_state()
        self.items.append("derivative\n" + self.rate(state.gest, self.scope.term("real", 3)))
        self.publish("real", state)
        self.scope = self.scope.plus("flow", state)
        return state.gest

    def add_flows(self):
        state, index = self.new_state("array"), self.dice.name()
        if self.dice.chance(0.5):
            self.items.append("derivative\n" + self.rate(state.gest, self.scope.array()))
        else:
            last = fill("(if {i} > 1 then {u}[{i} - 1] else 0.5)", u=state, i=index)
            drive = self.scope.within_loop(index).plus("real", last).term()
            self.items.append(f"derivative\nfor {index.gest} in 1..{self.scope.size} do\n"
                              f"{self.rate(f'{state.gest}[{index.gest}]', drive)}\nend")
        self.publish("array", state)

    def add_grid(self):
        """Two dimensions, and a range that depends on the outer index."""
        u, row, column = self.dice.name(), self.dice.name(), self.dice.name()
        x, i, j, size = u.gest, row.gest, column.gest, self.scope.size
        drive = fill("({a} + sum({x}[{i}, other] for other in 1..{j} - 1)/{n})/2", x=x, i=i, j=j, n=size,
                     a=self.scope.plus("integer", row).within_loop(column).term())
        self.items.append(f"state {x}[2, {size}] = 0.125\nderivative\nfor {i} in 1..2, {j} in 1..{size} do\n"
                          f"{self.rate(f'{x}[{i}, {j}]', drive)}\nend")
        self.publish("array", fill("{u}[2]", u=u))

    def add_spring(self):
        """Two states that feed each other, the second of which may be fast."""
        place, speed = self.new_state(), self.new_state()
        x, v = place.gest, speed.gest
        self.items.append(f"derivative\n{x}' = {v}\n{v}' = {self.dice.choice([3, 30, 300])}*"
                          f"({self.scope.term().gest}/2 - {x} - {v} - max({x} - 0.21, 0))")
        self.publish("real", place)

    def add_repeated_rule(self):
        state, index = self.new_state("array"), self.dice.name()
        inner = self.scope.within_loop(index)
        self.items.append(f"update\nfor {index.gest} in 1..{self.scope.size} do\n"
                          f"{self.trigger(inner)} as {self.label()} then "
                          f"{state.gest}[{index.gest}] := {inner.term().gest} end\nend")
        self.publish("array", state)

    def add_tuning(self):
        """A parameter that a rule changes: what is worked out from it must follow."""
        parameter = self.declare("parameter", "real", self.constants.term("real", 0))
        self.items.append(f"update\n{self.trigger(self.scope)} then "
                          f"{parameter.gest} := {self.scope.term().gest} end")
        self.publish("real", parameter)
        self.publish("real",
                     self.add_let(self.constants.plus("real", parameter), kind="real").values["real"][-1])

    def add_named(self):
        before, self.scope = self.scope, self.add_let(self.scope)
        self.measures += [reading.gest for reading in readings(self.scope, before)]

    def trigger(self, scope: Scope) -> str:
        watched, level = scope.term("real", 1).gest, self.dice.number(-0.4, 0.4)
        return self.dice.choice([
            f"when {watched} rises to {level}", f"when {watched} falls to {level}",
            f"when {watched} crosses {level}",
            f"when {scope.term('boolean').gest}",
            f"at {self.dice.number(0, 1)}, {self.dice.number(1, 3)}",
            f"every {self.dice.number(0.3, 1)}"])

    def assigned(self) -> tuple[str, Term, str]:
        """A new state, and statements that assign it."""
        kind = self.dice.choice(KINDS + ["real", "array"])
        state = self.new_state(kind)
        statements = body(self.scope.plus(kind, state), [(kind, state)]).gest
        return kind, state, f"{statements}\n{state.gest} := {state.gest}"

    def add_rule(self):
        kind, state, statements = self.assigned()
        self.items.append(f"update\n{self.trigger(self.scope)} as {self.label()} then\n{statements}\nend")
        self.publish(kind, state)

    def add_reset(self):
        """A sawtooth, which takes a while to come back to its threshold."""
        state, level = self.dice.name(), self.dice.number(0.5, 0.9)
        x = state.gest
        trigger = self.dice.choice([f"when {x} rises to {level}", f"when {x} > {level}",
                                    f"whenever {x} >= {level}"])
        self.items.append(f"state {x} = 0\nderivative\n{x}' = 2 + {self.scope.term().gest} - {x}/2\n"
                          f"update\n{trigger} as {self.label()} then {x} := {self.dice.number(-0.9, 0)} end")
        self.publish("real", state)

    def add_transition(self):
        kind = self.dice.choice(KINDS + ["real", "array"])
        state = self.new_state(kind)
        self.items.append(f"transition every {self.dice.number(0.3, 1)}\n"
                          f"next {state.gest} = {self.scope.plus(kind, state).stored(kind).gest}")
        self.publish(kind, state)

    def add_submodels(self):
        if self.has_submodels():
            return
        state, watched, level = self.new_state(), self.scope.term("real", 1).gest, self.dice.number(-0.3, 0.3)
        rates = [self.rate(state.gest, self.scope.term()) for _ in range(2)]
        self.items.append(f"""submodel Low
derivative\n{rates[0]}
update\nwhen {watched} > {level + 0.05:.6f} then switch to High(own = {self.scope.term().gest}) end
end
submodel High
state own = 0
derivative\n{self.rate("own", self.scope.term())}
update\nwhen {watched} < {level} then switch to Low end
submodel Moving
derivative\n{rates[1]} + own/8
update\nevery {self.dice.number(0.3, 1)} then switch to Still end
end
submodel Still
update\nat {self.dice.number(1, 2)}, {self.dice.number(2, 3)} then switch to Moving end
end
end""")
        self.publish("real", state)

    def add_delay(self):
        kind, name = self.dice.choice(KINDS + 4 * ["real"]), self.dice.name()
        history = self.dice.choice(["", f", {self.scope.literal(kind).gest}"])
        lag = f"{self.dice.number(0.2, 1)}{self.dice.choice(['', '', ' + sin(2*time)/8'])}"
        delayed = f"delay({self.scope.term(kind, 1).gest}, {lag}{history})"
        delayed = f"round({delayed})" if kind == "integer" else delayed
        self.items.append(f"let {self.typed(name, kind)} = {delayed}")
        self.publish(kind, name)

    def pause(self) -> str:
        return f"{self.dice.number(0.4, 0.6)} + {self.scope.term('real', 1).gest}/4"

    def add_events(self):
        kind, state, statements = self.assigned()
        event, line, tally = self.label(), self.dice.name().gest, self.dice.name().gest
        self.items.append(f"""queue {line} of real
tally {tally}
event {event}(item)
put item in {line}
if length({line}) > 1 then record take({line}) in {tally} end
{statements}
schedule {event}({self.scope.term().gest}) after {self.pause()}
end
update\nat {self.dice.number(0, 0.3)} then schedule {event}(0) end""")
        self.measures.append(f"mean(@{tally})")
        self.publish(kind, state)

    def add_processes(self):
        kind, state, statements = self.assigned()
        process, resource = self.label(), self.dice.name().gest
        self.items.append(f"""resource {resource} = {self.dice.randint(1, 2)}
process {process}(rank)
acquire {resource} priority rank {self.dice.choice(["", "preempt", "within 0.3217 otherwise exit end"])}
hold {self.pause()}
wait until {self.scope.term("boolean", 1).gest} or time > {self.dice.number(1, 3)}
{statements}
end
update\nevery {self.dice.number(0.2, 0.5)} then start {process}(mod(count({process}), 3)) end""")
        self.measures.append(f"average(busy(@{resource}))")
        self.publish(kind, state)

    def add_components(self):
        name, index = self.dice.name(), self.dice.name().gest
        part = Hybrid(Dice(self.dice.random(), self.dice.suits_lanes), f"{self.name}Part{len(self.items)}", 1)
        self.parts += part.source()
        self.items.append(f"component {name.gest}[2] = {part.name}("
                          f"{part.knob.gest} = [0.3, {self.knob.gest}])\n"
                          f"coupling\n{name.gest}[1].drive = {self.scope.term().gest}\n"
                          f"for {index} in 2..2 do "
                          f"{name.gest}[{index}].drive = {name.gest}[{index} - 1].response end")
        self.publish("real", fill("{name}[2].response", name=name))


def hybrid(dice: Dice, name: str) -> Specimen:
    model = Hybrid(dice, name, 4)
    return Specimen(model.parts + model.source(), name, model.knob.gest, "run to 3", model.measures, 2e-5)
