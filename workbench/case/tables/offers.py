"""Energy offers: their commitment costs and their curves."""

from collections.abc import Iterator
from itertools import pairwise

from workbench.case.case import Case
from workbench.case.checking import out_of_order, problem_at
from workbench.case.columns import Column, Table
from workbench.case.lookups import offer_curves
from workbench.case.problems import Problem
from workbench.case.profile_checks import Profiled
from workbench.case.tables.common import UNIT

PRICE_NOISE = 0.001  # $/MWh by which an offer may fall, from rounding


SCHEDULE = Column("schedule", "choice", "Cost-based or market-based.", default="cost", choices=("cost", "market"))


OFFERS = Table(
    "offers",
    "The commitment costs of each offer schedule. The row is optional.",
    ("unit", "schedule"),
    (
        UNIT,
        SCHEDULE,
        Column("no_load_cost", "number", "Cost of being on at 0 MW.", "$/h", 0.0, varies=True),
        Column("start_up_cost", "number", "Hot start (load response: shutdown).", "$", 0.0, minimum=0, varies=True),
        Column("intermediate_start_cost", "number", "Blank: the hot start's.", "$", minimum=0),
        Column("cold_start_cost", "number", "Blank: the intermediate start's.", "$", minimum=0),
        Column("sloped", "flag", "Prices run linearly between the points, instead of in blocks.", default=False),
        Column("incremental_verified", "flag", "A verdict on the cost offer's curve. Overrides the screen."),
        Column("no_load_verified", "flag", "A verdict on its no-load cost. Overrides the screen."),
        Column("start_up_verified", "flag", "A verdict on its start-up cost. Overrides the screen."),
    ),
)


OFFER_POINTS = Table(
    "offer_points",
    "The offer curves: MW rising, price not falling. The last price extends to eco_max.",
    ("unit", "schedule", "mw"),
    (
        UNIT,
        SCHEDULE,
        Column("mw", "number", "End of the segment.", "MW", required=True),
        Column("price", "number", "Incremental offer. Blank: from a heat rate.", "$/MWh", varies=True),
        Column("heat_rate", "number", "This segment's. Blank: the unit's.", "MMBtu/MWh", minimum=0, maximum=100),
        Column("heat_input", "number", "Fuel burnt at this output, for the screens.", "MMBtu/h", minimum=0),
    ),
)


def _offers(case: Case) -> Iterator[Problem]:
    rows, curves = case.rows("offer_points"), offer_curves(case)
    for points in curves.values():
        whole = [index for index in points if "mw" in rows[index] and "price" in rows[index]]
        for before, index in pairwise(whole):
            low, high = rows[before], rows[index]
            if high["price"] < low["price"] - PRICE_NOISE:
                cause = (
                    f"the price falls from {low['price']:.10g} at {low['mw']:.10g} MW "
                    f"to {high['price']:.10g} at {high['mw']:.10g} MW."
                )
                yield problem_at("offer_points", index, high, cause, "price", "mw")
    offered = {unit for unit, _ in curves}
    sources = {"cost": "heat_rate", "market": "markup"}
    built = {(row.get("name"), kind) for row in case.rows("units") for kind, cell in sources.items() if cell in row}
    offered |= {unit for unit, kind in built if unit and kind == "cost"}
    for index, row in enumerate(case.rows("offers")):
        schedule = row.get("schedule", "cost")
        if row.get("unit") in offered and (key := (row["unit"], schedule)) not in curves and key not in built:
            yield problem_at("offers", index, row, f"the {schedule} schedule has no offer_points.", "schedule")


def _profiled_offers(case: Case) -> Iterator[Problem]:
    rows, profiled = case.rows("offer_points"), Profiled(case, "offer_points", "price")
    for (unit, schedule), points in offer_curves(case).items() if profiled.cells else ():
        for low, high in pairwise(index for index in points if "mw" in rows[index]):
            for breach in profiled.above((low, "price"), (high, "price"), PRICE_NOISE):
                cause = (
                    f"in {breach.when}, the price of {unit}'s {schedule} offer falls from {breach.first:.10g} at "
                    f"{rows[low]['mw']:.10g} MW to {breach.second:.10g} at {rows[high]['mw']:.10g} MW."
                )
                yield breach.problem(case, cause)


def _heat_input(case: Case) -> Iterator[Problem]:
    rows = case.rows("offer_points")
    if not any("heat_input" in row for row in rows):
        return
    for points in offer_curves(case).values():
        for before, index in pairwise(index for index in points if "heat_input" in rows[index]):
            low, high = rows[before]["heat_input"], rows[index]["heat_input"]
            if high < low:
                cause = f"the heat input falls from {low:g} to {high:g} as output rises."
                yield problem_at("offer_points", index, rows[index], cause, "heat_input", "mw")


def _verdicts(case: Case) -> Iterator[Problem]:
    for index, row in enumerate(case.rows("offers")):
        claimed = [column for column in row if column.endswith("_verified") and row[column]]
        if claimed and row.get("schedule") == "market":
            yield problem_at(
                "offers", index, row, "true belongs on the cost schedule: a market one is not verified.", *claimed
            )


def _start_costs(case: Case) -> Iterator[Problem]:
    colder = ("intermediate_start_cost", "cold_start_cost")
    yield from out_of_order(case, "offers", "start_up_cost", *colder)
    profiled = Profiled(case, "offers", "start_up_cost")
    for index in profiled.rows():
        if stated := [column for column in colder if column in case.rows("offers")[index]]:
            yield from profiled.out_of_order(index, "start_up_cost", stated[0])


CHECKS = (_offers, _profiled_offers, _heat_input, _verdicts, _start_costs)
