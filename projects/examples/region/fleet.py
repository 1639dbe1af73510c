"""The region's made-up units. Each stands for a whole plant, and draws its size and costs from its own name."""

from collections import Counter
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from projects.examples.region.grid import ZONES
from projects.examples.region.weather import Weather, gas_hub, profiles
from projects.examples.rows import Rows
from workbench.case import Row


class Kind(NamedTuple):
    label: str
    type: str
    mw: float
    min_share: float  # eco_min over eco_max
    cells: Row
    fuel: str = ""
    heat_rate: float = 0  # incremental, MMBtu/MWh
    price: float = 0  # $/MWh, where there is no fuel
    start_fuel: float = 0  # MMBtu for each MW
    ramp_share: float = 0  # of eco_max, a minute. 0: no limit


def _times(start_up: float, min_run: float, min_down: float) -> Row:
    return {"start_up_min": start_up, "min_run_min": min_run, "min_down_min": min_down}


_ON: Row = {"commitment": "committed"}
_NO_RESERVE: Row = {"reserve_limit_mw": 0}
_MUST_RUN: Row = {"commitment": "self_scheduled"} | _NO_RESERVE
_WAS_ON: Row = {"minutes_online": 2880}
_RESPONSE: Row = {"notification_min": 30, "min_down_min": 60} | _NO_RESERVE
KINDS = {
    "N": Kind("Nuclear", "nuclear", 2000, 1, _MUST_RUN, price=8),
    "S": Kind("Coal", "steam", 1100, 0.4, _ON | _times(480, 1440, 480), "coal", 9.6, 0, 14, 0.008),
    "C": Kind("CC", "combined_cycle", 1100, 0.45, _WAS_ON | _times(180, 360, 240), "gas", 6.6, 0, 7, 0.015),
    "T": Kind("CT", "combustion_turbine", 480, 0.65, _times(10, 60, 60), "gas", 10.2, 0, 3, 0.06),
    "O": Kind("Oil", "steam", 600, 0.25, _times(360, 480, 360), "oil", 10.5, 0, 6, 0.01),
    "D": Kind("Diesel", "diesel", 80, 0.9, _times(5, 30, 30), "oil", 11, 0, 0.5, 0.2),
    "H": Kind("Hydro", "hydro", 400, 0, _ON, price=34, ramp_share=0.04),
    "P": Kind("Pumped", "pumped_storage", 1200, 0, _ON | _NO_RESERVE | {"hydro_optimized": True}, price=2),
    "B": Kind("Battery", "battery", 200, 0, _ON | _NO_RESERVE, price=4),
    "W": Kind("Wind", "wind", 1000, 0, _ON | _NO_RESERVE, price=-10),
    "V": Kind("Solar", "solar", 900, 0, _ON | _NO_RESERVE),
    "L": Kind("Landfill", "landfill", 60, 0.8, _MUST_RUN, price=12),
    "F": Kind("Fuel cell", "fuel_cell", 40, 1, _MUST_RUN, price=25),
    "X": Kind("Cogeneration", "other", 300, 0.7, _MUST_RUN, price=20),
    "R": Kind("Load response", "load_response", 300, 0.5, _RESPONSE, price=350),
    "E": Kind("Emergency", "emergency", 900, 0, _ON | _NO_RESERVE, price=1800),
}
FUEL_PRICES = {"coal": 2.6, "oil": 16.0}  # $/MMBtu
STORAGE = {"pumped_storage": (8, 0.78), "battery": (4, 0.88)}  # hours, and round-trip efficiency
SELLERS = ("Alder", "Birch", "Cedar", "Elm", "Hazel", "Juniper", "Larch", "Maple", "Oak", "Rowan", "Spruce", "Willow")
AFFILIATES = {"Cedar": "Evergreen", "Juniper": "Evergreen", "Spruce": "Evergreen"}
MARKET_BASED_SHARE = 0.3  # of the gas units
BASE_LOAD_SHARE = 0.7  # of the combined cycles, which run all day
REGULATING_SHARE = 0.3  # of the coal units


def fleet(weather: Weather) -> Iterator[Rows]:
    yield {"participants": [{"name": f"{name} Power", "parent": parent} for name, parent in AFFILIATES.items()]}
    yield {"fuels": [{"name": name, "price": price} for name, price in (FUEL_PRICES | weather.gas_prices).items()]}
    for name, zone in ZONES.items():
        for letter, count in Counter(zone.plants).items():
            for number in range(1, count + 1):
                yield from _plant(f"{name} {KINDS[letter].label} {number}", name, KINDS[letter], weather)


def _plant(name: str, zone: str, kind: Kind, weather: Weather) -> Iterator[Rows]:
    random = Random(name)
    unit = _unit(name, zone, kind, random)
    if kind.fuel:
        unit["fuel"] = gas_hub(zone) if kind.fuel == "gas" else kind.fuel
        unit["performance_factor"] = round(random.uniform(0.9, 1.1), 3)
        unit["heat_rate"] = round(kind.heat_rate * random.uniform(0.88, 1.15), 2)
        unit["no_load_fuel"] = round(0.08 * unit["heat_rate"] * unit["eco_max"])
        fuel_price = (FUEL_PRICES | weather.gas_prices)[unit["fuel"]] * unit["performance_factor"]
        yield _fuel_offer(unit, kind, fuel_price)
        if kind.fuel == "gas" and random.random() < MARKET_BASED_SHARE:
            unit["markup"] = round(unit["heat_rate"] * fuel_price * random.uniform(0.1, 0.35), 2)
    else:
        price = round(kind.price * random.uniform(0.85, 1.15), 2)
        yield {"offer_points": [{"unit": name, "mw": unit["eco_max"], "price": price}]}
    if kind.type == "emergency":
        yield {"offers": [{"unit": name, "incremental_verified": True, "no_load_verified": True}]}
    if kind.type in ("wind", "solar"):
        shapes = weather.output_forecast(kind.type), weather.output_outturn(kind.type, name)
        yield profiles(("units", name, "eco_max"), unit["eco_max"], *shapes)
    if kind.type in ("battery", "hydro") or (kind.fuel == "coal" and random.random() < REGULATING_SHARE):
        yield _regulation_offer(unit, random)
    yield {"units": [unit]}


def _unit(name: str, zone: str, kind: Kind, random: Random) -> Row:
    mw = round(kind.mw * random.uniform(0.8, 1.2) / 5) * 5
    seller = SELLERS[int(random.random() * len(SELLERS))]
    unit: Row = {"name": name, "type": kind.type, "bus": zone, "participant": f"{seller} Power"}
    unit |= {"eco_min": round(mw * kind.min_share), "eco_max": mw} | kind.cells
    if kind.ramp_share:
        unit["ramp_rate"] = round(mw * kind.ramp_share, 1)
    if kind.fuel == "coal":
        unit["emergency_max"] = round(mw * 1.02)
    if kind.type == "combustion_turbine" and random.random() < 0.5:  # the older frames
        unit |= _times(25, 120 if random.random() < 0.4 else 60, 60)
    if kind.type == "combined_cycle" and random.random() < BASE_LOAD_SHARE:
        unit |= _ON
    if kind.type in STORAGE:
        hours, efficiency = STORAGE[kind.type]
        unit |= {"storage_mwh": hours * mw, "round_trip_efficiency": efficiency}
    return unit


def _fuel_offer(unit: Row, kind: Kind, fuel_price: float) -> Rows:
    """Two blocks, priced from its fuel. A boiler that has cooled costs more to start, which has to be typed."""
    key, mw = {"unit": unit["name"]}, unit["eco_max"]
    points = [key | {"mw": round(0.8 * mw)}, key | {"mw": mw, "heat_rate": round(1.12 * unit["heat_rate"], 2)}]
    cools, cold = kind.type in ("steam", "combined_cycle"), kind.start_fuel * mw
    unit["start_fuel"] = round(cold * (0.6 if cools else 1))
    costs = {"intermediate_start_cost": round(0.8 * cold * fuel_price), "cold_start_cost": round(cold * fuel_price)}
    return {"offers": [key | costs] if cools else [], "offer_points": points}


def _regulation_offer(unit: Row, random: Random) -> Rows:
    dynamic, cost = unit["type"] == "battery", round(random.uniform(3, 9), 2)
    offer = {
        "unit": unit["name"],
        "mw": round(unit["eco_max"] / 2 if dynamic else 5 * unit["ramp_rate"]),
        "signal": "dynamic" if dynamic else "traditional",
        "capability_cost": cost,
        "capability_offer": round(cost * random.uniform(1, 3), 2),
        "performance_offer": round(random.uniform(0.05, 0.4), 2),
        "accuracy": round(random.uniform(0.93, 0.99) if dynamic else random.uniform(0.75, 0.92), 2),
    }
    return {"regulation_offers": [offer]}
