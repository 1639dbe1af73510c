"""Writes out the offers that fuel and markup imply, so that the market sees only plain ones."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import accumulate
from operator import add
from typing import Any

from workbench.case.addresses import RowFinder
from workbench.case.case import Case, Row
from workbench.case.costs.cells import Cell, Cells, combined
from workbench.case.lookups import offer_curves

_INPUTS = ("fuel", "heat_rate", "markup")  # a case with none of these has nothing to build
_FIXED_COSTS = ("no_load_cost", "start_up_cost")
_COPIED = ("intermediate_start_cost", "cold_start_cost", "sloped")


@dataclass
class Schedule:
    cells: Row  # of its `offers` row
    costs: dict[str, Cell]
    points: list[Row] = field(default_factory=list)  # by rising MW
    prices: list[Cell] = field(default_factory=list)


@dataclass
class UnitOffers:
    index: int  # in `units`
    fuel_price: Cell
    schedules: dict[str, Schedule]


def with_offers(case: Case) -> Case:
    """A valid case, with every offer as numbers. One that has nothing to build comes back as it is."""
    if case.built:
        return case
    built = {case.rows("units")[each.index]["name"]: each for each in built_offers(case)}
    if not built:
        return case
    tables = {name: [row for row in case.rows(name) if row["unit"] not in built] for name in ("offers", "offer_points")}
    tables["units"] = [dict(row) for row in case.rows("units")]
    tables["profiles"] = list(_profiles_kept(case, set(built)))

    def write(table: str, name: str, column: str, cell: Cell) -> Row:
        address = {"table": table, "name": name, "column": column}
        tables["profiles"] += [address | {"market": market, "values": each} for market, each in cell.profiles.items()]
        return {} if cell.fixed is None else {column: cell.fixed}

    for name, unit in built.items():
        tables["units"][unit.index] |= write("units", name, "fuel_price", unit.fuel_price)
        for kind, schedule in unit.schedules.items():
            key = {"unit": name, "schedule": kind}
            offer = schedule.cells | key
            for column, cell in schedule.costs.items():
                offer |= write("offers", f"{name}/{kind}", column, cell)
            tables["offers"].append(offer)
            for number, (point, price) in enumerate(zip(schedule.points, schedule.prices), 1):
                cells = {column: point[column] for column in ("mw", "heat_input") if column in point}
                tables["offer_points"].append(
                    key | cells | write("offer_points", f"{name}/{kind}/{number}", "price", price)
                )
    plain = replace(case, tables={name: rows for name, rows in (case.tables | tables).items() if rows}, built=True)
    object.__setattr__(plain, "valid", True)
    return plain


def _profiles_kept(case: Case, built: set[str]) -> Iterator[Row]:
    finders = {table: RowFinder(table, case.rows(table)) for table in ("offers", "offer_points")}
    for row in case.rows("profiles"):
        if (table := row["table"]) in finders:
            if case.rows(table)[finders[table].find(row["name"])]["unit"] not in built:
                yield row
        elif table != "units" or row["name"] not in built or row["column"] != "fuel_price":
            yield row


def built_offers(case: Case) -> Iterator[UnitOffers]:
    """For each unit that has a fuel, a heat rate or a markup."""
    points = case.rows("offer_points")
    touched = {row["unit"] for row in points if "heat_rate" in row}
    touched |= {row["name"] for row in case.rows("profiles") if (row["table"], row["column"]) == ("units", "markup")}
    units = [(at, row) for at, row in enumerate(case.rows("units")) if row["name"] in touched or row.keys() & _INPUTS]
    if not units:
        return
    cells, curves = Cells(case, ("units", "fuels", "offers", "offer_points")), offer_curves(case)
    offers = {(row["unit"], row.get("schedule", "cost")): at for at, row in enumerate(case.rows("offers"))}
    fuels = {row["name"]: at for at, row in enumerate(case.rows("fuels"))}

    def typed(key: tuple[str, str]) -> Schedule:
        at, rows = offers.get(key), curves.get(key, [])
        return Schedule(
            {} if at is None else case.rows("offers")[at],
            {column: cells.of("offers", at, column) for column in _FIXED_COSTS},
            [points[row] for row in rows],
            [cells.of("offer_points", row, "price") for row in rows],
        )

    for index, unit in units:
        fuel = cells.of("units", index, "fuel_price").otherwise(cells.of("fuels", fuels.get(unit.get("fuel")), "price"))
        cost, market = typed((unit["name"], "cost")), typed((unit["name"], "market"))
        if fuel.fixed is not None and any("heat_rate" in row for row in (unit, *cost.points)):
            cost = _from_fuel(unit, cost, fuel)
        markup = cells.of("units", index, "markup")
        if markup.fixed is not None or markup.profiles:
            market = _marked_up(market if market.points else _copy(cost, market), markup)
        yield UnitOffers(
            index, fuel, {kind: each for kind, each in (("cost", cost), ("market", market)) if each.points}
        )


def _from_fuel(unit: Row, typed: Schedule, fuel: Cell) -> Schedule:
    def cost(mmbtu: float, other: float) -> Cell:
        burnt = mmbtu * unit.get("performance_factor", 1)
        return combined(lambda price: burnt * price + other, fuel if burnt else Cell(0))

    points, prices = typed.points or [{"mw": unit["eco_max"]}], typed.prices or [Cell(None)]
    rates: list[Any] = [point.get("heat_rate", unit.get("heat_rate")) for point in points]
    prices = [
        price if rate is None else price.otherwise(cost(rate, unit.get("vom", 0))) for price, rate in zip(prices, rates)
    ]
    built = (
        cost(unit.get("no_load_fuel", 0), 0),
        cost(unit.get("start_fuel", 0), unit.get("start_maintenance", 0) + unit.get("station_service_cost", 0)),
    )
    costs = {column: typed.costs[column].otherwise(cell) for column, cell in zip(_FIXED_COSTS, built)}
    if None not in rates and not any("heat_input" in point for point in points):
        heat = _heat_inputs(
            [point["mw"] for point in points], rates, unit.get("no_load_fuel", 0), typed.cells.get("sloped", False)
        )
        points = [point | {"heat_input": each} for point, each in zip(points, heat)]
    return Schedule(typed.cells, costs, points, prices)


def _heat_inputs(mw: list[float], rates: list[float], no_load_fuel: float, sloped: bool) -> list[float]:
    """MMBtu/h at each point, for the screens.

    >>> _heat_inputs([40, 100], [8, 11], 50, sloped=False)
    [370, 1030]
    """
    means = [(low + high) / 2 for low, high in zip([rates[0], *rates], rates)] if sloped else rates
    burnt = (rate * (high - low) for rate, low, high in zip(means, [0, *mw], mw))
    return list(accumulate(burnt, initial=no_load_fuel))[1:]


def _copy(cost: Schedule, market: Schedule) -> Schedule:
    """The cost schedule as a market one, which keeps any start-up or no-load cost of its own."""
    cells = {column: cost.cells[column] for column in _COPIED if column in cost.cells} | market.cells
    costs = {column: market.costs[column].otherwise(cost.costs[column]) for column in _FIXED_COSTS}
    return Schedule(cells, costs, [{"mw": point["mw"]} for point in cost.points], cost.prices)


def _marked_up(schedule: Schedule, markup: Cell) -> Schedule:
    return replace(schedule, prices=[combined(add, price, markup) for price in schedule.prices])
