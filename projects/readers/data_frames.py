"""Reads a case from pandas DataFrames, one for each table."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np

from projects.limits import check_rows
from projects.readers.tables.fleet import rows_of_unit
from projects.readers.tables.mapping import targets
from workbench.case import TABLES, Case, CaseError, Problem, Row, validate
from workbench.case.problems import suggest
from workbench.notebook.optional import import_pandas

pandas = import_pandas("case_from_pandas()")


def read_frames(settings: Mapping[str, Any] | None, frames: Mapping[str, Any]) -> Case:
    if not isinstance(settings, Mapping | pandas.Series | None):
        raise CaseError("The settings must be a dict. Give each table by its name, as in units=frame.")
    if problems := [problem for table, frame in frames.items() for problem in _faults_of_shape(table, frame)]:
        raise CaseError(problems)
    check_rows("The case", sum(map(len, frames.values())))
    tables = {table: _rows(frame) for table, frame in frames.items()}
    notices: list[str] = []
    origins = _part_offers(tables, notices)
    given = {} if settings is None else {str(name): _plain(value) for name, value in settings.items()}
    try:
        return validate(Case(given, {t: tables[t] for t in TABLES if t in tables}, tuple(dict.fromkeys(notices))))
    except CaseError as error:
        raise CaseError(
            replace(problem, table="units", row=origins[place])
            if (place := (problem.table, problem.row)) in origins
            else problem
            for problem in error.problems
        ) from None


def _columns(frame: Any) -> list[tuple[str, Any]]:
    """The named levels of the index, unless a column repeats them, and then the columns."""
    columns = [(str(label), frame.iloc[:, place].array) for place, label in enumerate(frame.columns)]
    levels = [
        (str(label), frame.index.get_level_values(place).array)
        for place, label in enumerate(frame.index.names)
        if label is not None
    ]
    return [(name, cells) for name, cells in levels if not _among(columns, name, cells)] + columns


def _among(columns: list[tuple[str, Any]], name: str, cells: Any) -> bool:
    return any(name == other and list(map(_plain, cells)) == list(map(_plain, same)) for other, same in columns)


def _faults_of_shape(table: str, frame: Any) -> Iterator[Problem]:
    """Each is said once, where validation would say it for every row."""
    if table not in TABLES:
        yield Problem(f"There is no table {table!r}.{suggest(table, TABLES)}")
        return
    if not isinstance(frame, pandas.DataFrame):
        yield Problem(f"it must be a DataFrame, not {type(frame).__name__}.", table)
        return
    names, known = [name for name, _ in _columns(frame)], targets(table)
    for name in dict.fromkeys(names):
        if name not in known:
            yield Problem(f"there is no such column.{suggest(name, known)}", table, columns=(name,))
        elif names.count(name) > 1:
            yield Problem("it is given twice, among the columns and the index.", table, columns=(name,))
    if len(frame) and (first := TABLES[table][TABLES[table].key[0]]).required and first.name not in names:
        cause = f"this column is required. If it is the index, name that with rename_axis({first.name!r})."
        yield Problem(cause, table, columns=(first.name,))


def _rows(frame: Any) -> list[Row]:
    rows: list[Row] = [{} for _ in range(len(frame))]
    for name, cells in _columns(frame):
        for row, cell in zip(rows, map(_plain, cells)):
            if cell is not None and not (isinstance(cell, str) and not cell.strip()):
                row[name] = cell
    return rows


def _plain(cell: Any) -> Any:
    """A cell as JSON would hold it, and None if it is missing. What JSON could not hold is left for validation."""
    if isinstance(cell, np.ndarray) and not cell.ndim:
        cell = cell[()]
    if isinstance(cell, list | tuple | range | np.ndarray | pandas.Series | pandas.api.extensions.ExtensionArray):
        return [_plain(item) for item in getattr(cell, "array", cell)]
    if pandas.isna(cell) is True or pandas.isna(cell) is np.True_:
        return None
    if isinstance(cell, date | np.datetime64 | np.timedelta64):  # numpy would give a count of nanoseconds
        return str(cell)
    if isinstance(cell, np.floating | Decimal):
        return float(str(cell))  # by its digits, so that a 32-bit 0.1 is 0.1
    return cell.item() if isinstance(cell, np.generic) else cell


def _part_offers(tables: dict[str, list[Row]], notices: list[str]) -> dict[tuple[str, int | None], int]:
    """Moves the offers that `units` holds to their own tables. Gives the unit's row for each row so made."""
    origins: dict[tuple[str, int | None], int] = {}
    columns = targets("units")
    offered = {_schedule(point) for point in tables.get("offer_points", [])}
    for index, unit in enumerate(tables.get("units", [])):
        if unit.keys() <= TABLES["units"].by_name.keys():
            continue
        unit.update({n: float(c) for n, c in unit.items() if type(c) is int and columns[n].kind == "number"})
        for table, row in rows_of_unit(unit, f"units, row {index + 1}", notices):
            if table == "offer_points" and _schedule(row) in offered:
                cause = "offer_points has this offer too. Keep one or the other."
                raise CaseError([Problem(cause, "units", index, str(unit["name"]), ("price",))])
            if table != "units":
                origins[table, len(tables.setdefault(table, []))] = index
                tables[table].append(row)
    return origins


def _schedule(point: Row) -> tuple[str, str]:
    schedule = point.get("schedule", TABLES["offer_points"]["schedule"].default)
    return str(point.get("unit")).removesuffix(".0"), str(schedule).strip().lower()
