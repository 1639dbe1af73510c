"""Our run, with the pricing run, settlement and every result table: `run_ours.py CASE ANSWER.json`."""

import sys

from answer import GAP, Answer, record

import projects.readers.json_case
import projects.readers.matpower  # noqa: F401  # the readers are imported before the clock starts
from projects import load_case
from workbench.market.clearing import clear_markets
from workbench.results.tabulation import tabulate

HARD_LIMITS = {"transmission_penalty": 1_000_000}  # PYPOWER never overloads a line, whatever it costs
INTERVALS_AN_HOUR = 12  # a MATPOWER case is one real-time interval, and PYPOWER's cost is for an hour


def solve(source: str) -> Answer:
    network = source.endswith(".m")
    case = load_case(source, HARD_LIMITS if network else {"mip_gap": GAP})
    results = tabulate(clear_markets(case, lambda share, step: None))
    (totals,) = results["totals"].where(run="dispatch").rows()
    cost = totals["production_cost"] * (INTERVALS_AN_HOUR if network else 1)
    prices = results["lmps"].where(run="dispatch")
    lmps = dict(zip(prices.cells("bus"), prices.cells("uncapped_lmp"))) if network else {}
    return Answer(cost, cost * (1 - totals["gap"]), {bus: lmp for bus, lmp in lmps.items() if lmp is not None})


if __name__ == "__main__":
    record(solve, *sys.argv[1:])
