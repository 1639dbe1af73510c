"""Finds the changes that can have had no effect, so that results that did not move are not taken for an answer."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from workbench.case.addresses import RowFinder, row_names
from workbench.case.case import TABLES, Case, Row
from workbench.case.changes.fuel_use import FUEL_COLUMNS, FuelUse
from workbench.case.changes.keys import indices_reached, rows_of, split_key
from workbench.case.changes.scaling import Cell, profiles_of
from workbench.case.problems import listed
from workbench.case.settings import ALL_SETTINGS

_BUILD_FROM_FUEL = "To build an offer from fuel, give the unit a heat_rate and leave its prices blank."


@dataclass(frozen=True)
class Change:
    key: str
    before: Case
    indices: list[int]  # of the rows that it reached
    factor: float | None
    pattern: bool = False  # it picked its rows by `*` or `COLUMN:VALUE`


def idle_changes(case: Case, changes: Sequence[Change]) -> Iterator[str]:
    """A sentence or two for each such change. `case` has had them all."""
    use = FuelUse(case)
    for change in changes:
        causes = [_scaled_setting(change)] if change.key in ALL_SETTINGS else _causes(change, use)
        yield from (f"The change to {change.key} {cause}" for cause in causes if cause)


def idle_edits(before: Case, case: Case, table: str, cells: Collection[Cell], factor: float | None) -> Iterator[str]:
    """The same for cells that were scaled, or else typed over, in a table. A typed cell keeps its profile."""
    use, rows = FuelUse(case), case.rows(table)
    hidden = set() if factor is not None else set(profiles_of(case, table, cells, RowFinder(table, rows)).values())
    for column in sorted({name for _, name in cells}):
        indices = sorted(index for index, name in cells if name == column)
        causes = _causes(Change(f"{table}.*.{column}", before, indices, factor), use)
        if overridden := [index for index in indices if (index, column) in hidden]:
            names = row_names(table, rows)
            where = listed(names[index] for index in overridden)
            causes = [
                f"had no effect on {where}, where a profile takes its place. Edit the profile, or scale the cell."
            ]
        yield from (f"The change to {column} {cause}" for cause in causes if cause)


def _causes(change: Change, use: FuelUse) -> list[str]:
    return [_idle_fuel(change, use), _scaled_blanks(change, use), _pointless(change), _rescaled_loads(change, use.case)]


def _scaled_setting(change: Change) -> str:
    if change.factor is None or change.before.setting(change.key):
        return ""
    hint = " To scale the loads, change loads.*.mw." if change.key == "load_mw" else ""
    return f"had no effect: it scales a setting that is blank or 0.{hint}"


def _scaled_blanks(change: Change, use: FuelUse) -> str:
    if change.factor is None:
        return ""
    case, (table, _, column) = change.before, split_key(change.key)
    rows, default = rows_of(case, table), TABLES[table][column].default
    profiled = profiles_of(case, table, {(index, column) for index in change.indices}, RowFinder(table, rows))
    varying = {index for index, _ in profiled.values()}
    unmoved = [index for index in change.indices if index not in varying and not rows[index].get(column, default)]
    # A blank that stands for 0 is rightly still 0. One that stands for something else has been missed.
    missed = [index for index in unmoved if column not in rows[index]]
    from_fuel = [index for index in missed if use.fills(table, rows[index], column)]
    hint = " A cost built from fuel moves with its fuel's price, heat_rate or markup." if from_fuel else ""
    if column == "fuel_price" and (fuels := sorted({str(rows[i]["fuel"]) for i in missed if rows[i].get("fuel")})):
        hint = f" A blank takes its fuel's price: change fuels.{fuels[0]}.price."
    if len(unmoved) == len(change.indices):
        return f"had no effect: it scales only cells that are blank or 0.{hint}"
    if missed := missed if default is None else from_fuel:
        names = row_names(table, rows)
        return f"had no effect on {listed(names[index] for index in missed)}, whose {column} is blank.{hint}"
    return ""


def _pointless(change: Change) -> str:
    """A unit whose one segment is built from fuel has no row for a change in bulk to reach."""
    case, (table, name, column) = change.before, split_key(change.key)
    if (table, column) != ("offer_points", "price") or not change.pattern:
        return ""
    rows, offered = case.rows(table), set(case.column(table, "unit"))
    implied = [
        {"unit": row.get("name")} for row in case.rows("units") if "heat_rate" in row and row.get("name") not in offered
    ]
    whole = replace(case, tables=case.tables | {table: rows + implied})
    reached = indices_reached(whole, table, name, RowFinder(table, rows))
    missed = [implied[index - len(rows)]["unit"] for index in reached if index >= len(rows)]
    return (
        f"had no effect on {listed(missed)}, whose offer is built from fuel. Change its markup or its fuel's price."
        if missed
        else ""
    )


def _idle_fuel(change: Change, use: FuelUse) -> str:
    table, _, column = split_key(change.key)
    if (table, column) == ("fuels", "price"):
        return _idle_price({str(use.case.rows(table)[index].get("name")) for index in change.indices}, use)
    if table != "units" or column not in FUEL_COLUMNS:
        return ""
    old, units = change.before.rows(table), use.case.rows(table)
    # Clearing a cell has an effect if it was in use. Scaled blanks are told of apart.
    reached = [units[index] for index in change.indices if column in units[index] or column in old[index]]
    if column == "heat_rate" and any((column in old[index]) != (column in units[index]) for index in change.indices):
        return ""  # that starts or stops the building of every blank
    return _idle_units([unit for unit in reached if not use.uses(unit, column)], len(reached), column)


def _idle_price(fuels: set[str], use: FuelUse) -> str:
    units = [unit for unit in use.case.rows("units") if str(unit.get("fuel")) in fuels]
    if not units:
        return f"had no effect: no unit has {listed(sorted(fuels))} as its fuel."
    own = [unit for unit in units if use.has_own_price(unit)]
    typed = [unit for unit in units if not use.has_own_price(unit) and not use.uses(unit, "fuel")]
    if not own:
        return _idle_units(typed, len(units), "the fuel's price")
    cause = f"had no effect on {listed(unit.get('name') for unit in own)}, whose own fuel_price overrides the fuel's."
    return f"{cause} It {_idle_units(typed, len(units), 'that price')}" if typed else cause


def _idle_units(idle: list[Row], reached: int, what: str) -> str:
    if not idle:
        return ""
    extent = "moved no offer or cost" if len(idle) == reached else "missed some units"
    names = listed(unit.get("name") for unit in idle)
    screens = "" if what == "vom" else ", so only the offer screens can use it"
    return f"{extent}: no cost of {names} is built from {what}{screens}. {_BUILD_FROM_FUEL}"


def _rescaled_loads(change: Change, case: Case) -> str:
    table, _, column = split_key(change.key)
    if (table, column) != ("loads", "mw") or case.setting("load_mw") is None:
        return ""
    return "cannot move the peak load, since load_mw scales the loads back to it. Change load_mw, or clear it."
