"""Solves a program with HiGHS. The arguments are its JSON file and the limit in seconds.

Prints "optimal", the time and the rounded values; or "infeasible" and the time; or
"Timeout"; or SciPy's message.
"""

import faulthandler
import json
import math
import sys
import time

from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csc_matrix

with open(sys.argv[1]) as file:
    program = json.load(file)

cost = [float(v) for v in program["Cost"]]
bounds = Bounds(
    [float(v) for v in program["Min"]],
    [math.inf if v is None else float(v) for v in program["Max"]],
)
sums = [float(e["Sum"]) for e in program["Equations"]]
rows, cols = zip(*((i, j) for i, e in enumerate(program["Equations"]) for j in e["Variables"]))
equations = LinearConstraint(csc_matrix(([1.0] * len(rows), (rows, cols))), sums, sums)

# HiGHS can overrun its own time limit. This watchdog prints "Timeout" and exits.
faulthandler.dump_traceback_later(float(sys.argv[2]), file=sys.stdout, exit=True)
start = time.perf_counter_ns()
result = milp(cost, integrality=1, bounds=bounds, constraints=equations, options={"mip_rel_gap": 0})
elapsed = f"{time.perf_counter_ns() - start}ns"
faulthandler.cancel_dump_traceback_later()

# The status does not tell an infeasible program from a rejected one. No table is unbounded.
if result.success:
    print("optimal", elapsed, *(round(float(v)) for v in result.x))
elif result.message.startswith(("The problem is infeasible", "The problem is unbounded or infeasible")):
    print("infeasible", elapsed)
else:
    print(result.message)
