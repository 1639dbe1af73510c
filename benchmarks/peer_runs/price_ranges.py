"""Prints as JSON what the last MW and the next MW cost at each bus: `price_ranges.py CASE.m BUS...`.

Where a limit is met exactly the two differ, and any price between them is optimal.
"""

import json
import sys

from run_ours import HARD_LIMITS, INTERVALS_AN_HOUR

from projects import load_case
from workbench import clear
from workbench.case import Case, validate

STEP_MW = 0.1


def hourly_cost(case: Case, bus: str, extra_mw: float) -> float:
    loads = [*case.tables["loads"], {"name": "Extra", "bus": bus, "mw": extra_mw}]
    results = clear(validate(Case(case.settings, {**case.tables, "loads": loads})))
    return results["totals"].where(run="dispatch").cells("production_cost")[0] * INTERVALS_AN_HOUR


def price_range(case: Case, bus: str) -> tuple[float, float]:
    less, same, more = (hourly_cost(case, bus, mw) for mw in (-STEP_MW, 0, STEP_MW))
    return (same - less) / STEP_MW, (more - same) / STEP_MW


if __name__ == "__main__":
    network = load_case(sys.argv[1], HARD_LIMITS)
    print(json.dumps({bus: price_range(network, bus) for bus in sys.argv[2:]}))
