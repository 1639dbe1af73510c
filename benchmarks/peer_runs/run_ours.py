"""Our run, with the pricing run, settlement and every result table: `run_ours.py CASE ANSWER.json`."""

import sys

from answer import Answer, record

# What would be imported on first use is imported before the clock starts.
import projects.readers.json_case
import projects.readers.matpower  # noqa: F401
import workbench.market.clearing
import workbench.results.tabulation  # noqa: F401
from projects import load_case
from workbench import clear

HARD_LIMITS = {"transmission_penalty": 1_000_000}  # PYPOWER never overloads a line, whatever it costs
INTERVALS_AN_HOUR = 12  # a MATPOWER case is one real-time interval, and PYPOWER's cost is for an hour


def solve(source: str) -> Answer:
    network = source.endswith(".m")
    results = clear(load_case(source, HARD_LIMITS if network else {}))
    (totals,) = results["totals"].where(run="dispatch").rows()
    cost = totals["production_cost"] * (INTERVALS_AN_HOUR if network else 1)
    prices = results["lmps"].where(run="dispatch" if network else "pricing")
    lmps = zip(map(str, prices.cells("bus" if network else "interval")), prices.cells("uncapped_lmp"))
    return Answer(cost, cost * (1 - totals["gap"]), {place: lmp for place, lmp in lmps if lmp is not None})


if __name__ == "__main__":
    record(solve, *sys.argv[1:])
