"""RTS-GMLC's time series. A file holds a year, so only the days of the case are parsed."""

import io
from collections.abc import Mapping
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from projects.readers.rts_gmlc.records import Record, read_number, read_records
from workbench.case import Case, CaseError, apply_changes
from workbench.case.clock import MINUTES, interval_count, markets_of, start_of

Profiles = dict[str, list[float]]  # by market

_ANY_COLUMN = ""  # a file with one row a day holds a single series, which has no heading


class Series:
    """The series that timeseries_pointers.csv lists, over the horizon that `settings` ask for."""

    def __init__(self, folder: Path, settings: Mapping[str, Any]) -> None:
        self._folder = folder
        self._pointers = {
            (row.text("Simulation").lower(), row.text("Object"), row.text("Parameter")): row
            for row in read_records(folder / "timeseries_pointers.csv")
        }
        loads = [row for (_, _, parameter), row in self._pointers.items() if parameter == "MW Load"]
        if not loads:
            raise CaseError("timeseries_pointers.csv lists no MW Load.")
        first_day, _ = _File(self._path(loads[0])).span()
        asked = {key: settings[key] for key in ("market", "start", "intervals") if settings.get(key) not in (None, "")}
        self.horizon = apply_changes(Case({"market": "operating_day", "start": f"{first_day}T00:00"}), asked)
        self._columns: dict[tuple[str, str], dict[str, list[float]]] = {}

    def profiles(self, name: str, parameter: str, heading: str = "") -> Profiles:
        """An object's series in each market that has one. Its column is headed by `heading`, or by its name."""
        pointers = {market: self._pointers.get((market, name, parameter)) for market in markets_of(self.horizon)}
        return {market: self._values(row, market, heading or name) for market, row in pointers.items() if row}

    def _values(self, pointer: Record, market: str, heading: str) -> list[float]:
        key = pointer.text("Data File"), market
        if key not in self._columns:
            self._columns[key] = _File(self._path(pointer)).columns(self.horizon, market)
        columns = self._columns[key]
        if not (values := columns.get(heading) or columns.get(_ANY_COLUMN)):
            raise pointer.fault(f"{key[0]} has no column {heading!r}.")
        return values

    def _path(self, pointer: Record) -> Path:
        """Some releases spell a folder in other capitals than the pointers do."""
        path = self._folder
        for part in pointer.text("Data File").replace("\\", "/").split("/"):
            if path.is_dir() and not (path / part).exists():
                part = next((entry.name for entry in path.iterdir() if entry.name.lower() == part.lower()), part)
            path /= part
        if not path.is_file():
            raise pointer.fault(f"there is no file {pointer.text('Data File')}.")
        return path


class _File:
    """Rows of Year, Month and Day, then either Period and a column an object, or a column a period."""

    def __init__(self, path: Path) -> None:
        self._name = path.name
        self._data = path.read_bytes()
        self._lines = io.BytesIO(self._data)
        self._headings = self._next_cells()
        self._first_row = self._lines.tell()

    def span(self) -> tuple[date, date]:
        """The first and last days."""
        last_row = self._data.rfind(b"\n", 0, len(self._data.rstrip())) + 1
        return self._day_at(self._first_row), self._day_at(last_row)

    def columns(self, horizon: Case, market: str) -> dict[str, list[float]]:
        """The data has 24 hours in every day, so a horizon takes consecutive periods from its clock time."""
        start, count, per_day = start_of(horizon), interval_count(horizon, market), 24 * 60 // MINUTES[market]
        skipped = (start.hour * 60 + start.minute) // MINUTES[market]
        later_days = (skipped + count - 1) // per_day
        first, last = self.span()
        if start.date() < first or later_days > (last - start.date()).days:
            raise CaseError(
                f"settings, start and intervals: the data runs from {first} to {last}, and so does not hold "
                f"{count} intervals from {horizon.setting('start')}."
            )
        rows = [row for day in range(later_days + 1) for row in self._rows(start.date() + timedelta(day), per_day)]
        headings = self._headings[4:] if "Period" in self._headings else [_ANY_COLUMN]
        return dict(zip(headings, map(list, zip(*rows[skipped : skipped + count]))))

    def _rows(self, day: date, periods: int) -> list[list[float]]:
        """A day's numbers, a row a period."""
        place, stamp = f"{self._name}, {day}", [str(day.year), str(day.month), str(day.day)]
        self._lines.seek(self._data.find(f"\n{','.join(stamp)},".encode()) + 1)
        rows = []
        while (cells := self._next_cells())[:3] == stamp:
            if len(cells) != len(self._headings):
                raise CaseError(f"{place}: a row has {len(cells)} cells, under {len(self._headings)} headings.")
            numbers = [read_number(cell, place) for cell in cells[3:]]
            rows += [numbers[1:]] if "Period" in self._headings else [[number] for number in numbers]
        if len(rows) != periods:
            raise CaseError(f"{place}: the day has {len(rows)} periods, and needs {periods}.")
        return rows

    def _day_at(self, position: int) -> date:
        self._lines.seek(position)
        try:
            return date(*map(int, self._next_cells()[:3]))
        except (ValueError, TypeError, OverflowError):
            raise CaseError(f"{self._name}: its rows must begin with Year, Month and Day.") from None

    def _next_cells(self) -> list[str]:
        return self._lines.readline().decode(errors="replace").strip().replace('"', "").split(",")
