"""Rules between cells, checked in each interval in which a profile sets one of them."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import repeat
from operator import sub
from typing import NamedTuple

from workbench.case.addresses import RowFinder
from workbench.case.case import TABLES, Case
from workbench.case.checking import problem_at
from workbench.case.clock import PER_HOUR, interval_count, markets_of, profile_market
from workbench.case.problems import Problem

Cell = tuple[int, str]  # row index and column name


class Breach(NamedTuple):
    """The first interval in which one value is above another that it may not pass."""

    profile: int  # the row of `profiles` to mend
    when: str
    first: float
    second: float

    def problem(self, case: Case, cause: str) -> Problem:
        return problem_at("profiles", self.profile, case.rows("profiles")[self.profile], cause, "values")


class Profiled:
    """The profiles of some columns of a table. Those that have faults of their own are left to other checks."""

    def __init__(self, case: Case, table: str, *columns: str) -> None:
        self._case, self._table = case, table
        self._counts = {market: interval_count(case, market) for market in markets_of(case)}
        self.cells: dict[Cell, dict[str, int]] = defaultdict(dict)  # the row of `profiles`, by market
        profiles = enumerate(case.rows("profiles"))
        own = [(index, row) for index, row in profiles if row.get("table") == table and row.get("column") in columns]
        finder = RowFinder(table, case.rows(table) if own else [])
        for index, row in own:
            market, values = profile_market(case, row), row.get("values", ())
            if row.get("name") in finder and len(values) == self._counts.get(market) and str not in map(type, values):
                with suppress(LookupError):
                    self.cells[finder.find(row["name"]), row["column"]][market] = index

    def rows(self) -> list[int]:
        return sorted({index for index, _ in self.cells})

    def above(self, first: Cell | float, second: Cell | float, noise: float = 0) -> Iterator[Breach]:
        """A breach for each market. One that real time only inherits from the hourly profiles is not repeated."""
        for market in self._counts:
            given = (self.cells.get(cell, {}) for cell in (second, first) if isinstance(cell, tuple))
            own = [profiles[market] for profiles in given if market in profiles]
            if not own or not (lows := self.series(first, market)) or not (highs := self.series(second, market)):
                continue
            if max(map(sub, lows, highs)) > noise:
                broken = [at for at, excess in enumerate(map(sub, lows, highs)) if excess > noise]
                more = f" (and {len(broken) - 1:,} more)" if broken[1:] else ""
                yield Breach(own[0], f"{market} interval {broken[0] + 1}{more}", lows[broken[0]], highs[broken[0]])

    def series(self, cell: Cell | float, market: str) -> list[float]:
        """Empty if the cell is blank."""
        if not isinstance(cell, tuple):
            return [cell] * self._counts[market]
        profiles, given = self._case.rows("profiles"), self.cells.get(cell, {})
        if market in given:
            return profiles[given[market]]["values"]
        if "day_ahead" in given:
            return [each for value in profiles[given["day_ahead"]]["values"] for each in repeat(value, PER_HOUR)]
        fixed = self._case.rows(self._table)[cell[0]].get(cell[1], TABLES[self._table][cell[1]].default)
        return [] if fixed is None else [fixed] * self._counts[market]

    def out_of_order(self, index: int, low: str, high: str) -> Iterator[Problem]:
        """Where one column of a row is above another."""
        for breach in self.above((index, low), (index, high)):
            cause = f"in {breach.when}, {low} {breach.first:.10g} is above {high} {breach.second:.10g}."
            yield breach.problem(self._case, cause)
