"""Changes to a case, given as KEY and value: the currency of `--set`, scenarios and sweeps."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any

from workbench.case.addresses import RowFinder
from workbench.case.case import TABLES, Case, Row
from workbench.case.clock import interval_count, markets_of, profile_market
from workbench.case.columns import Column
from workbench.case.problems import CaseError, Problem, suggest
from workbench.case.references import following_points
from workbench.case.settings import ALL_SETTINGS


def apply_changes(case: Case, changes: Mapping[str, Any]) -> Case:
    """A copy of the case with each KEY set to its value. A blank value restores the default.

    Offer points go by their ranks before any of the changes, and keep their profiles if a change reorders them.
    Raises `CaseError` for keys that name nothing and values of the wrong kind. The copy is not yet validated.
    """
    if not changes:
        return case
    settings, tables = dict(case.settings), dict(case.tables)
    problems = []
    points = cache(partial(RowFinder, "offer_points", case.rows("offer_points")))
    for key, value in changes.items():
        try:
            value = column_of(key).read(value)
            if key in ALL_SETTINGS:
                settings = _with(settings, key, value)
            else:
                _change_cell(tables, key, value, points)
        except (LookupError, ValueError) as error:
            problems.append(Problem(f"{key}: {error.args[0]}"))
    if problems:
        raise CaseError(problems)
    changed = replace(case, settings=settings, tables=tables)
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


def column_of(key: str) -> Column:
    """The definition of what a KEY names. Raises LookupError with the cause."""
    if key in ALL_SETTINGS:
        return ALL_SETTINGS[key]
    if key.count(".") < 2:
        raise LookupError(f"not a setting, a rule parameter or TABLE.NAME.COLUMN.{suggest(key, ALL_SETTINGS)}")
    table, _, column = split_key(key)
    if table not in TABLES:
        raise LookupError(f"there is no table {table!r}.{suggest(table, TABLES)}")
    if column not in TABLES[table].by_name:
        raise LookupError(f"{table} has no column {column!r}.{suggest(column, TABLES[table].by_name)}")
    return TABLES[table][column]


def split_key(key: str) -> tuple[str, str, str]:
    """Table, row name and column.

    >>> split_key("units.St. Mary 1.eco_max")
    ('units', 'St. Mary 1', 'eco_max')
    """
    table, _, rest = key.partition(".")
    name, _, column = rest.rpartition(".")
    return table, name, column


def _with(row: Row, column: str, value: Any) -> Row:
    return {name: cell for name, cell in (row | {column: value}).items() if cell is not None}


def _change_cell(tables: dict[str, list[Row]], key: str, value: Any, points: Callable[[], RowFinder]) -> None:
    table, name, column = split_key(key)
    rows = list(tables.get(table, []))
    if table == "offers":
        rows += _implied_offers(rows, tables.get("offer_points", []))
    finder = points() if table == "offer_points" else RowFinder(table, rows)
    index = finder.find(name)
    rows[index] = _with(rows[index], column, value)
    given = len(tables.get(table, []))
    tables[table] = rows[:given] + ([rows[index]] if index >= given else [])

    # A profile of the cell would hide the change, so the new value holds in every interval.
    def hides(profile: Row) -> bool:
        with suppress(LookupError):
            same_column = (profile.get("table"), profile.get("column")) == (table, column)
            return same_column and finder.find(str(profile.get("name"))) == index
        return False

    if "profiles" in tables:
        tables["profiles"] = [profile for profile in tables["profiles"] if not hides(profile)]


def _implied_offers(offers: list[Row], points: list[Row]) -> list[Row]:
    """The optional `offers` rows that were left out."""

    def schedules(rows: list[Row]) -> dict[tuple[str, str], None]:
        return dict.fromkeys((str(row.get("unit")), str(row.get("schedule") or "cost")) for row in rows)

    given = schedules(offers)
    return [
        {"unit": unit, "schedule": schedule} for unit, schedule in schedules(points) if (unit, schedule) not in given
    ]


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
