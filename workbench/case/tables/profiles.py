"""A cell's value in each interval."""

from collections.abc import Iterator
from typing import Any

from workbench.case.addresses import RowFinder
from workbench.case.case import TABLES, Case, Row
from workbench.case.checking import problem_at
from workbench.case.clock import MARKETS, interval_count, profile_market
from workbench.case.columns import Column, Table
from workbench.case.problems import Problem, suggest

PROFILES = Table(
    "profiles",
    "A cell's value in each interval.",
    ("table", "name", "column", "market"),
    (
        Column("table", "text", "The cell's table.", required=True),
        Column(
            "name",
            "text",
            "Its row: a name, or parts such as primary/RTO, or CT/cost/2 for the point of second-lowest MW.",
            required=True,
        ),
        Column("column", "text", "Its column.", required=True),
        Column(
            "market",
            "choice",
            "real_time: five-minute values. day_ahead: hourly, which real time falls back on. Blank: the case's own.",
            choices=MARKETS,
        ),
        Column("values", "numbers", "One value for each interval.", required=True),
    ),
)


def _profiles(case: Case) -> Iterator[Problem]:
    finders: dict[str, RowFinder] = {}
    seen: dict[tuple[Any, ...], int] = {}
    for index, row in enumerate(case.rows("profiles")):
        if not {"table", "name", "column", "values"} <= row.keys():
            continue
        table, column = row["table"], row["column"]
        if table not in TABLES:
            yield problem_at("profiles", index, row, f"there is no table {table!r}.{suggest(table, TABLES)}", "table")
            continue
        varying = [known.name for known in TABLES[table].columns if known.varies]
        if column not in varying:
            cause = f"{column!r} cannot have a profile. In {table} these can: {', '.join(varying) or 'none'}."
            yield problem_at("profiles", index, row, cause, "column")
            continue
        if table not in finders:
            finders[table] = RowFinder(table, case.rows(table))
        try:
            first = seen.setdefault((table, finders[table].find(row["name"]), column, profile_market(case, row)), index)
            if first != index and any(case.rows("profiles")[first].get(k) != row.get(k) for k in ("name", "market")):
                yield problem_at("profiles", index, row, f"row {first + 1} already gives this profile.", "name")
        except LookupError as error:
            yield problem_at("profiles", index, row, error.args[0], "name")
        if cause := _fault_in_values(case, row):
            yield problem_at("profiles", index, row, cause, "values")


def _fault_in_values(case: Case, row: Row) -> str:
    market, column = profile_market(case, row), TABLES[row["table"]][row["column"]]
    needed, given = interval_count(case, market), len(row["values"])
    if needed and given != needed:
        gap = f" Interval {given + 1} has none." if given < needed else ""
        return f"{column.name} has {given} values, but {market} has {needed} intervals.{gap}"
    for value in dict.fromkeys(row["values"]):
        try:
            column.read(value)
        except ValueError as error:
            return f"{column.name} at interval {row['values'].index(value) + 1}: {error}"
    return ""


CHECKS = (_profiles,)
