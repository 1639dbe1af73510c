"""Checks of what a whole day adds: start costs, storage, events, and further kinds of link."""

from collections.abc import Iterator
from itertools import pairwise

from workbench.case.case import Case
from workbench.case.checking import problem_at, unknown_reserve_zones
from workbench.case.clock import interval_count, markets_of
from workbench.case.problems import Problem
from workbench.case.tables import TABLES

# In each table, columns whose values may not fall from left to right.
_RISING = (
    ("offers", ("start_up_cost", "intermediate_start_cost", "cold_start_cost")),
    ("units", ("intermediate_after_min", "cold_after_min")),
    ("units", ("initial_mwh", "storage_mwh")),
    ("units", ("eco_max", "emergency_max")),
    ("dc_lines", ("min_mw", "max_mw")),
)


def _order(case: Case) -> Iterator[Problem]:
    events = [
        (table, ("first_interval", "last_interval"))
        for table in case.tables
        if "last_interval" in TABLES[table].by_name
    ]
    for table, columns in (*_RISING, *events):
        if len(set(columns) & set().union(*case.rows(table))) < 2:
            continue
        for index, row in enumerate(case.rows(table)):
            for low, high in pairwise(column for column in columns if column in row):
                if row[low] > row[high]:
                    cause = f"{low} {row[low]:.10g} is above {high} {row[high]:.10g}."
                    yield problem_at(table, index, row, cause, low, high)


def _storage(case: Case) -> Iterator[Problem]:
    for index, row in enumerate(case.rows("units")):
        if "storage_mwh" in row and row.get("eco_min"):
            cause = f"storage needs an eco_min of 0, not {row['eco_min']:g}. Charging is charge_mw."
            yield problem_at("units", index, row, cause, "eco_min", "storage_mwh")
        if "storage_mwh" not in row and (given := [name for name in ("charge_mw", "initial_mwh") if row.get(name)]):
            yield problem_at("units", index, row, "it stores nothing without storage_mwh.", *given, "storage_mwh")


def _events(case: Case) -> Iterator[Problem]:
    yield from unknown_reserve_zones(case, "emergency_actions")
    count = interval_count(case, markets_of(case)[-1])
    for table, rows in case.tables.items():
        for index, row in enumerate(rows if "first_interval" in TABLES[table].by_name else ()):
            if row.get("first_interval", 1) > count:
                cause = f"{row['first_interval']} is after the last interval, {count}."
                yield problem_at(table, index, row, cause, "first_interval")


def _shared_names(case: Case) -> Iterator[Problem]:
    """These pairs share a result table."""
    for table, other in (("dc_lines", "lines"), ("interfaces", "lines"), ("transactions", "bids")):
        taken = set(case.column(other, "name")) if case.rows(table) else set()
        for index, row in enumerate(case.rows(table)):
            if row.get("name", "") in taken:
                yield problem_at(table, index, row, f"{row['name']!r} is also a name in {other}.", "name")


def _links(case: Case) -> Iterator[Problem]:
    with_lines = set(case.column("interface_lines", "interface"))
    for index, row in enumerate(case.rows("interfaces")):
        if "name" in row and row["name"] not in with_lines:
            yield problem_at("interfaces", index, row, "it has no interface_lines.", "name")


CHECKS = (_order, _storage, _events, _shared_names, _links)
