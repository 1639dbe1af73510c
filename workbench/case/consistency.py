"""Checks between cells. Each must cope with blank cells, which other checks report."""

from collections.abc import Callable, Iterator
from datetime import UTC
from itertools import pairwise
from typing import Any

from workbench.case.addresses import RowFinder
from workbench.case.case import RTO, Case, Row
from workbench.case.checking import problem_at, unknown_reserve_zones
from workbench.case.clock import EASTERN, MINUTES, interval_count, markets_of, profile_market, start_of
from workbench.case.lookups import offer_curves
from workbench.case.problems import Problem, suggest
from workbench.case.tables import TABLES

PRICE_NOISE = 0.001  # $/MWh by which an offer may fall, from rounding
MOST_DAYS = 32
MOST_ROW_INTERVALS = {"units": 20_000_000, "buses": 200_000_000, "lines": 300_000_000, "loads": 200_000_000}


def _horizon(case: Case) -> Iterator[Problem]:
    start, market = start_of(case), markets_of(case)[0]
    if start.astimezone(UTC).astimezone(EASTERN).time() != start.time():
        yield Problem(f"{case.setting('start')} is skipped when the clocks go forward.", "settings", columns=("start",))
    if start.minute % MINUTES[market]:
        cause = f"{case.setting('start')} is not the start of a {MINUTES[market]}-minute interval."
        yield Problem(cause, "settings", columns=("start",))
    if (count := interval_count(case, market)) > (most := MOST_DAYS * 24 * 60 // MINUTES[market]):
        yield Problem(f"{count} is over the limit of {most} ({MOST_DAYS} days).", "settings", columns=("intervals",))
    if case.setting("primary_response_min") > case.setting("secondary_response_min"):
        columns = ("primary_response_min", "secondary_response_min")
        yield Problem("primary reserve cannot be slower than secondary reserve.", "settings", columns=columns)


def _size(case: Case) -> Iterator[Problem]:
    """Refuses what could not fit in memory, before anything is built."""
    intervals = sum(interval_count(case, market) for market in markets_of(case))
    for table, most in MOST_ROW_INTERVALS.items():
        if (rows := len(case.rows(table))) * intervals > most:
            cause = f"{intervals:,} intervals times {rows:,} {table} is over the limit of {most:,}. Use fewer."
            yield Problem(cause, "settings", columns=("intervals",))


def _units(case: Case) -> Iterator[Problem]:
    if not case.rows("units"):
        yield Problem("there are none. Add a unit, and an offer point for it.", "units")
    offered = set(case.column("offer_points", "unit"))
    for index, row in enumerate(case.rows("units")):
        if "name" in row and row["name"] not in offered:
            yield problem_at("units", index, row, "the unit has no offer_points.", "name")
        if "eco_max" in row and row.get("eco_min", 0) > row["eco_max"]:
            cause = f"eco_min {row.get('eco_min', 0):.10g} is above eco_max {row['eco_max']:.10g}."
            yield problem_at("units", index, row, cause, "eco_min", "eco_max")
        if row.get("minutes_online") and row.get("minutes_offline"):
            cause = f"it cannot have been both on ({row['minutes_online']:g}) and off ({row['minutes_offline']:g})."
            yield problem_at("units", index, row, cause, "minutes_online", "minutes_offline")
        if "called_at_hour" in row and row.get("additionally_scheduled") != "after_day_ahead":
            cause = f"only an after_day_ahead unit can be called at hour {row['called_at_hour']:g}."
            yield problem_at("units", index, row, cause, "called_at_hour", "additionally_scheduled")


def _offers(case: Case) -> Iterator[Problem]:
    rows, curves = case.rows("offer_points"), offer_curves(case)
    for points in curves.values():
        whole = [index for index in points if "mw" in rows[index] and "price" in rows[index]]
        for before, index in pairwise(whole):
            low, high = rows[before], rows[index]
            if high["price"] < low["price"] - PRICE_NOISE:
                cause = (
                    f"the price falls from {low['price']:.10g} at {low['mw']:.10g} MW "
                    f"to {high['price']:.10g} at {high['mw']:.10g} MW."
                )
                yield problem_at("offer_points", index, high, cause, "price", "mw")
    offered = {unit for unit, _ in curves}
    for index, row in enumerate(case.rows("offers")):
        schedule = row.get("schedule", "cost")
        if row.get("unit") in offered and (row["unit"], schedule) not in curves:
            yield problem_at("offers", index, row, f"the {schedule} schedule has no offer_points.", "schedule")


def _lines(case: Case) -> Iterator[Problem]:
    for table in ("lines", "dc_lines"):
        for index, row in enumerate(case.rows(table)):
            if "from_bus" in row and row["from_bus"] == row.get("to_bus"):
                yield problem_at(table, index, row, f"both ends are at {row['from_bus']!r}.", "from_bus", "to_bus")


def _requirements(case: Case) -> Iterator[Problem]:
    table = "reserve_requirements"
    yield from unknown_reserve_zones(case, table)
    keys = set(zip(*(case.column(table, name) for name in ("service", "zone", "market"))))
    profiled = {str(row.get("name")).split("/")[0] for row in case.rows("profiles") if row.get("table") == table}
    for index, row in enumerate(case.rows(table)):
        service, zone, basis = row.get("service"), row.get("zone", RTO), row.get("basis", "fixed")
        if basis == "fixed" and "mw" not in row and service not in profiled:
            yield problem_at(table, index, row, "a fixed requirement needs its mw.", "mw", "basis")
        if basis in ("rtor", "dasr") and not case.setting("peak_load_forecast_mw"):
            yield problem_at(table, index, row, f"{basis} needs the peak_load_forecast_mw setting.", "basis")
        if basis == "rtor" and service == "primary":
            yield problem_at(table, index, row, "rtor is built on the primary requirement.", "basis", "service")
        if row.get("market", "both") != "both" and (service, zone, "both") in keys:
            cause = f"another row already sets {service} in {zone} for both markets."
            yield problem_at(table, index, row, cause, "market")


def _profiles(case: Case) -> Iterator[Problem]:
    finders: dict[str, RowFinder] = {}
    seen: dict[tuple[Any, ...], int] = {}
    for index, row in enumerate(case.rows("profiles")):
        if not {"table", "name", "column", "values"} <= row.keys():
            continue
        table, column = row["table"], row["column"]
        if table not in TABLES:
            yield problem_at("profiles", index, row, f"there is no table {table!r}.{suggest(table, TABLES)}", "table")
            continue
        varying = [known.name for known in TABLES[table].columns if known.varies]
        if column not in varying:
            cause = f"{column!r} cannot have a profile. In {table} these can: {', '.join(varying) or 'none'}."
            yield problem_at("profiles", index, row, cause, "column")
            continue
        if table not in finders:
            finders[table] = RowFinder(table, case.rows(table))
        try:
            first = seen.setdefault((table, finders[table].find(row["name"]), column, profile_market(case, row)), index)
            if first != index and any(case.rows("profiles")[first].get(k) != row.get(k) for k in ("name", "market")):
                yield problem_at("profiles", index, row, f"row {first + 1} already gives this profile.", "name")
        except LookupError as error:
            yield problem_at("profiles", index, row, error.args[0], "name")
        if cause := _fault_in_values(case, row):
            yield problem_at("profiles", index, row, cause, "values")


def _fault_in_values(case: Case, row: Row) -> str:
    market, column = profile_market(case, row), TABLES[row["table"]][row["column"]]
    needed, given = interval_count(case, market), len(row["values"])
    if needed and given != needed:
        gap = f" Interval {given + 1} has none." if given < needed else ""
        return f"{column.name} has {given} values, but {market} has {needed} intervals.{gap}"
    for value in dict.fromkeys(row["values"]):
        try:
            column.read(value)
        except ValueError as error:
            return f"{column.name} at interval {row['values'].index(value) + 1}: {error}"
    return ""


CHECKS: tuple[Callable[[Case], Iterator[Problem]], ...] = (
    _horizon,
    _size,
    _units,
    _offers,
    _lines,
    _requirements,
    _profiles,
)
