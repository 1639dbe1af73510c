"""The difference between two scenarios: in their inputs, and in any figures of their results."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from math import isnan, nan
from typing import Any, NamedTuple

from workbench.case import TABLES, Case, CaseError, apply_changes
from workbench.case.addresses import RowFinder
from workbench.case.changes import is_bulk, rows_reached, scenario_changes, split_key
from workbench.case.problems import listed
from workbench.case.settings import ALL_SETTINGS

_MOST_TOLD = 3


class Difference(NamedTuple):
    name: str
    before: Any
    after: Any

    @property
    def change(self) -> float:
        return float(self.after - self.before)


class Inputs:
    """Reads a case's values by KEY."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._finders: dict[str, RowFinder] = {}

    def __getitem__(self, key: str) -> Any:
        """As given, or else the default. Raises LookupError with the cause."""
        if key in ALL_SETTINGS:
            return self._case.setting(key)
        table, name, column = split_key(key)
        if is_bulk(self._case, key):
            return _in_brief([row.get(column, TABLES[table][column].default) for row in rows_reached(self._case, key)])
        rows = self._case.rows(table)
        if table not in self._finders:
            self._finders[table] = RowFinder(table, rows)
        implied = table == "offers" and name not in self._finders[table]  # that row is optional
        row = {} if implied else rows[self._finders[table].find(name)]
        return row.get(column, TABLES[table][column].default)

    def get(self, key: str) -> Any:
        """None if the KEY reaches no row, as when it picks rows by a value that only another scenario gives."""
        with suppress(LookupError):
            return self[key]
        return None


def _in_brief(cells: list[Any]) -> str:
    """
    >>> _in_brief([50.0, 20.0, None]), _in_brief([None]), _in_brief(["gas", "oil"])
    ('20 to 50 in 2 rows', 'blank', 'gas and oil in 2 rows')
    """
    if not (given := [cell for cell in cells if cell is not None]):
        return "blank"
    if all(type(cell) in (int, float) for cell in given):
        values = " to ".join(dict.fromkeys(f"{end:.10g}" for end in (min(given), max(given))))
    else:
        values = listed(dict.fromkeys(map(str, given)), 3)
    return f"{values} in {len(given):,} row{'s' * (len(given) > 1)}"


def input_differences(base: Case, first: str, second: str) -> list[Difference]:
    """Every KEY that the two scenarios set differently; "" is the base case. Raises `CaseError` for a bad change."""
    changes = [scenario_changes(base, name) if name else {} for name in (first, second)]
    before, after = (Inputs(apply_changes(base, some)) for some in changes)
    found = [Difference(key, before.get(key), after.get(key)) for key in changes[0] | changes[1]]
    # A KEY that only one of them sets is listed even at the same value, because setting it overrides a profile.
    return [row for row in found if row.before != row.after or (row.name in changes[0]) != (row.name in changes[1])]


def idle_in(base: Case, scenarios: Iterable[str]) -> str:
    """Why changes in these scenarios can have had no effect, so that equal results are not taken for an answer."""
    told = []
    for name in filter(None, dict.fromkeys(scenarios)):
        with suppress(CaseError):  # its run reports that
            told += [f"{name}: {text}" for text in apply_changes(base, scenario_changes(base, name)).idle_changes]
    more = len(told) - _MOST_TOLD
    return " ".join(told[:_MOST_TOLD]) + f" And {more:,} more." * (more > 0)


def differences(before: Mapping[str, float], after: Mapping[str, float]) -> list[Difference]:
    """Figure by figure. One that a side lacks is NaN there.

    >>> differences({"CT": 5}, {"CT": 2})[0].change
    -3.0
    """
    return [Difference(name, before.get(name, nan), after.get(name, nan)) for name in {**before, **after}]


def largest_first(rows: list[Difference]) -> list[Difference]:
    return sorted(rows, key=lambda row: 0 if isnan(row.change) else -abs(row.change))
