"""What happens to units during the horizon: outages, emergencies, and what the operator asks of them."""

from collections.abc import Iterator

from workbench.case.case import Case
from workbench.case.checking import overlapping, problem_at, unknown_reserve_zones, unknown_transmission_zones
from workbench.case.clock import interval_count, markets_of
from workbench.case.columns import Column, Table
from workbench.case.problems import Problem
from workbench.case.tables.common import FIRST_INTERVAL, LAST_INTERVAL, UNIT

OUTAGES = Table(
    "outages",
    "Forced outages. In an operating day the day-ahead market does not foresee them.",
    ("unit", "first_interval"),
    (
        UNIT,
        FIRST_INTERVAL,
        LAST_INTERVAL,
        Column("eco_max", "number", "What is left. Blank: nothing.", "MW", minimum=0),
    ),
)


EMERGENCY_ACTIONS = Table(
    "emergency_actions",
    "A voltage reduction or load dump holds a zone's reserve prices at their caps (2.5.1). In a maximum_generation "
    "emergency its units may run up to emergency_max.",
    ("zone", "action", "first_interval"),
    (
        Column("zone", "text", "RTO, or a reserve_zone of the buses.", required=True),
        Column(
            "action",
            "choice",
            "The action.",
            required=True,
            choices=("voltage_reduction", "manual_load_dump", "maximum_generation"),
        ),
        FIRST_INTERVAL,
        LAST_INTERVAL,
    ),
)


INSTRUCTIONS = Table(
    "instructions",
    "Manual dispatch. It moves the unit's limits, and settlement pays for what that costs it.",
    ("unit", "first_interval"),
    (
        UNIT,
        FIRST_INTERVAL,
        LAST_INTERVAL,
        Column(
            "action",
            "choice",
            "reduce: to at most mw; 0 suspends it. raise: on, at no less than mw.",
            required=True,
            choices=("reduce", "raise"),
        ),
        Column("mw", "number", "The level asked for.", "MW", required=True, minimum=0),
        Column(
            "reason",
            "choice",
            "reliability covers transmission constraints (3.2.3(f)); reactive is 3.2.3B.",
            default="reliability",
            choices=("reliability", "reactive"),
        ),
        Column("zone", "text", "The transmission zone that reactive support is for. Blank: the unit's."),
        Column("agreed_amount", "number", "Agreed in place of the opportunity cost formula.", "$", minimum=0),
    ),
)


CANCELLATIONS = Table(
    "cancellations",
    "Starts that were called off before the unit synchronized.",
    ("unit", "first_interval"),
    (UNIT, FIRST_INTERVAL, Column("cost", "number", "What the seller had spent.", "$", required=True, minimum=0)),
)


CONDENSING = Table(
    "condensing",
    "Spells of synchronous condensing on request. They are credited in the intervals in which the unit is off.",
    ("unit", "first_interval"),
    (
        UNIT,
        FIRST_INTERVAL,
        LAST_INTERVAL,
        Column(
            "purpose",
            "choice",
            "reactive: 3.2.3B(i). post_contingency: 3.2.3C. other: 3.2.3(i).",
            required=True,
            choices=("reactive", "post_contingency", "other"),
        ),
        Column("zone", "text", "The transmission zone that it supports. Blank: the unit's."),
        Column("hourly_cost", "number", "Cost of condensing.", "$/h", 0.0, minimum=0),
        Column("energy_use_mw", "number", "Power that it draws.", "MW", 0.0, minimum=0),
        Column("start_up_cost", "number", "Cost of starting to condense.", "$", 0.0, minimum=0),
        Column("synchronized_mw", "number", "Reserve that it provides, unless for other.", "MW", 0.0, minimum=0),
        Column("opportunity_cost", "number", "Of providing that reserve.", "$/h", 0.0, minimum=0),
    ),
)


def _zones(case: Case) -> Iterator[Problem]:
    yield from unknown_reserve_zones(case, "emergency_actions")
    yield from unknown_transmission_zones(case, "instructions", "condensing")


def _overlaps(case: Case) -> Iterator[Problem]:
    end = interval_count(case, markets_of(case)[-1])
    return overlapping(case, "condensing", lambda row: row.get("last_interval", end))


def _condensing_reserve(case: Case) -> Iterator[Problem]:
    for index, row in enumerate(case.rows("condensing")):
        if row.get("purpose") == "other" and row.get("synchronized_mw"):
            cause = "only reactive and post_contingency condensing count as synchronized reserve."
            yield problem_at("condensing", index, row, cause, "synchronized_mw", "purpose")


CHECKS = (_zones, _overlaps, _condensing_reserve)
