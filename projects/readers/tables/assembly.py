"""From grids of cells to a case: which grid is which table, and which cell is which column's."""

from collections import Counter
from datetime import date, time, timedelta
from typing import Any

from projects.grids import NOTICES, SETTINGS, split_part_name
from projects.readers.tables.files import Grid
from workbench.case import FORMAT, TABLES, Case, CaseError, Column, Row
from workbench.case.problems import suggest
from workbench.case.settings import ALL_SETTINGS


def is_table(name: str) -> bool:
    return split_part_name(name)[0] in (SETTINGS, *TABLES)


def build_case(grids: list[Grid], source: str) -> Case:
    """Bad cells and unknown columns are kept, for validation to name."""
    tables = _tables([grid for grid in grids if is_table(grid.name)])
    if not tables:
        raise CaseError(
            f"{source} holds no table of a case. Name each sheet or CSV file for its table, such as units, "
            "offer_points or loads, with the columns' names in its first row."
        )
    settings = _settings(tables.pop(SETTINGS, []))
    is_export = "format" in settings
    _check_format(settings.pop("format", FORMAT))
    return Case(
        _typed(settings, ALL_SETTINGS),
        {name: [_typed(row, TABLES[name].by_name) for row in tables[name]] for name in TABLES if name in tables},
        _left_out([grid for grid in grids if not is_table(grid.name)], is_export),
    )


def _tables(grids: list[Grid]) -> dict[str, list[Row]]:
    parts: dict[tuple[str, int], Grid] = {}
    for grid in grids:
        if (first := parts.setdefault(split_part_name(grid.name), grid)) is not grid:
            raise CaseError(f"{first.place} and {grid.place} are the same table. Keep one.")
    tables: dict[str, list[Row]] = {}
    for name, number in sorted(parts):
        if rows := _records(parts[name, number]):
            tables.setdefault(name, []).extend(rows)
    return tables


def _records(grid: Grid) -> list[Row]:
    """The rows under the header, which is the first row that is not blank."""
    lines = [(line, cells) for line, cells in enumerate(grid.read(), 1) if not all(map(_is_blank, cells))]
    if not lines:
        return []
    header = _header(lines[0][1], grid.place)
    records = []
    for line, cells in lines[1:]:
        record: Row = {}
        for place, cell in enumerate(cells):
            if place in header and cell != "":
                name, part = header[place]
                record[name] = cell if part == 1 else f"{record.get(name, '')}{cell}"
            elif not _is_blank(cell):
                raise CaseError(f"{grid.place}, row {line}: {str(cell)[:60]!r} is in a column that has no name.")
        records.append(record)
    return records


def _header(cells: list[Any], where: str) -> dict[int, tuple[str, int]]:
    """By position, each column's name, and which part of a long cell it holds."""
    header = {place: split_part_name(str(cell)) for place, cell in enumerate(cells) if not _is_blank(cell)}
    for (name, _), count in Counter(header.values()).items():
        if count > 1:
            raise CaseError(f"{where}: the column {name!r} is given twice.")
    for place, (name, part) in header.items():
        if part > 1 and header.get(place - 1) != (name, part - 1):
            raise CaseError(f"{where}: the column {cells[place]!r} does not follow the one that it continues.")
    return header


def _settings(rows: list[Row]) -> Row:
    settings: Row = {}
    for row in rows:
        if "name" not in row or not row.keys() <= {"name", "value"}:
            raise CaseError("settings: there must be two columns, name and value, and a name in every row.")
        if (name := str(row["name"]).strip().lower()) in settings:
            raise CaseError(f"settings: {name!r} is given twice.")
        settings[name] = row.get("value")
    return settings


def _check_format(cell: Any) -> None:
    version = _value(cell, Column("format", "integer", ""))
    if isinstance(version, int) and version > FORMAT:
        raise CaseError(f"format {version} is newer than this program reads ({FORMAT}). Update LMP Workbench.")
    if version != FORMAT:
        raise CaseError(f"settings: format must be the number {FORMAT}, not {str(cell)[:60]!r}.")


def _typed(row: Row, columns: dict[str, Column]) -> Row:
    values = ((name, _value(cell, columns.get(name))) for name, cell in row.items())
    return {name: value for name, value in values if value is not None}


def _value(cell: Any, column: Column | None) -> Any:
    if isinstance(cell, date | time | timedelta):
        cell = str(cell)
    try:
        return column.read(cell) if column else cell
    except ValueError:
        return cell


def _left_out(grids: list[Grid], is_export: bool) -> tuple[str, ...]:
    if grids and is_export:
        from workbench.results import RESULT_TABLES

        grids = [grid for grid in grids if split_part_name(grid.name)[0] not in (NOTICES, *RESULT_TABLES)]
    return tuple(
        f"Left out: {grid.place}, which is not a table of a case.{suggest(grid.name, TABLES)}" for grid in grids
    )


def _is_blank(cell: Any) -> bool:
    return isinstance(cell, str) and not cell.strip()
