"""Regulation: its offers, how it was supplied, and trades of the obligation."""

from collections.abc import Iterator

from workbench.case.case import RTO, Case, Row
from workbench.case.checking import overlapping, problem_at, unknown_names, unknown_parties
from workbench.case.clock import interval_count
from workbench.case.columns import Column, Table
from workbench.case.problems import Problem
from workbench.case.tables.common import FIRST_INTERVAL, LAST_INTERVAL, UNIT

SAMPLES = 30  # of ten seconds, in five minutes


REGULATION_OFFERS = Table(
    "regulation_offers",
    "Offers to regulate. A regulating unit needs this much room in both directions.",
    ("unit",),
    (
        UNIT,
        Column("mw", "number", "Capability.", "MW", required=True, minimum=0, varies=True),
        Column(
            "signal", "choice", "The signal that it follows.", default="traditional", choices=("traditional", "dynamic")
        ),
        Column("capability_offer", "number", "For each MW assigned.", "$/MWh", 0.0, minimum=0, varies=True),
        Column("performance_offer", "number", "For each MW of movement.", "$/MW moved", 0.0, minimum=0, varies=True),
        Column("capability_cost", "number", "With $12, caps the offer if its supplier fails.", "$/MWh", minimum=0),
        Column("performance_cost", "number", "Caps the offer if its supplier fails.", "$/MW moved", minimum=0),
        Column("accuracy", "number", "Historic accuracy score.", default=1.0, positive=True, maximum=1),
    ),
)


BENEFITS_CURVE = Table(
    "benefits_curve",
    "What a MW on the dynamic signal is worth, as more of it is stacked (3.2.2(j)). Linear between points; without "
    "any, flat at 1.",
    ("mw",),
    (
        Column("mw", "number", "Dynamic MW, adjusted by accuracy.", "MW", required=True, minimum=0),
        Column("factor", "number", "Benefits factor.", required=True, minimum=0),
    ),
)


REGULATION_SIGNALS = Table(
    "regulation_signals",
    "Ten-second records, 30 values to an interval, that give a unit's real-time accuracy score (3.2.2(k)). Without "
    "one, its historic score stands.",
    ("unit", "first_interval"),
    (
        UNIT,
        FIRST_INTERVAL,
        Column("signal", "numbers", "The movement asked for, from the set point.", "MW", required=True),
        Column("response", "numbers", "The movement made, from the set point.", "MW", required=True),
    ),
)


REGULATION_BILATERALS = Table(
    "regulation_bilaterals",
    "Regulation sold outside the market. The seller takes over this much of the buyer's obligation.",
    ("seller", "buyer", "zone", "first_interval"),
    (
        Column("seller", "text", "A participant.", required=True),
        Column("buyer", "text", "A participant.", required=True),
        Column("mw", "number", "The obligation that moves.", "MW", required=True, minimum=0),
        Column("zone", "text", "That of the regulation requirement.", default="RTO"),
        FIRST_INTERVAL,
        LAST_INTERVAL,
    ),
)


REGULATION_SELF_SUPPLY = Table(
    "regulation_self_supply",
    "Regulation that counts against its owner's obligation (3.2.2(f)). It earns the clearing price and no more.",
    ("unit", "first_interval"),
    (UNIT, FIRST_INTERVAL, LAST_INTERVAL),
)


def _last_recorded(row: Row) -> int:
    return row.get("first_interval", 1) + len(row.get("signal", ())) // SAMPLES - 1


def _record_faults(row: Row, intervals: int) -> Iterator[tuple[str, str]]:
    """Each faulty column, with the cause."""

    def place(sample: int) -> str:
        return f"value {sample + 1}, in interval {row.get('first_interval', 1) + sample // SAMPLES}"

    given = {column: row[column] for column in ("signal", "response") if column in row}
    needed = -(-max(map(len, given.values()), default=0) // SAMPLES) * SAMPLES
    for column, values in given.items():
        if words := [at for at, value in enumerate(values) if isinstance(value, str)]:
            yield column, f"{values[words[0]]!r} at {place(words[0])}, is not a number."
        if len(values) < needed:
            yield column, f"there is a gap from {place(len(values))}. It needs {needed} values, {SAMPLES} an interval."
    if intervals and _last_recorded(row) > intervals:
        yield "signal", f"it runs to interval {_last_recorded(row)}, and the last is {intervals}."


def _records(case: Case) -> Iterator[Problem]:
    for index, row in enumerate(case.rows("regulation_signals")):
        for column, cause in _record_faults(row, interval_count(case, "real_time")):
            yield problem_at("regulation_signals", index, row, cause, column)


def _regulating_units(case: Case) -> Iterator[Problem]:
    without_offer = set(case.column("units", "name")) - set(case.column("regulation_offers", "unit"))
    for table in ("regulation_signals", "regulation_self_supply"):
        for index, row in enumerate(case.rows(table)):
            if row.get("unit", "") in without_offer:
                yield problem_at(table, index, row, "it has no row in regulation_offers.", "unit")


def _overlaps(case: Case) -> Iterator[Problem]:
    return overlapping(case, "regulation_signals", _last_recorded)


def _regulation_zones(case: Case) -> set[str]:
    required = (row for row in case.rows("reserve_requirements") if row.get("service") == "regulation")
    return {RTO, *(row.get("zone", RTO) for row in required)}


def _names(case: Case) -> Iterator[Problem]:
    yield from unknown_parties(case, "regulation_bilaterals")
    yield from unknown_names(case, "regulation_bilaterals", "zone", _regulation_zones, "has no regulation requirement")


CHECKS = (_records, _regulating_units, _overlaps, _names)
