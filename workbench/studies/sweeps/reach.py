"""Which units a KEY reaches, and whether it changes what they offer or what they cost."""

from dataclasses import dataclass

from workbench.case import Case, Row
from workbench.case.changes import is_bulk, rows_reached, split_key
from workbench.case.changes.keys import unit_column
from workbench.case.settings import ALL_SETTINGS

OFFER, COST = "offer", "cost"
_COST_COLUMNS = {
    "units": {
        *("fuel", "fuel_price", "heat_rate", "vom", "no_load_fuel"),
        *("performance_factor", "start_fuel", "start_maintenance", "station_service_cost"),
    },
    "offers": {"no_load_cost", "start_up_cost", "intermediate_start_cost", "cold_start_cost", "sloped"},
    "offer_points": {"mw", "price", "heat_rate"},
    "fuels": {"price"},
}


@dataclass(frozen=True)
class Reach:
    cells: object  # the same for two spellings of one KEY
    units: tuple[str, ...] = ()
    named: str = ""  # the unit, if the KEY names one and not a group
    varies: str = ""  # OFFER, COST, or neither


def reach_of(case: Case, key: str) -> Reach:
    """A KEY that names no row reaches nothing: `apply_changes` says why."""
    table, _, column = split_key(key)
    try:
        rows = rows_reached(case, key)
    except LookupError:
        return Reach(key)
    if key in ALL_SETTINGS:
        return Reach(key)
    units = _units(case, table, rows)
    named = units[0] if len(units) == 1 and table != "fuels" and not is_bulk(case, key) else ""
    return Reach((table, repr(rows), column), units, named, _varies(case, table, column, rows, units))


def _schedule(row: Row) -> tuple[str, str]:
    return str(row.get("unit")), str(row.get("schedule") or "cost")


def _on_fuel(case: Case) -> list[str]:
    """The units whose cost is built from a heat rate."""
    own = [str(row.get("name")) for row in case.rows("units") if row.get("heat_rate") is not None]
    return own + [str(row.get("unit")) for row in case.rows("offer_points") if row.get("heat_rate") is not None]


def _units(case: Case, table: str, rows: list[Row]) -> tuple[str, ...]:
    if table == "fuels":
        fuels = {row.get("name") for row in rows}
        burning = (row for row in case.rows("units") if row.get("fuel") in fuels and row.get("fuel_price") is None)
        return tuple(str(row.get("name")) for row in burning)
    first = unit_column(table)
    return tuple(dict.fromkeys(str(row[first]) for row in rows if first in row))


def _varies(case: Case, table: str, column: str, rows: list[Row], units: tuple[str, ...]) -> str:
    if (table, column) == ("units", "markup"):
        return OFFER
    if column not in _COST_COLUMNS.get(table, ()):
        return ""
    if table in ("units", "fuels"):
        return COST if column == "heat_rate" or set(units) & set(_on_fuel(case)) else ""
    # With no cost schedule, a unit's market schedule is its cost.
    costed = {unit for unit, kind in map(_schedule, case.rows("offer_points")) if kind == "cost"} | set(_on_fuel(case))
    return OFFER if all(kind == "market" and unit in costed for unit, kind in map(_schedule, rows)) else COST
