"""Writes sheets as a formatted Excel workbook."""

import re
from functools import cache
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.worksheet import Worksheet

from projects.grids import SETTINGS, part_name
from projects.replacing import replacing
from projects.writers.sheets import Sheet
from workbench.case import Column
from workbench.case.settings import ALL_SETTINGS

MOST_ROWS = 1_048_575  # Excel's limit, less the header
INPUT_COLOUR, RESULT_COLOUR = "#1F4E79", "#2E6B45"
_WIDEST = 60
_ROWS_MEASURED = 200
_NEEDS_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4})|[\x00-\x08\x0b-\x1f\ufffe\uffff]")


class _Exact(float):
    """XlsxWriter formats numbers to 16 digits, and some need 17 to come back the same."""

    def __format__(self, _: str) -> str:
        return repr(self).removesuffix(".0").upper()


class _Page(Worksheet):
    @staticmethod
    def _escape_control_characters(text: object) -> str:
        """XlsxWriter's own misses look-alikes that overlap, so `_x0041_x0042_` would come back as other text."""
        return _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", str(text))


def write_workbook(path: Path, inputs: list[Sheet], outputs: list[Sheet]) -> None:
    with replacing(path) as draft, TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        book = _Book(draft, scratch)
        for sheet in inputs:
            book.add(sheet, is_result=False)
        for sheet in outputs:
            book.add(sheet, is_result=True)
        try:
            book.file.close()
        except FileCreateError as error:
            raise error.args[0] from None  # the OSError that it wraps


class _Book:
    def __init__(self, path: Path, scratch: str) -> None:
        self.file = Workbook(str(path), {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        self.style = cache(lambda **properties: self.file.add_format(properties))

    def add(self, sheet: Sheet, is_result: bool) -> None:
        """A table that is too long for one sheet goes on in `name (2)` and so on."""
        rows, size = sheet.rows(), len(sheet.cells[0])
        styles = [self._cell_style(column, is_result) for column in sheet.columns]
        for number, start in enumerate(range(0, size, MOST_ROWS), 1):
            page = self.file.add_worksheet(part_name(sheet.name, number), _Page)
            self._head(page, sheet, styles, RESULT_COLOUR if is_result else INPUT_COLOUR)
            page.autofilter(0, 0, min(size - start, MOST_ROWS), len(styles) - 1)
            for row, cells in enumerate(islice(rows, MOST_ROWS), 1):
                if sheet.name == SETTINGS:
                    self._write_setting(page, row, cells)
                else:
                    _write_row(page, row, cells, styles)

    def _cell_style(self, column: Column, is_result: bool) -> Any:
        if column.kind == "number":
            return self.style(num_format=_number_format(column, is_result))
        if column.kind in ("integer", "flag"):
            return self.style(align="right")
        # In a text cell, Excel leaves a name like 007 as it is typed.
        return self.style(num_format="@", align="left", indent=1)

    def _head(self, page: Any, sheet: Sheet, styles: list[Any], colour: str) -> None:
        page.set_tab_color(colour)
        page.freeze_panes(1, 1)
        page.repeat_rows(0)
        page.set_landscape()
        page.set_row(0, 21)
        for place, column in enumerate(sheet.columns):
            # The indent keeps a right-aligned header clear of its filter button.
            align, indent = ("right", 2) if column.kind in ("number", "integer", "flag") else ("left", 1)
            style = self.style(
                bold=True, font_color="white", bg_color=colour, valign="vcenter", align=align, indent=indent
            )
            page.set_column(place, place, _width(column, sheet.cells[place]), styles[place])
            page.write_string(0, place, column.name, style)
            _write_note(page, 0, place, column)

    def _write_setting(self, page: Any, row: int, cells: tuple[Any, ...]) -> None:
        styles = [
            self.style(num_format="@" if isinstance(cell, str) else "General", align="left", indent=1) for cell in cells
        ]
        _write_row(page, row, cells, styles)
        if cells[0] in ALL_SETTINGS:
            _write_note(page, row, 0, ALL_SETTINGS[cells[0]])


def _write_row(page: Any, row: int, cells: tuple[Any, ...], styles: list[Any]) -> None:
    for place, cell in enumerate(cells):
        if isinstance(cell, str):
            page.write_string(row, place, cell, styles[place])
        elif isinstance(cell, bool):
            page.write_boolean(row, place, cell, styles[place])
        elif cell is not None:
            page.write_number(row, place, _Exact(cell), styles[place])


def _write_note(page: Any, row: int, place: int, column: Column) -> None:
    lines = [column.help]
    if column.unit:
        lines.append(f"Unit: {column.unit}")
    if column.choices:
        lines.append(f"Choices: {', '.join(column.choices)}")
    if column.required:
        lines.append("Required.")
    elif column.default not in (None, "", ()):
        lines.append(f"Blank: {_cell_text(column.default)}")
    height = 16 + 17 * sum(1 + len(line) // 44 for line in lines)
    page.write_comment(row, place, "\n".join(lines), {"width": 320, "height": height, "font_size": 9})


def _cell_text(value: Any) -> str:
    return f"{value:,.10g}" if isinstance(value, float) else str(value)


def _number_format(column: Column, is_result: bool) -> str:
    """Only what is shown is rounded. The cell holds every digit."""
    if column.unit.startswith("$"):
        return "#,##0.00" if is_result else "#,##0.00####"
    if column.unit in ("MW", "MWh"):
        return "#,##0.00" if is_result else "#,##0.0#####"
    return "General"


def _width(column: Column, cells: list[Any]) -> int:
    sample = cells[:: max(1, len(cells) // _ROWS_MEASURED)]
    longest = max((len(_cell_text(cell)) for cell in sample if cell is not None), default=0)
    return min(max(len(column.name) + 6, longest + 4), _WIDEST)
