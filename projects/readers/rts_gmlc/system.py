"""RTS-GMLC's tables and series as the tables of a case."""

from collections import defaultdict
from pathlib import Path

from projects.readers.rts_gmlc import units
from projects.readers.rts_gmlc.records import Record, read_records
from projects.readers.rts_gmlc.series import Profiles, Series
from workbench.case import Row
from workbench.case.case import RTO


class System:
    def __init__(self, folder: Path, series: Series) -> None:
        self.tables: dict[str, list[Row]] = defaultdict(list)
        self._series = series
        self._products = read_records(folder / "reserves.csv", optional=True)
        storage = read_records(folder / "storage.csv", optional=True)
        self._reservoirs = {row.text("GEN UID"): row for row in storage if row.text("position") == "head"}
        buses = read_records(folder / "bus.csv")
        self.tables["buses"] = [_bus(row) for row in buses]
        self.tables["lines"] = [_line(row) for row in read_records(folder / "branch.csv")]
        self.tables["dc_lines"] = [_dc_line(row) for row in read_records(folder / "dc_branch.csv", optional=True)]
        self._add_loads([bus for bus in buses if bus.number("MW Load") > 0])
        self._add_requirements()
        for generator in read_records(folder / "gen.csv"):
            if generator.text("Unit Type") != "SYNC_COND":
                self._add_unit(generator)

    def _add_loads(self, buses: list[Record]) -> None:
        """Each bus takes a fixed share of its area's load."""
        for bus in buses:
            area, name = bus.text("Area"), f"Load {bus.text('Bus ID')}"
            share = bus.number("MW Load") / sum(row.number("MW Load") for row in buses if row.text("Area") == area)
            if not (profiles := self._series.profiles(area, "MW Load")):
                raise bus.fault(f"timeseries_pointers.csv lists no MW Load for area {area}.")
            load = {"name": name, "bus": bus.text("Bus ID"), "mw": bus.number("MW Load")}
            self.tables["loads"].append(load | {"participant": f"Area {area} load"})
            shared = {market: [round(mw * share, 4) for mw in values] for market, values in profiles.items()}
            self._add_profiles("loads", name, "mw", shared)

    def _add_requirements(self) -> None:
        for product in self._named("Spin_Up"):
            areas = product.items("Eligible Regions")
            self._add_requirement("synchronized", f"Area {areas[0]}" if len(areas) == 1 else RTO, [product])
        if directions := self._named("Reg_"):
            self._add_requirement("regulation", RTO, directions)

    def _add_requirement(self, service: str, zone: str, products: list[Record]) -> None:
        """The greatest of the products, interval by interval."""
        mw = max(product.number("Requirement (MW)") for product in products)
        self.tables["reserve_requirements"].append({"service": service, "zone": zone, "mw": mw})
        greatest: Profiles = {}
        for product in products:
            for market, values in self._series.profiles(product.text("Reserve Product"), "Requirement").items():
                greatest[market] = list(map(max, values, greatest.get(market, values)))
        self._add_profiles("reserve_requirements", f"{service}/{zone}", "mw", greatest)

    def _add_unit(self, generator: Record) -> None:
        unit, kind = units.unit_of(generator), generator.text("Unit Type")
        if kind in units.THERMAL_TYPES:
            unit |= units.thermal_cells(generator)
            offer, points = units.thermal_offer(generator)
            self.tables["offers"].append(offer)
            self.tables["offer_points"] += points
            if self._may_provide(generator, "Reg_"):
                self.tables["regulation_offers"].append(units.regulation_offer(unit))
        else:
            self.tables["offer_points"].append({"unit": unit["name"], "mw": unit["eco_max"], "price": 0.0})
        if kind == "STORAGE":
            unit |= units.storage_cells(generator, self._reservoir(generator))
        if not self._may_provide(generator, "Spin_Up"):
            unit["reserve_limit_mw"] = 0.0
        self.tables["units"].append(unit)
        self._add_profiles("units", unit["name"], "eco_min", self._series.profiles(unit["name"], "PMin MW"))
        self._add_profiles("units", unit["name"], "eco_max", self._availability(generator))

    def _availability(self, generator: Record) -> Profiles:
        name = generator.text("GEN UID")
        if generator.text("Unit Type") != "CSP":
            return self._series.profiles(name, "PMax MW")
        inflow = self._series.profiles(self._reservoir(generator).text("Storage"), "Natural_Inflow", name)
        most = generator.number("PMax MW")
        return {market: [min(mw, most) for mw in values] for market, values in inflow.items()}

    def _reservoir(self, generator: Record) -> Record:
        if (name := generator.text("GEN UID")) not in self._reservoirs:
            raise generator.fault(f"storage.csv has no head storage for {name}.")
        return self._reservoirs[name]

    def _may_provide(self, generator: Record, product: str) -> bool:
        category = generator.text("Category")
        return any(category in row.items("Eligible Device SubCategories") for row in self._named(product))

    def _named(self, beginning: str) -> list[Record]:
        return [product for product in self._products if product.text("Reserve Product").startswith(beginning)]

    def _add_profiles(self, table: str, name: str, column: str, profiles: Profiles) -> None:
        cell = {"table": table, "name": name, "column": column}
        self.tables["profiles"] += [cell | {"market": market, "values": values} for market, values in profiles.items()]


def _bus(row: Record) -> Row:
    area = f"Area {row.text('Area')}"
    place = {"x": row.number("lng"), "y": row.number("lat")} if row.has("lng") else {}
    return {"name": row.text("Bus ID"), "zone": area, "reserve_zone": area} | place


def _line(row: Record) -> Row:
    impedance = {"reactance": row.number("X"), "resistance": row.number("R")}
    ratings = {"limit_mw": row.number("Cont Rating"), "emergency_limit_mw": row.number("LTE Rating")}
    return _ends(row) | impedance | ratings | ({"tap": tap} if (tap := row.number("Tr Ratio")) else {})


def _dc_line(row: Record) -> Row:
    return _ends(row) | {"max_mw": row.number("MW Load")}


def _ends(row: Record) -> Row:
    return {"name": row.text("UID"), "from_bus": row.text("From Bus"), "to_bus": row.text("To Bus")}
