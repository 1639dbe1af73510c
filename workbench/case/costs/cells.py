"""Arithmetic on cells that may have profiles."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

from workbench.case.addresses import RowFinder
from workbench.case.case import Case
from workbench.case.clock import MARKETS, PER_HOUR, markets_of, profile_market


@dataclass(frozen=True)
class Cell:
    fixed: float | None
    profiles: dict[str, list[float]] = field(default_factory=dict)  # by market

    def during(self, market: str, count: int) -> list[float]:
        """Real time falls back on the hourly values."""
        if market in self.profiles:
            return self.profiles[market]
        if market == "real_time" and "day_ahead" in self.profiles:
            return [value for value in self.profiles["day_ahead"] for _ in range(PER_HOUR)]
        return [self.fixed or 0.0] * count

    def otherwise(self, other: "Cell") -> "Cell":
        """What was typed stands, and the other cell fills what is blank."""
        if self.fixed is not None:
            return self
        return Cell(other.fixed, self.profiles if "day_ahead" in self.profiles else other.profiles | self.profiles)


def combined(formula: Callable[..., float], *cells: Cell) -> Cell:
    """A blank counts as 0.

    >>> combined(lambda price, markup: price + markup, Cell(40, {"day_ahead": [40, 50]}), Cell(5))
    Cell(fixed=45, profiles={'day_ahead': [45, 55]})
    """
    counts = {market: len(values) for cell in cells for market, values in cell.profiles.items()}
    profiles = {
        market: [round(formula(*values), 9) for values in zip(*(cell.during(market, counts[market]) for cell in cells))]
        for market in MARKETS
        if market in counts
    }
    return Cell(round(formula(*(cell.fixed or 0 for cell in cells)), 9), profiles)


class Cells:
    """Those of a valid case."""

    def __init__(self, case: Case, tables: tuple[str, ...]) -> None:
        self._case = case
        self._profiles: dict[tuple[str, int, str], dict[str, list[float]]] = {}
        finder = cache(lambda table: RowFinder(table, case.rows(table)).find)
        for row in case.rows("profiles"):
            if row["table"] in tables and (market := profile_market(case, row)) in markets_of(case):
                place = row["table"], finder(row["table"])(row["name"]), row["column"]
                self._profiles.setdefault(place, {})[market] = row["values"]

    def of(self, table: str, index: int | None, column: str) -> Cell:
        """Blank if there is no row."""
        if index is None:
            return Cell(None)
        return Cell(self._case.rows(table)[index].get(column), self._profiles.get((table, index, column), {}))
