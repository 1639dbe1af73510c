"""Makes the changed copy of a case."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any

from workbench.case.addresses import RowFinder
from workbench.case.case import TABLES, Case, Row
from workbench.case.changes.effects import Change, idle_changes
from workbench.case.changes.keys import column_of, indices_reached, is_pattern, rows_of, split_key
from workbench.case.changes.scaling import factor_of, profiles_of, scale_cells, scaled, with_changed_rows
from workbench.case.clock import interval_count, markets_of, profile_market
from workbench.case.problems import CaseError, Problem
from workbench.case.references import following_points
from workbench.case.settings import ALL_SETTINGS


def apply_changes(case: Case, changes: Mapping[str, Any]) -> Case:
    """A copy of the case with each KEY set in turn. A blank value restores the default, and `*1.2` scales.

    Offer points go by their ranks before any of the changes, and keep their profiles if a change reorders them.
    Raises `CaseError` for keys that name nothing and values of the wrong kind. The copy is not yet validated.
    """
    if not changes:
        return case
    changed, problems, made = case, [], []
    points = cache(partial(RowFinder, "offer_points", case.rows("offer_points")))
    for key, value in changes.items():
        try:
            column, indices, before = column_of(key), [], changed
            factor = factor_of(column, value)
            if key in ALL_SETTINGS:
                changed = _change_setting(changed, key, value)
            else:
                table, name, _ = split_key(key)
                value = column.read(value) if factor is None else None
                finder = points() if table == "offer_points" else RowFinder(table, rows_of(changed, table))
                indices = indices_reached(changed, table, name, finder)
                if factor is None:
                    changed = _set_cells(changed, table, indices, column.name, value, finder)
                else:
                    changed = scale_cells(changed, table, {(index, column.name) for index in indices}, factor, finder)
            made.append(Change(key, before, indices, factor, is_pattern(split_key(key)[1])))
        except (LookupError, ValueError) as error:
            problems.append(Problem(f"{key}: {error.args[0]}"))
    if problems:
        raise CaseError(problems)
    changed = replace(changed, idle_changes=(*case.idle_changes, *idle_changes(changed, made)))
    if any(key.startswith("offer_points.") and key.endswith(".mw") for key in changes):
        changed = following_points(changed, case.rows("offer_points"))
    if (case.setting("market"), changed.setting("market")) == ("operating_day", "day_ahead"):
        kept = {name: rows for name, rows in changed.tables.items() if not _holds_events(name)}
        changed = replace(changed, tables=kept)
    return _drop_later_events(_shorten_profiles(changed)) if "intervals" in changes else changed


def scenario_changes(case: Case, name: str) -> dict[str, Any]:
    """The KEYs and values of a named scenario."""
    names = [str(known) for known in case.column("scenarios", "name")]
    if name not in names:
        known = f"The scenarios are: {', '.join(names)}." if names else "This case has none."
        raise CaseError(f"There is no scenario {name!r}. {known}")
    rows = case.rows("scenario_changes")
    return {str(row["key"]): row.get("value") for row in rows if str(row.get("scenario")) == name and row.get("key")}


def apply_scenario(case: Case, name: str) -> Case:
    """The case as a named scenario changes it."""
    changes = scenario_changes(case, name)
    try:
        return apply_changes(case, changes)
    except CaseError as error:
        raise CaseError(Problem(f"scenario {name!r}, {problem}") for problem in error.problems) from None


def _with(row: Row, column: str, value: Any) -> Row:
    return {name: cell for name, cell in (row | {column: value}).items() if cell is not None}


def _change_setting(case: Case, key: str, value: Any) -> Case:
    column = ALL_SETTINGS[key]
    factor = factor_of(column, value)
    value = column.read(value) if factor is None else scaled(column, case.setting(key), factor)
    return replace(case, settings=_with(case.settings, key, value))


def _set_cells(case: Case, table: str, indices: list[int], column: str, value: Any, finder: RowFinder) -> Case:
    rows = rows_of(case, table)
    tables = {table: with_changed_rows(case, table, {index: _with(rows[index], column, value) for index in indices})}
    # A profile of the cell would hide the change, so the new value holds in every interval.
    if hiding := profiles_of(case, table, {(index, column) for index in indices}, finder):
        tables["profiles"] = [row for place, row in enumerate(case.rows("profiles")) if place not in hiding]
    return replace(case, tables=case.tables | tables)


def _shorten_profiles(case: Case) -> Case:
    """Asking for fewer intervals means the first part of each profile."""
    profiles = []
    for row in case.rows("profiles"):
        with suppress(ValueError, TypeError):  # validation reports bad profiles and settings
            count = interval_count(case, profile_market(case, row))
            row = row | {"values": TABLES["profiles"]["values"].read(row.get("values"))[:count]} if count else row
        profiles.append(row)
    return replace(case, tables=case.tables | {"profiles": profiles}) if profiles else case


def _drop_later_events(case: Case) -> Case:
    tables = dict(case.tables)
    for name, rows in case.tables.items():
        if _holds_events(name):
            with suppress(ValueError, TypeError):
                count, first = interval_count(case, markets_of(case)[-1]), TABLES[name]["first_interval"]
                tables[name] = [row for row in rows if (first.read(row.get(first.name)) or 1) <= count]
    return replace(case, tables=tables)


def _holds_events(table: str) -> bool:
    """In an operating day these happen in real time."""
    return table in TABLES and "first_interval" in TABLES[table].by_name
