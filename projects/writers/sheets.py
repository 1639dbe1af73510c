"""Lays a case and its results out as sheets of plain cells, for a workbook or for CSV files."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from projects.grids import NOTICES, SETTINGS, part_name
from workbench.case import FORMAT, TABLES, Case, Column, Row, Table

if TYPE_CHECKING:
    from workbench.results import Results

# Excel's limit is 32,767 UTF-16 units. A character may take two.
LONGEST_CELL = 16_000

_SETTINGS = Table(
    SETTINGS,
    "",
    ("name",),
    (Column("name", "text", "A setting or a rule parameter."), Column("value", "text", "Blank: its default.")),
)
_NOTICES = Table(
    NOTICES,
    "",
    (),
    (
        Column("status", "text", "optimal, or time_limit if a search was cut short."),
        Column("notice", "text", "What to know about these results."),
    ),
)


@dataclass(frozen=True)
class Sheet:
    name: str
    columns: list[Column]
    cells: list[list[Any]]  # by column; each is text, a number, a flag or None

    def rows(self) -> Iterator[tuple[Any, ...]]:
        return zip(*self.cells)


def case_sheets(case: Case) -> list[Sheet]:
    """The settings and each table that has rows. Bad cells are written as they are."""
    settings = [{"name": name, "value": value} for name, value in {"format": FORMAT, **case.settings}.items()]
    tables = [_sheet(table, case.rows(name)) for name, table in TABLES.items() if case.rows(name)]
    return [_sheet(_SETTINGS, settings), *tables]


def result_sheets(results: "Results") -> list[Sheet]:
    from workbench.results import RESULT_TABLES

    notices = [notice.text for notice in results.notices] or ["None."]
    sheets = [_sheet(_NOTICES, [{"status": results.status, "notice": text} for text in notices])]
    for name, table in RESULT_TABLES.items():
        if len(found := results[name]):
            sheets.append(Sheet(name, list(table.columns), [found.cells(column.name) for column in table.columns]))
    return sheets


def _sheet(table: Table, rows: list[Row]) -> Sheet:
    """Columns in use come first. The blank ones follow, ready to be filled in."""
    given = dict.fromkeys(name for row in rows for name in row)
    unknown = [Column(name, "text", "There is no such column.") for name in given if name not in table.by_name]
    sheet = Sheet(table.name, [], [])
    for column in sorted([*table.columns, *unknown], key=lambda column: column.name not in given):
        for number, cells in enumerate(_parts([_plain(row.get(column.name)) for row in rows]), 1):
            continued = replace(column, name=part_name(column.name, number), help="Continues the cell to its left.")
            sheet.columns.append(column if number == 1 else continued)
            sheet.cells.append(cells)
    return sheet


def _plain(cell: Any) -> Any:
    if isinstance(cell, list | tuple):
        # Without the brackets a spreadsheet would take some lists for a number, a date or a formula.
        return f"[{', '.join(str(item).removesuffix('.0') for item in cell)}]" if cell else None
    is_number = isinstance(cell, int | float) and abs(cell) < 1e300
    return cell if cell is None or is_number else str(cell)


def _parts(cells: list[Any]) -> Iterator[list[Any]]:
    """A column, then as many more as its longest text needs."""
    yield [cell[:LONGEST_CELL] if isinstance(cell, str) else cell for cell in cells]
    longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
    for start in range(LONGEST_CELL, longest, LONGEST_CELL):
        yield [cell[start : start + LONGEST_CELL] if isinstance(cell, str) else None for cell in cells]
