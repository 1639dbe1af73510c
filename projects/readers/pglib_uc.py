"""Reads a pglib-uc benchmark as a day-ahead case whose production cost is the benchmark's objective."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from projects.readers.matpower.costs import piecewise_offer
from workbench.case import Case, CaseError, Column, Row

RESERVE_PENALTY = 100_000  # the benchmark never lets reserve fall short
SETTINGS = {"market": "day_ahead", "reserve_shares_ramp": True, "synchronized_extension_mw": 0}
ASSUMED = (
    "pglib-uc has no network, dates or unit types, so there is one bus and no fast-start resource. Its spinning "
    "reserve shares the hour's ramp with energy, and renewables hold none."
)
_NUMBER = Column("value", "number", "")


@dataclass(frozen=True)
class _Part:
    """An object of the file, which knows its place for messages."""

    place: str
    cells: Any

    def number(self, key: str) -> float:
        return self._as_number(key, self._given(key, object, ""))

    def series(self, key: str, hours: int) -> list[float]:
        values = self._given(key, list, "a list")
        if len(values) != hours:
            raise self.fault(f"{key} has {len(values)} values, but time_periods is {hours}.")
        return [self._as_number(f"{key}, hour {hour}", value) for hour, value in enumerate(values, 1)]

    def pairs(self, key: str, first: str, second: str) -> list[tuple[float, float]]:
        items = [_Part(f"{self.place}, {key}", item) for item in self._given(key, list, "a list")]
        if not items:
            raise self.fault(f"{key} is empty.")
        return [(item.number(first), item.number(second)) for item in items]

    def members(self, key: str) -> Iterator[tuple[str, "_Part"]]:
        for name, cells in self._given(key, dict, "an object of units by name").items():
            yield name, _Part(f"{self.place}, {key}, {name}", cells)

    def fault(self, cause: str) -> CaseError:
        return CaseError(f"{self.place}: {cause}")

    def _given(self, key: str, kind: type, shape: str) -> Any:
        if not isinstance(self.cells, dict) or self.cells.get(key) is None:
            raise self.fault(f"{key} is missing.")
        if not isinstance(self.cells[key], kind):
            raise self.fault(f"{key} must be {shape}.")
        return self.cells[key]

    def _as_number(self, key: str, cell: Any) -> float:
        try:
            number = _NUMBER.read(cell)
        except ValueError as error:
            raise self.fault(f"{key}: {error}") from None
        if number is None:
            raise self.fault(f"{key} is blank.")
        return float(number)


def is_benchmark(document: dict[str, Any]) -> bool:
    return "thermal_generators" in document


def build_case(document: dict[str, Any], file_name: str) -> Case:
    benchmark = _Part(file_name, {"renewable_generators": {}} | document)
    hours = int(benchmark.number("time_periods"))
    demand, reserves = benchmark.series("demand", hours), benchmark.series("reserves", hours)
    if not demand:
        raise benchmark.fault("time_periods must be at least 1.")
    tables: dict[str, list[Row]] = {
        "units": [],
        "offers": [],
        "offer_points": [],
        "loads": [{"name": "Demand", "mw": max(demand)}],
        "reserve_requirements": [{"service": "synchronized", "mw": max(reserves), "penalty": RESERVE_PENALTY}],
        "profiles": [
            _profile("loads", "Demand", "mw", demand),
            _profile("reserve_requirements", "synchronized", "mw", reserves),
        ],
    }
    for name, unit in benchmark.members("thermal_generators"):
        _add_thermal(tables, name, unit)
    for name, unit in benchmark.members("renewable_generators"):
        _add_renewable(tables, name, unit, hours)
    settings = {"title": file_name.rpartition(".")[0], "intervals": hours} | SETTINGS
    return Case(settings, {name: rows for name, rows in tables.items() if rows}, (ASSUMED,))


def _add_thermal(tables: dict[str, list[Row]], name: str, unit: _Part) -> None:
    limits = _limits(unit)
    try:
        offer = piecewise_offer(unit.pairs("piecewise_production", "mw", "cost"), limits["eco_max"])
    except CaseError:
        raise
    except ValueError as error:
        raise unit.fault(f"piecewise_production {error}") from None
    thresholds, start_costs = _start_categories(unit)
    tables["units"].append({"name": name} | limits | _initial_state(unit) | thresholds)
    tables["offers"].append({"unit": name, "no_load_cost": offer.no_load_cost} | start_costs)
    tables["offer_points"] += [{"unit": name, "mw": mw, "price": price} for mw, price in offer.points]


def _limits(unit: _Part) -> Row:
    return {
        "commitment": "committed" if unit.number("must_run") else "economic",
        "eco_min": unit.number("power_output_minimum"),
        "eco_max": unit.number("power_output_maximum"),
        "ramp_rate": unit.number("ramp_up_limit") / 60,
        "ramp_down_rate": unit.number("ramp_down_limit") / 60,
        "start_up_mw": unit.number("ramp_startup_limit"),
        "shut_down_mw": unit.number("ramp_shutdown_limit"),
        "min_run_min": unit.number("time_up_minimum") * 60,
        "min_down_min": unit.number("time_down_minimum") * 60,
    }


def _initial_state(unit: _Part) -> Row:
    if unit.number("unit_on_t0"):
        minutes = max(unit.number("time_up_t0") * 60, 1.0)  # 0 would mean that it was off
        return {"minutes_online": minutes, "initial_mw": unit.number("power_output_t0")}
    return {"minutes_online": 0.0, "minutes_offline": unit.number("time_down_t0") * 60, "initial_mw": 0.0}


def _start_categories(unit: _Part) -> tuple[Row, Row]:
    """The cells of the unit, and those of its offer. Of two categories the second is the cold one."""
    (_, hot_cost), *later = sorted(unit.pairs("startup", "lag", "cost"))
    if not later:
        return {}, {"start_up_cost": hot_cost}
    if len(later) > 2:
        raise unit.fault(f"startup has {len(later) + 1} categories. An offer has three: hot, intermediate and cold.")
    (warm_lag, warm_cost), (cold_lag, cold_cost) = later[0], later[-1]
    return (
        {"intermediate_after_min": warm_lag * 60, "cold_after_min": cold_lag * 60},
        {"start_up_cost": hot_cost, "intermediate_start_cost": warm_cost, "cold_start_cost": cold_cost},
    )


def _add_renewable(tables: dict[str, list[Row]], name: str, unit: _Part, hours: int) -> None:
    lows, highs = unit.series("power_output_minimum", hours), unit.series("power_output_maximum", hours)
    limits = {"eco_min": min(lows), "eco_max": max(highs), "reserve_limit_mw": 0.0}
    tables["units"].append({"name": name, "commitment": "committed"} | limits)
    tables["offer_points"].append({"unit": name, "mw": max(highs), "price": 0.0})
    for column, values in (("eco_min", lows), ("eco_max", highs)):
        if min(values) < max(values):
            tables["profiles"].append(_profile("units", name, column, values))


def _profile(table: str, name: str, column: str, values: list[float]) -> Row:
    return {"table": table, "name": name, "column": column, "market": "day_ahead", "values": values}
