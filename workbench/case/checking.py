"""What the checks between cells share."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from itertools import pairwise

from workbench.case.case import TABLES, Case, Row
from workbench.case.lookups import participant_names, reserve_zones, transmission_zones
from workbench.case.problems import Problem, suggest

_MOST_SUGGESTIONS = 20  # in a column: finding the nearest of 20,000 names is slow


def problem_at(table: str, index: int, row: Row, cause: str, *columns: str) -> Problem:
    name = row.get("name", row.get("unit", row.get(TABLES[table].key[0], "")))
    return Problem(cause, table, index, str(name), columns)


def unknown_names(
    case: Case, table: str, column: str, names_of: Callable[[Case], Collection[str]], fault: str
) -> Iterator[Problem]:
    """The cells of a column that hold none of the case's names of some kind."""
    return cells_not_in(case, table, column, names_of(case) if case.rows(table) else (), fault)


def cells_not_in(case: Case, table: str, column: str, known: Collection[str], fault: str) -> Iterator[Problem]:
    unknown = ((index, row) for index, row in enumerate(case.rows(table)) if column in row and row[column] not in known)
    for count, (index, row) in enumerate(unknown):
        hint = suggest(row[column], known) if count < _MOST_SUGGESTIONS else ""
        yield problem_at(table, index, row, f"{row[column]!r} {fault}.{hint}", column)


def unknown_reserve_zones(case: Case, table: str) -> Iterator[Problem]:
    return unknown_names(case, table, "zone", reserve_zones, "is neither RTO nor the reserve_zone of a bus")


def unknown_transmission_zones(case: Case, *tables: str) -> Iterator[Problem]:
    for table in tables:
        yield from unknown_names(case, table, "zone", transmission_zones, "is not the zone of a bus")


def unknown_parties(case: Case, table: str) -> Iterator[Problem]:
    for side in ("seller", "buyer"):
        yield from unknown_names(case, table, side, participant_names, "is not a participant")


def out_of_order(case: Case, table: str, *columns: str) -> Iterator[Problem]:
    """The rows in which these columns' values fall from left to right."""
    if len(set(columns) & set().union(*case.rows(table))) < 2:
        return
    for index, row in enumerate(case.rows(table)):
        for low, high in pairwise(column for column in columns if column in row):
            if row[low] > row[high]:
                cause = f"{low} {row[low]:.10g} is above {high} {row[high]:.10g}."
                yield problem_at(table, index, row, cause, low, high)


def names_taken(case: Case, table: str, other: str) -> Iterator[Problem]:
    """For a pair of tables that share a result table."""
    taken = set(case.column(other, "name")) if case.rows(table) else set()
    for index, row in enumerate(case.rows(table)):
        if row.get("name", "") in taken:
            yield problem_at(table, index, row, f"{row['name']!r} is also a name in {other}.", "name")


def overlapping(case: Case, table: str, last_interval: Callable[[Row], int]) -> Iterator[Problem]:
    """The rows that begin while another of the same unit goes on."""
    spells = defaultdict(list)
    for index, row in enumerate(case.rows(table)):
        spells[row.get("unit", index)].append((row.get("first_interval", 1), last_interval(row), index))
    for own in spells.values():
        for (began, last, earlier), (first, _, index) in pairwise(sorted(own)):
            if began < first <= last:
                cause = f"row {earlier + 1} already covers interval {first}."
                yield problem_at(table, index, case.rows(table)[index], cause, "first_interval")
