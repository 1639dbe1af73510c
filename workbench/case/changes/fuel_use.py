"""Which of a unit's costs are built from fuel (rulebook 11), in a case that need not be valid."""

from collections import defaultdict
from functools import cached_property

from workbench.case.addresses import RowFinder
from workbench.case.case import Case, Row
from workbench.case.clock import markets_of, profile_market

_SEGMENTS, _NO_LOAD, _START = "price", "no_load_cost", "start_up_cost"
_ALL = (_SEGMENTS, _NO_LOAD, _START)

# The costs that each column of `units` goes into.
FUEL_COLUMNS = {
    "fuel": _ALL,
    "fuel_price": _ALL,
    "heat_rate": (_SEGMENTS,),
    "performance_factor": _ALL,
    "vom": (_SEGMENTS,),
    "no_load_fuel": (_NO_LOAD,),
    "start_fuel": (_START,),
    "start_maintenance": (_START,),
    "station_service_cost": (_START,),
}


class FuelUse:
    def __init__(self, case: Case) -> None:
        self.case = case

    def uses(self, unit: Row, column: str) -> bool:
        """Whether one of the `FUEL_COLUMNS` goes into any of the unit's costs."""
        points = self._cost_rows["offer_points", str(unit.get("name"))]
        if column == "heat_rate" and points:  # a point's own heat rate comes first
            return any(row.get("price") is None and row.get("heat_rate") is None for row in points)
        if column in ("start_maintenance", "station_service_cost"):
            return _START in self._built(unit)
        burnt = {_SEGMENTS: True, _NO_LOAD: unit.get("no_load_fuel"), _START: unit.get("start_fuel")}
        return any(cost in self._built(unit) and burnt[cost] is not None for cost in FUEL_COLUMNS[column])

    def fills(self, table: str, row: Row, column: str) -> bool:
        """Whether a blank cell of `offers` or `offer_points` stands for a cost built from fuel."""
        if table not in ("offers", "offer_points") or not _is_cost(row):
            return False
        unit = self._units.get(str(row.get("unit")), {})
        parts = {_NO_LOAD: ("no_load_fuel",), _START: ("start_fuel", "start_maintenance", "station_service_cost")}
        return column in self._built(unit) and (column not in parts or any(map(unit.get, parts[column])))

    def idle_fuels(self) -> tuple[str, ...]:
        """The fuels whose price goes into no cost."""
        if not self.case.rows("fuels"):
            return ()
        units = (unit for unit in self.case.rows("units") if self.uses(unit, "fuel") and not self.has_own_price(unit))
        used = {unit.get("fuel") for unit in units}
        return tuple(row["name"] for row in self.case.rows("fuels") if row["name"] not in used)

    def has_own_price(self, unit: Row) -> bool:
        return unit.get("fuel_price") is not None or str(unit.get("name")) in self._own_price_profiles

    def _built(self, unit: Row) -> set[str]:
        """The blanks of its cost schedule, if it has a heat rate."""
        points, offers = (self._cost_rows[table, str(unit.get("name"))] for table in ("offer_points", "offers"))
        if all(row.get("heat_rate") is None for row in (unit, *points)):
            return set()
        blank = {cost for cost in (_NO_LOAD, _START) if all(row.get(cost) is None for row in offers)}
        return blank if points and all(row.get(_SEGMENTS) is not None for row in points) else blank | {_SEGMENTS}

    @cached_property
    def _units(self) -> dict[str, Row]:
        return {str(unit.get("name")): unit for unit in self.case.rows("units")}

    @cached_property
    def _cost_rows(self) -> dict[tuple[str, str], list[Row]]:
        rows = defaultdict(list)
        for table in ("offer_points", "offers"):
            typed, finder = [dict(row) for row in self.case.rows(table)], RowFinder(table, self.case.rows(table))
            for profile in (row for row in self._whole_profiles if row.get("table") == table):
                for index in finder.matches(str(profile.get("name"))):
                    typed[index].setdefault(str(profile.get("column")), 0)  # a profile fills a blank too
            for row in filter(_is_cost, typed):
                rows[table, str(row.get("unit"))].append(row)
        return rows

    @cached_property
    def _whole_profiles(self) -> list[Row]:
        """Those that hold in every market. One for real time alone leaves day ahead to the cell."""
        first = markets_of(self.case)[0]
        return [row for row in self.case.rows("profiles") if profile_market(self.case, row) == first]

    @cached_property
    def _own_price_profiles(self) -> set[str]:
        rows = self._whole_profiles
        return {
            str(row.get("name")) for row in rows if (row.get("table"), row.get("column")) == ("units", "fuel_price")
        }


def _is_cost(row: Row) -> bool:
    return (row.get("schedule") or "cost") == "cost"
