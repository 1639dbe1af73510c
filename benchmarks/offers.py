"""Times preparing the offers of 1,500 made-up units for one interval: `python benchmarks/offers.py`.

It is the worst case: every unit is a committed turbine with ten points and cost data, and is over $1,000.
"""

import random
import statistics
import timeit
from functools import partial

from workbench.case import Case, validate
from workbench.market.clearing import clear_markets
from workbench.market.offers.composite import prepare_offers
from workbench.market.offers.verification import Verification

UNITS = 1500


def made_up_case() -> Case:
    draw, names = random.Random(1), [f"CT{index}" for index in range(UNITS)]
    facts = {"type": "combustion_turbine", "commitment": "committed", "minutes_online": 0, "min_run_min": 60}
    costs = {"eco_min": 20, "eco_max": 100, "fuel_price": 90, "start_fuel": 300}
    tables = {
        "units": [{"name": name} | facts | costs for name in names],
        "offers": [{"unit": name, "no_load_cost": 9000, "start_up_cost": draw.uniform(1e4, 1e5)} for name in names],
        "offer_points": [
            {"unit": name, "mw": 10 * point, "price": base + 20 * point, "heat_input": 100 + 110 * point}
            for name in names
            for base in [draw.uniform(800, 1200)]
            for point in range(1, 11)
        ],
    }
    return validate(Case({"load_mw": 70 * UNITS}, tables))


if __name__ == "__main__":
    outcome = clear_markets(made_up_case(), lambda share, step: None).markets["real_time"]
    inputs = outcome.inputs
    for name, work in {
        "screens": partial(Verification, inputs.horizon, inputs.fleet, inputs.offers),
        "composite offers": partial(prepare_offers, inputs, slice(0, 1), outcome.terms, outcome.dispatch.on),
    }.items():
        print(f"{name}: {1000 * statistics.median(timeit.repeat(work, number=1, repeat=21)):.1f} ms")
