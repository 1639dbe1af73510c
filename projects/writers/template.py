"""A workbook to fill in: the main tables, each with a few made-up rows that solve."""

import io
from pathlib import Path
from typing import Any

from xlsxwriter import Workbook

from projects.failures import explaining_failure
from projects.grids import SETTINGS
from projects.replacing import replacing
from projects.writers.workbook import INPUT_COLOUR, MOST_ROWS
from workbench.case import TABLES, CaseError, Column
from workbench.case.settings import ALL_SETTINGS

_LONGEST_HINT = 255  # Excel's limit

_SETTINGS = {
    "title": "My market",
    "notes": "Made-up figures: type over them. Select a cell to see what it means. Most may be left blank.",
    "market": "real_time",
    "rules": "pjm-2022",
    "start": None,
    "intervals": None,
}
# Each sheet's columns, then its rows.
_SHEETS: dict[str, tuple[str, list[tuple[Any, ...]]]] = {
    "units": (
        "name type commitment eco_min eco_max start_up_min min_run_min min_down_min notification_min ramp_rate bus "
        "participant",
        [
            ("Coal", "steam", "committed", 100, 400),
            ("Gas", "combined_cycle", "committed", 50, 200),
            ("Peaker", "combustion_turbine", "economic", 40, 50, 10, 60),
        ],
    ),
    "offer_points": ("unit mw price", [("Coal", 250, 18), ("Coal", 400, 22), ("Gas", 200, 35), ("Peaker", 50, 60)]),
    "offers": ("unit no_load_cost start_up_cost sloped", [("Coal", 800), ("Gas", 500), ("Peaker", 200, 600)]),
    "loads": ("name mw bus participant", [("City", 380), ("Mill", 150)]),
    "reserve_requirements": ("service mw zone penalty", []),
    "buses": ("name zone reserve_zone", []),
    "lines": ("name from_bus to_bus reactance limit_mw in_service", []),
    "profiles": ("table name column market values", []),
}


def write_template(path: Path) -> None:
    """Replaces the target only once complete. Raises `CaseError` if it cannot be written."""
    if path.suffix.lower() != ".xlsx":
        raise CaseError(f"A workbook's name ends in .xlsx, and {path.name!r} does not.")
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        for table, (names, rows) in _SHEETS.items():
            _add_table(book, table, [TABLES[table][name] for name in names.split()], rows)
        _add_settings(book)
    with explaining_failure(path, "written"), replacing(path) as draft:
        draft.write_bytes(content.getvalue())


def _add_sheet(book: Workbook, name: str, headings: list[str]) -> Any:
    sheet = book.add_worksheet(name)
    sheet.freeze_panes(1, 1)
    sheet.set_row(0, 21)
    style = book.add_format({"bold": True, "font_color": "white", "bg_color": INPUT_COLOUR, "valign": "vcenter"})
    sheet.write_row(0, 0, headings, style)
    return sheet


def _add_table(book: Workbook, table: str, columns: list[Column], rows: list[tuple[Any, ...]]) -> None:
    headings = [f"{column.name} ({column.unit})" if column.unit else column.name for column in columns]
    sheet = _add_sheet(book, table, headings)
    for place, (column, heading) in enumerate(zip(columns, headings)):
        # In a text cell, Excel leaves a name like 007 as it is typed.
        style = book.add_format({"num_format": "@"}) if column.kind in ("text", "numbers") else None
        sheet.set_column(place, place, max(12, *(len(text) + 3 for text in (heading, *column.choices))), style)
        sheet.data_validation(0, place, 0, place, {"validate": "any", **_hint(column)})
        sheet.data_validation(1, place, MOST_ROWS, place, _entry_rule(column))
    for row, cells in enumerate(rows, 1):
        sheet.write_row(row, 0, cells)


def _add_settings(book: Workbook) -> None:
    sheet = _add_sheet(book, SETTINGS, ["name", "value"])
    sheet.set_column(0, 0, 14)
    sheet.set_column(1, 1, 90, book.add_format({"align": "left"}))
    for row, (name, value) in enumerate(_SETTINGS.items(), 1):
        sheet.write_row(row, 0, [name, value])
        sheet.data_validation(row, 1, row, 1, _entry_rule(ALL_SETTINGS[name]))


def _entry_rule(column: Column) -> dict[str, Any]:
    choices = ["yes", "no"] if column.kind == "flag" else list(column.choices)
    return ({"validate": "list", "source": choices} if choices else {"validate": "any"}) | _hint(column)


def _hint(column: Column) -> dict[str, str]:
    blank = "" if column.default is None else f" Blank: {str(column.default).removesuffix('.0')}."
    text = column.help + (" Required." if column.required else blank)
    return {"input_title": column.name, "input_message": text[:_LONGEST_HINT]}
