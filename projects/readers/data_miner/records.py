"""The rows of an export, each placed in UTC. Other cells are read only when asked for, since most go unused."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from itertools import chain
from typing import Any

from projects.readers.data_miner.feeds import EASTERN_TIME, UTC_TIME, find_header
from projects.readers.tables.files import Grid, is_blank
from projects.readers.tables.numbers import day_comes_first, decimal_mark, read_date, read_number
from workbench.case import CaseError, Column
from workbench.case.clock import EASTERN

_TEXT, _FLAG, _TIME = (Column("", kind, "") for kind in ("text", "flag", "time"))
_NUMBER, _AMOUNT = Column("", "number", ""), Column("", "number", "", minimum=0)


@dataclass
class _Sheet:
    grid: Grid
    columns: dict[str, int]

    @cached_property
    def mark(self) -> str | None:
        """Data Miner writes commas between cells, and decimal points. Other files have been through a spreadsheet."""
        return "." if self.grid.form.separator == "," else decimal_mark(chain.from_iterable(self.grid.read()))


@dataclass(frozen=True, slots=True)
class Record:
    sheet: _Sheet
    index: int
    cells: list[Any]
    at: datetime

    @property
    def place(self) -> str:
        return self.sheet.grid.place

    def fault(self, cause: str) -> CaseError:
        return CaseError(f"{self.sheet.grid.at(self.index)}: {cause}")

    def text(self, name: str) -> str:
        return str(self._read(name, _TEXT) or "").strip()

    def required_text(self, name: str) -> str:
        if not (text := self.text(name)):
            raise self.fault(f"{name} is blank.")
        return text

    def flag(self, name: str, default: bool) -> bool:
        flag = self._read(name, _FLAG)
        return default if flag is None else bool(flag)

    def number(self, *names: str) -> float | None:
        """The first of these cells that is not blank."""
        return next((value for name in names if (value := self._read(name, _NUMBER)) is not None), None)

    def required_number(self, name: str) -> float:
        if (number := self.number(name)) is None:
            raise self.fault(f"{name} is blank.")
        return number

    def amount(self, name: str) -> float | None:
        """A number that cannot be negative."""
        amount: float | None = self._read(name, _AMOUNT)
        return amount

    def _read(self, name: str, column: Column) -> Any:
        place = self.sheet.columns.get(name)
        if place is None or is_blank(cell := self.cells[place]):
            return None
        try:
            return column.read(read_number(cell, self.sheet.mark) if column.kind == "number" else cell)
        except ValueError as error:
            raise self.fault(f"in {name}, {error}") from None


def read_records(grid: Grid) -> tuple[str, list[Record]] | None:
    """The feed and its rows, if the grid is an export."""
    if not (header := find_header(grid.read())):
        return None
    feed, top, names = header
    sheet = _Sheet(grid, {name: place for place, name in enumerate(names) if name})
    rows = {index: row for index, row in enumerate(grid.read()) if index > top and not all(map(is_blank, row))}
    if not rows:
        raise CaseError(f"{grid.place} has the header of Data Miner's {feed}, but no rows.")
    for index, row in rows.items():
        if len(row) <= max(sheet.columns.values()) or not all(map(is_blank, row[len(names) :])):
            raise CaseError(f"{grid.at(index)}: there are {len(row)} cells, but the header has {len(names)}.")
    column = UTC_TIME if UTC_TIME in names else EASTERN_TIME
    place = sheet.columns[column]
    day_first = bool(day_comes_first({row[place]: None for row in rows.values()}))
    times: dict[Any, datetime] = {}
    for index, row in rows.items():
        if row[place] not in times:
            try:
                times[row[place]] = _in_utc(read_date(row[place], day_first), column)
            except ValueError as error:
                raise CaseError(f"{grid.at(index)}: in {column}, {error}") from None
    return feed, [Record(sheet, index, row, times[row[place]]) for index, row in rows.items()]


def span(records: Sequence[Record]) -> str:
    """A sentence that says which hours there are."""
    first, last = (pick(records, key=lambda record: record.at).at.astimezone(EASTERN) for pick in (min, max))
    return f"{records[0].place} runs from {first:%Y-%m-%d %H:%M} to {last:%Y-%m-%d %H:%M}, Eastern."


def _in_utc(at: datetime, column: str) -> datetime:
    _TIME.read(at.isoformat())  # refuses seconds, and years that no case can have
    if at.minute % 5:
        raise ValueError(f"{at:%H:%M} is not the start of an interval.")
    if not at.tzinfo:
        at = at.replace(tzinfo=UTC if column == UTC_TIME else EASTERN)
        if at.utcoffset() != at.replace(fold=1).utcoffset():
            raise ValueError(f"the clocks change at {at:%Y-%m-%d %H:%M}. Export {UTC_TIME} as well.")
    return at.astimezone(UTC)
