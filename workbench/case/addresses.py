"""Row names, as profiles and TABLE.NAME.COLUMN keys use them.

A row with a `name` goes by it. Any other goes by its key, with slashes between the parts and offer
points numbered from 1 by rising MW: `CT/cost`, `CT/market/2`, `primary/RTO/both`. Later parts may be
left out as long as one row is meant: `CT`, `CT/2`, `primary`.
"""

from collections import Counter, defaultdict
from contextlib import suppress
from itertools import combinations
from math import inf
from typing import Any

from workbench.case.case import TABLES, Row
from workbench.case.problems import suggest


def _parts(table: str, rows: list[Row], by_row: bool = False) -> list[tuple[str, ...]]:
    definition = TABLES[table]
    key = [definition[name] for name in definition.key]
    parts = [tuple(_text(row.get(column.name), column.default) for column in key) for row in rows]
    if table != "offer_points":
        return parts
    seen: Counter[tuple[str, ...]] = Counter()
    indices = range(len(rows))
    for index in indices if by_row else sorted(indices, key=lambda index: _mw(rows[index])):
        curve = parts[index][:2]
        seen[curve] += 1
        parts[index] = (*curve, str(seen[curve]))
    return parts


def _mw(point: Row) -> float:
    """A point whose MW is blank or bad, as while it is being typed, comes last."""
    with suppress(ValueError):
        if (mw := TABLES["offer_points"]["mw"].read(point.get("mw"))) is not None:
            return mw
    return inf


def _text(cell: Any, default: Any) -> str:
    cell = default if cell is None or cell == "" else cell
    return "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def row_names(table: str, rows: list[Row]) -> list[str]:
    """The full name of each row.

    >>> row_names("offer_points", [{"unit": "CT", "mw": 80}, {"unit": "CT", "mw": 50}])
    ['CT/cost/2', 'CT/cost/1']
    """
    return ["/".join(filter(None, part)) for part in _parts(table, rows)]


class RowFinder:
    """Finds the row of one table that a name means. `by_row` numbers offer points as release 1.0.0 did."""

    def __init__(self, table: str, rows: list[Row], by_row: bool = False) -> None:
        self._table = table
        self._rows = rows
        self._matches: dict[str, list[int]] = defaultdict(list)
        for index, (first, *rest) in enumerate(_parts(table, rows, by_row)):
            names = {"/".join((first, *some)) for size in range(len(rest) + 1) for some in combinations(rest, size)}
            for name in names:
                self._matches[name].append(index)

    def __contains__(self, name: object) -> bool:
        return name in self._matches

    def matches(self, name: str) -> list[int]:
        return self._matches.get(name, [])

    def find(self, name: str) -> int:
        """The row's index. Raises LookupError, with the cause, unless exactly one row is meant."""
        matches = self.matches(name)
        if len(matches) == 1:
            return matches[0]
        names = row_names(self._table, self._rows)
        if not matches:
            raise LookupError(f"{self._table} has no row {name!r}.{suggest(name, names[:5000])}")
        examples = ", ".join(names[index] for index in matches[:6])
        raise LookupError(f"{name!r} means {len(matches)} rows of {self._table}. Name one of {examples}.")
