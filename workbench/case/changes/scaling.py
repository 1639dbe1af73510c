"""Values such as `*1.2`, which scale a number and its profiles."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from workbench.case.addresses import RowFinder, row_names
from workbench.case.case import TABLES, Case, Row
from workbench.case.changes.keys import rows_of
from workbench.case.columns import Column

SCALABLE = ("number", "integer", "numbers")
_FACTOR = Column("factor", "number", "")

Cell = tuple[int, str]  # a row's index, and a column's name


def factor_of(column: Column, value: Any) -> float | None:
    """The factor of a value such as `*1.2`, or None for any other value. Raises ValueError with the cause.

    >>> [factor_of(Column("mw", "number", ""), value) for value in ("*1.2", "1.2")]
    [1.2, None]
    """
    if not isinstance(value, str) or not value.strip().startswith("*") or column.kind == "text":
        return None
    if column.kind not in SCALABLE:
        raise ValueError(f"{column.name} is not a number, so {value.strip()!r} cannot scale it.")
    try:
        return float(_FACTOR.read(value.strip()[1:].strip() or "*"))
    except ValueError:
        raise ValueError(f"{value.strip()!r} needs a number after the *, as in *1.2.") from None


def scaled(column: Column, cell: Any, factor: float) -> Any:
    """A blank is scaled from its default, and stays blank if that is none or 0. Raises ValueError with the cause."""
    if (value := column.read(cell)) is None and not (value := column.default):
        return None
    if isinstance(value, list):
        if any(isinstance(item, str) for item in value):
            raise ValueError("a profile of words cannot be scaled.")
        return [_times(item, factor) for item in value]
    return column.read(_times(value, factor))


def _times(number: float, factor: float) -> float:
    return float(f"{number * factor:.15g}") + 0.0  # so that 3 x 1.1 is 3.3, and -0.0 is 0.0


def scale_cells(
    case: Case, table: str, cells: Collection[Cell], factor: float, finder: RowFinder | None = None
) -> Case:
    """The case with these cells and their profiles scaled. Raises ValueError with the row and the cause."""
    rows, changed = rows_of(case, table), dict[int, Row]()
    profiles = list(case.rows("profiles"))
    profiled = profiles_of(case, table, cells, finder or RowFinder(table, rows))
    try:
        for index, name in sorted(cells):
            if (value := scaled(TABLES[table][name], rows[index].get(name), factor)) is not None:
                changed[index] = changed.get(index, rows[index]) | {name: value}
        for place, (index, name) in profiled.items():  # noqa: B007  the message below names them
            values = scaled(TABLES["profiles"]["values"], profiles[place].get("values"), factor)
            profiles[place] = profiles[place] | {"values": values}
    except ValueError as error:
        raise ValueError(f"{name} of {row_names(table, rows)[index]}, times {factor:g}: {error}") from None
    tables = {"profiles": profiles} if profiled else {}
    return replace(case, tables=case.tables | tables | {table: with_changed_rows(case, table, changed)})


def profiles_of(case: Case, table: str, cells: Collection[Cell], finder: RowFinder) -> dict[int, Cell]:
    """The profiles of these cells, by their place in `profiles`."""
    found = {}
    for place, profile in enumerate(case.rows("profiles")):
        meant = finder.matches(str(profile.get("name"))) if profile.get("table") == table else []
        meant = [index for index in meant if index < len(case.rows(table))]  # a row that is left out has no profile
        if len(meant) == 1 and (cell := (meant[0], str(profile.get("column")))) in cells:
            found[place] = cell
    return found


def with_changed_rows(case: Case, table: str, changed: Mapping[int, Row]) -> list[Row]:
    """An optional row that was left out is added only if it has changed."""
    given = case.rows(table)
    added = [row for index, row in sorted(changed.items()) if index >= len(given)]
    return [changed.get(index, row) for index, row in enumerate(given)] + added
