"""Changes to a table's rows that other tables must follow. Each returns a changed copy of the case."""

from collections import Counter
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import count
from typing import Any

from ui.session.cells import as_text, typed
from workbench.case import TABLES, Case, CaseError, Column, Row
from workbench.case.changes import column_of, split_key
from workbench.case.references import following_points
from workbench.case.settings import ALL_SETTINGS

Cells = Mapping[tuple[int, str], Any]  # by row index and column name


def with_rows(case: Case, **tables: list[Row]) -> Case:
    return replace(case, tables=case.tables | tables)


def with_cells(case: Case, table: str, cells: Cells) -> Case:
    """Cells past the end make new rows, and a new name carries to whatever used the old one. Raises `CaseError`."""
    rows = list(case.rows(table))
    for (index, column), text in cells.items():
        rows += [{} for _ in range(index + 1 - len(rows))]
        row = rows[index] | {column: typed(TABLES[table][column], text)}
        rows[index] = {name: cell for name, cell in row.items() if cell is not None}
    names = _new_names(table, case.rows(table), rows) if TABLES[table].key == ("name",) else {}
    old, case = case.rows(table), with_rows(case, **{table: rows})
    if table == "offer_points" and any(column in TABLES[table].key for _, column in cells):
        return following_points(case, old, _places_of_points(old, rows))
    return _renamed(case, table, names) if names else case


def without_rows(case: Case, table: str, indices: Collection[int]) -> Case:
    """The rows that belong to a deleted one, such as a unit's offers and profiles, go with it."""
    kept = [row for index, row in enumerate(case.rows(table)) if index not in indices]
    tables = {table: kept}
    if table == "offer_points":
        old, place = case.rows(table), count()
        places = [None if index in indices else next(place) for index in range(len(old))]
        return following_points(with_rows(case, **tables), old, places)
    if TABLES[table].key == ("name",):
        gone = dict.fromkeys(_names(case.rows(table)).keys() - _names(kept).keys(), "")
        for owned in filter(lambda other: _belongs(other, table), TABLES):
            tables[owned] = [row for row in case.rows(owned) if as_text(row.get(TABLES[owned].key[0])) not in gone]
        tables["profiles"] = [row for row in case.rows("profiles") if _renamed_profile(row, table, gone) == row]
    return with_rows(case, **tables)


def free_name(stem: str, taken: Collection[str]) -> str:
    """
    >>> free_name("Unit", {"Unit 1", "CT"})
    'Unit 2'
    """
    return next(name for number in count(1) if (name := f"{stem} {number}") not in taken)


def _places_of_points(old: list[Row], new: list[Row]) -> list[int]:
    """An edited point stays in its row, unless a paste has only put the same points in another order."""

    def key(row: Row) -> tuple[str, ...]:
        return as_text(row.get("unit")), as_text(row.get("schedule") or "cost"), as_text(row.get("mw"))

    place = {key(row): index for index, row in enumerate(new)}
    found = [place[known] for known in map(key, old) if known in place]
    return found if len(set(found)) == len(old) else list(range(len(old)))


def _names(rows: list[Row]) -> Counter[str]:
    return Counter(as_text(row["name"]) for row in rows if row.get("name") is not None)


def _new_names(table: str, old: list[Row], new: list[Row]) -> dict[str, str]:
    """A blank or repeated name is refused: once rows had followed it, they could not be told apart again."""
    before, after, names = _names(old), _names(new), {}
    for old_row, new_row in zip(old, new):
        was, now = as_text(old_row.get("name")), as_text(new_row.get("name"))
        if was != now and before[was] == 1:
            if not now:
                raise CaseError(f"{was!r} needs a name. To remove it, delete its row.")
            if after[now] > 1:
                raise CaseError(f"{was!r} was not renamed: {table} already has a row named {now!r}.")
            names[was] = now
    return names


def _belongs(table: str, owner: str) -> bool:
    """Whether the table's rows are named after rows of `owner`."""
    return table in TABLES and bool(TABLES[table].key) and TABLES[table][TABLES[table].key[0]].refers_to == owner


def _renamed(case: Case, table: str, names: Mapping[str, str]) -> Case:
    def follow(row: Row, columns: list[str]) -> Row:
        moved = {column: names[old] for column in columns if (old := as_text(row.get(column))) in names}
        return row | moved if moved else row

    def referring(columns: Mapping[str, Column]) -> list[str]:
        return [name for name, column in columns.items() if column.refers_to == table]

    tables = dict(case.tables)
    for other in tables.keys() & TABLES.keys():
        if columns := referring(TABLES[other].by_name):
            tables[other] = [follow(row, columns) for row in tables[other]]
    tables["profiles"] = [_renamed_profile(row, table, names) for row in tables.get("profiles", [])]
    tables["scenario_changes"] = [_renamed_change(row, table, names) for row in tables.get("scenario_changes", [])]
    if "sweeps" in tables:
        tables["sweeps"] = [_renamed_sweep(row, table, names) for row in tables["sweeps"]]
    return replace(case, settings=follow(case.settings, referring(ALL_SETTINGS)), tables=tables)


def _renamed_address(address: str, of_table: str, table: str, names: Mapping[str, str]) -> str:
    """`CT` or `CT/cost/2`, when CT has a new name."""
    if of_table == table:
        return names.get(address, address)
    stem = address if _belongs(of_table, table) else ""
    while stem and stem not in names:
        stem = stem.rpartition("/")[0]
    return names[stem] + address[len(stem) :] if stem else address


def _renamed_profile(row: Row, table: str, names: Mapping[str, str]) -> Row:
    old = as_text(row.get("name"))
    new = _renamed_address(old, as_text(row.get("table")), table, names)
    return row if new == old else row | {"name": new}


def _renamed_sweep(row: Row, table: str, names: Mapping[str, str]) -> Row:
    keys = (column for column in ("key", "second_key") if column in row)
    return row | {column: _renamed_change({"key": row[column]}, table, names)["key"] for column in keys}


def _renamed_change(row: Row, table: str, names: Mapping[str, str]) -> Row:
    key = as_text(row.get("key"))
    with suppress(LookupError):
        if column_of(key).refers_to == table and row.get("value") in names:
            row = row | {"value": names[row["value"]]}
    of_table, address, column = split_key(key)
    new = _renamed_address(address, of_table, table, names)
    heading, colon, value = address.partition(":")
    picked_by = (TABLES["units"].by_name | TABLES[of_table].by_name).get(heading) if of_table in TABLES else None
    if colon and picked_by and picked_by.refers_to == table and value in names:
        new = f"{heading}:{names[value]}"
    return row if new == address else row | {"key": f"{of_table}.{new}.{column}"}
