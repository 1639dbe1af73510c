"""Loads, bids, imports and exports."""

from collections.abc import Iterator

from workbench.case.case import Case
from workbench.case.checking import names_taken, problem_at
from workbench.case.columns import Column, Table
from workbench.case.problems import Problem
from workbench.case.tables.common import BUS, PARTICIPANT

LOADS = Table(
    "loads",
    "Fixed demand.",
    ("name",),
    (
        Column("name", "text", "The load.", required=True),
        Column("mw", "number", "Demand.", "MW", required=True, varies=True),
        BUS,
        PARTICIPANT,
        Column("metered_mw", "number", "Real-time demand, for settlement. Blank: as served.", "MW", varies=True),
        Column("behind_meter_mw", "number", "Generation to net from metered_mw.", "MW", 0.0, minimum=0, varies=True),
    ),
)


BIDS = Table(
    "bids",
    "Day-ahead bids. Cleared demand is consumed in real time; increments and decrements are not.",
    ("name",),
    (
        Column("name", "text", "The bid.", required=True),
        Column("kind", "choice", "An increment sells.", required=True, choices=("demand", "decrement", "increment")),
        Column("mw", "number", "The most that may clear.", "MW", required=True, minimum=0, varies=True),
        Column("price", "number", "The most that it pays, or the least it takes.", "$/MWh", required=True, varies=True),
        BUS,
        PARTICIPANT,
    ),
)


TRANSACTIONS = Table(
    "transactions",
    "Imports and exports at interface buses, in both markets.",
    ("name",),
    (
        Column("name", "text", "The transaction.", required=True),
        Column("kind", "choice", "Into or out of the market.", required=True, choices=("import", "export")),
        Column("mw", "number", "The MW, or with a price the most.", "MW", required=True, minimum=0, varies=True),
        Column("price", "number", "Blank: it flows whatever the price.", "$/MWh", varies=True),
        BUS,
        PARTICIPANT,
        Column("dynamic_transfer", "flag", "It bears no operating reserve charges.", default=False),
    ),
)


PRICE_RESPONSIVE_DEMAND = Table(
    "price_responsive_demand",
    "Steps of a load's PRD curve. A reduction that follows them is no deviation (3.2.3(h)). They do not move the load.",
    ("load", "price"),
    (
        Column("load", "text", "The load.", required=True, refers_to="loads"),
        Column("price", "number", "The LMP at which the step is shed.", "$/MWh", required=True),
        Column("mw", "number", "The size of the step.", "MW", required=True, minimum=0),
    ),
)


def _netted_meters(case: Case) -> Iterator[Problem]:
    profiled = {(row.get("name"), row.get("column")) for row in case.rows("profiles") if row.get("table") == "loads"}
    for index, row in enumerate(case.rows("loads")):
        name = row.get("name")
        behind = row.get("behind_meter_mw", (name, "behind_meter_mw") in profiled)
        if behind and "metered_mw" not in row and (name, "metered_mw") not in profiled:
            yield problem_at("loads", index, row, "it is netted from metered_mw, which is blank.", "behind_meter_mw")


def _shared_names(case: Case) -> Iterator[Problem]:
    return names_taken(case, "transactions", "bids")


CHECKS = (_netted_meters, _shared_names)
