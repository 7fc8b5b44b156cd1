"""cp_sat.py MODEL SECONDS: solves a shop as the benchmark writes it, with one worker, and prints both bounds."""

import json
import re
import sys
from collections import defaultdict
from itertools import combinations

from ortools.sat.python import cp_model

with open(sys.argv[1], encoding="utf-8") as file:
    text = file.read()
has_buffers = "action enter(" not in text
jobs = defaultdict(lambda: defaultdict(dict))
for job, step, machine, minutes in re.findall(r"minutes\((\w+), (\d+), (\w+)\) = (\d+)", text):
    jobs[job][int(step)][machine] = int(minutes)

horizon = sum(max(options.values()) for steps in jobs.values() for options in steps.values())
moves = sum(len(steps) for steps in jobs.values())

model = cp_model.CpModel()
makespan = model.new_int_var(0, horizon, "")
stays, handovers = defaultdict(list), defaultdict(list)
for steps in jobs.values():
    starts = [model.new_int_var(0, horizon, "") for _ in steps] + [model.new_int_var(0, horizon, "")]
    ranks = [model.new_int_var(0, 2 * moves, "") for _ in starts if not has_buffers]
    model.add(starts[-1] <= makespan)
    for at, (_, options) in enumerate(sorted(steps.items())):
        start, end = starts[at : at + 2]
        chosen = [model.new_bool_var("") for _ in options]
        model.add_exactly_one(chosen)
        model.add(start + sum(minutes * is_on for minutes, is_on in zip(options.values(), chosen)) <= end)
        for (machine, minutes), is_on in zip(options.items(), chosen):
            if has_buffers:
                stays[machine].append(model.new_optional_fixed_size_interval_var(start, minutes, is_on, ""))
            else:
                length = model.new_int_var(minutes, horizon, "")
                stays[machine].append(model.new_optional_interval_var(start, length, end, is_on, ""))
                handovers[machine].append((is_on, start, end, ranks[at], ranks[at + 1]))
                model.add(ranks[at] < ranks[at + 1])
for own in stays.values():
    model.add_no_overlap(own)
# Without buffers, jobs may not swap machines at one instant: the moves need an order, which their ranks give.
for own in handovers.values():
    for one, other in combinations(own, 2):
        is_first = model.new_bool_var("")
        for (is_on, _, end, _, leaves), (is_too, start, _, enters, _), order in (
            (one, other, is_first),
            (other, one, ~is_first),
        ):
            model.add(end <= start).only_enforce_if(is_on, is_too, order)
            model.add(leaves < enters).only_enforce_if(is_on, is_too, order)
model.minimize(makespan)

solver = cp_model.CpSolver()
solver.parameters.num_workers = 1
solver.parameters.max_time_in_seconds = float(sys.argv[2])
has_schedule = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
upper = solver.objective_value if has_schedule else None
print(json.dumps({"lower_bound": solver.best_objective_bound, "worst_case": upper, "seconds": solver.wall_time}))
