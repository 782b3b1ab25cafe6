"""A line before several servers, written in one of three ways. The oracle gives each customer in turn
the server that is free first.
"""

import statistics

from .draft import Draft, Specimen
from .terms import Dice, fill

WAYS = ["""
resource {servers} = {capacity}
process {Serve}({number}: integer)
let {arrived} = time
acquire {servers}
record time - {arrived} in {waits}
hold {service}
end
process {Arrive}
for {number} in 1..{count} do
hold {gap}
start {Serve}({number})
end
end
initial start {Arrive} end
""", """
queue {line} of Job
process {Serve}
loop
let {job} = take({line})
let {number} = {job}.number
record time - {job}.arrived in {waits}
hold {service}
end
end
event {Arrive}({number}: integer)
put Job({number}, time) in {line}
if {number} < {count} then schedule {Arrive}({number} + 1) after {next_gap} end
end
initial
for {servers} in 1..{capacity} do start {Serve} end
schedule {Arrive}(1) after {first_gap}
end
""", """
queue {line} of Job by arrived
state {servers}: integer = {capacity}
event {Serve}
{servers} := {servers} + 1
end
event {Arrive}({number}: integer)
put Job(arrived = time, number = {number}) in {line}
if {number} < {count} then schedule {Arrive}({number} + 1) at time + {next_gap} end
end
initial schedule {Arrive}(1) after {first_gap} end
update
whenever {servers} > 0 and length({line}) > 0 then
let {job} = take({line})
let {number} = {job}.number
record time - {job}.arrived in {waits}
{servers} := {servers} - 1
schedule {Serve} after {service}
end
"""]
COUNT = 20


def queue(dice: Dice, name: str) -> Specimen:
    draft = Draft(dice, name)
    names = {hole: dice.name(is_called=hole.istitle()).gest
             for hole in ("servers", "Serve", "Arrive", "arrived", "waits", "line", "job")}
    number, gap, capacity = dice.name(), dice.name(is_called=True), dice.randint(1, 3)
    scope = draft.constants.plus("real", fill("sin({n})", n=number))
    scope = scope.plus("integer", fill("mod({n}, 5)", n=number))
    draft.add("function {gap}({n}: integer) = 1.1 + {x} | {gap} = lambda {n}: 1.1 + {x}", gap=gap, n=number,
              x=scope.term())
    service = fill("{capacity}*(1.2 + {x})", capacity=capacity, x=scope.term())
    draft.items.append(f"tally {names['waits']}")
    draft.items.append(dice.choice(WAYS).strip().format(
        number=number.gest, capacity=capacity, count=COUNT, service=service.gest,
        gap=f"{gap.gest}({number.gest})", next_gap=f"{gap.gest}({number.gest} + 1)",
        first_gap=f"{gap.gest}(1)", **names))

    def oracle(knob):
        variables, time, free_from, waits = draft.start(knob), 0, [0] * capacity, []
        for variables[number.python] in range(1, COUNT + 1):
            time += variables[gap.python](variables[number.python])
            waits.append(max(min(free_from) - time, 0))
            free_from = sorted(free_from)[1:] + [time + waits[-1] + eval(service.python, variables)]
        return [COUNT, sum(waits), statistics.mean(waits), statistics.stdev(waits), max(waits)]

    measures = [f"{statistic}(@{names['waits']})"
                for statistic in ("count", "sum", "mean", "stddev", "maximum")]
    source = "type Job = (number: integer, arrived: real)\n" + draft.source("event")
    return Specimen(source, name, draft.knob.gest, "run to 200", measures, 1e-9, oracle)
