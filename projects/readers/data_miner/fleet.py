"""Energy market offers as units and their offers. What changes by the hour becomes a profile."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, time
from itertools import pairwise
from typing import Any

from projects.readers.data_miner.records import Record
from workbench.case import Case, CaseError, Row
from workbench.case.clock import EASTERN
from workbench.case.problems import listed
from workbench.case.tables.offers import PRICE_NOISE

MOST_POINTS = 20
LONG_ONLINE_MIN = 7 * 24 * 60.0
RISER_MW = 0.001  # the width given to an upright step of a sloped curve
ASSUMED = (
    "Data Miner's offers have no owner, bus, type, ramp or state. Assumed: one bus; each unit is its own owner, of "
    "type other (so not fast-start), economic, free of ramp limits, and online beforehand but free to stop.",
    "Each offer is taken as a verified cost schedule, with avg_ecomin and avg_ecomax as its limits. min_runtime is "
    "read as hours, and 0 max_daily_starts as no limit. These two, bid_slope_flag, and the intermediate and cold "
    "start costs come from the unit's first hour.",
)
_VERIFIED = {"incremental_verified": True, "no_load_verified": True, "start_up_verified": True}


@dataclass(frozen=True)
class _Offer:
    record: Record
    points: list[tuple[float, float]]  # MW and price
    sloped: bool

    def price_at(self, mw: float) -> float:
        place = bisect_left(self.points, mw, key=lambda point: point[0])
        end, price = self.points[min(place, len(self.points) - 1)]
        if not self.sloped or not 0 < place < len(self.points):
            return price
        start, before = self.points[place - 1]
        return round(before + (price - before) * (mw - start) / (end - start), 9)

    def limits(self) -> tuple[float, float]:
        most = self.record.number("avg_ecomax", "max_ecomax", "min_ecomax", "ecomax")
        least = self.record.number("avg_ecomin", "min_ecomin", "max_ecomin", "ecomin")
        return least or 0.0, self.points[-1][0] if most is None else most


def is_daily(records: Sequence[Record]) -> bool:
    """Offers that are all stamped at midnight hold for their whole day."""
    return all(at.astimezone(EASTERN).time() == time() for at in {record.at for record in records})


def fleet(records: Sequence[Record], hours: Sequence[datetime]) -> Case:
    """`hours` has, for each interval, the start of its hour in UTC."""
    if is_daily(records):
        hours = [hour.astimezone(EASTERN).replace(hour=0, fold=0) for hour in hours]
    builder, wanted = _Fleet(), set(hours)
    by_unit: dict[str, dict[datetime, Record]] = defaultdict(dict)
    for record in records:
        if record.at in wanted:
            unit = record.required_text("unit_code")
            if by_unit[unit].setdefault(record.at, record).cells != record.cells:
                builder.note("Where a unit has several offers in an hour, the first is used", unit)
    for unit, by_hour in by_unit.items():
        offers = {at: _offer(record) for at, record in by_hour.items()}
        builder.add(unit, [offers.get(hour) for hour in hours])
    if not builder.tables["units"]:
        raise CaseError(f"No unit has an offer in the hours from {hours[0].astimezone(EASTERN):%Y-%m-%d %H:%M}.")
    notes = (f"{text}: {listed(units, most=3)}." for text, units in builder.notes.items())
    return Case({}, dict(builder.tables), (*ASSUMED, *notes))


def _offer(record: Record) -> _Offer | None:
    pairs = [(record.number(f"mw{n}"), record.number(f"bid{n}")) for n in range(1, MOST_POINTS + 1)]
    while pairs and not any(pairs[-1]):  # padding, blank or zero
        pairs.pop()
    sloped, points = record.flag("bid_slope_flag", default=False), []
    for number, (mw, price) in enumerate(pairs, 1):
        if mw is not None and price is not None:
            points.append((mw, price))
        elif mw is not None or price is not None:
            raise record.fault(f"mw{number} and bid{number} must both be given, or neither.")
    rising = points[:1]
    for (before, cheaper), (mw, price) in pairwise(points):
        if mw < before or price < cheaper - PRICE_NOISE:
            raise record.fault(f"the offer falls, from ${cheaper:g} at {before:g} MW to ${price:g} at {mw:g} MW.")
        if mw > rising[-1][0] or (sloped and price > cheaper):
            rising.append((max(mw, rising[-1][0] + RISER_MW), price))
    return _Offer(record, rising, sloped) if rising else None


class _Fleet:
    def __init__(self) -> None:
        self.tables: dict[str, list[Row]] = defaultdict(list)
        self.notes: dict[str, dict[str, None]] = defaultdict(dict)

    def note(self, text: str, unit: str) -> None:
        self.notes[text][unit] = None

    def add(self, unit: str, hourly: list[_Offer | None]) -> None:
        if (first := next(filter(None, hourly), None)) is None:
            self.note("Units with no offer curve are left out", unit)
            return
        if not all(hourly):
            self.note("Units are unavailable in hours for which they have no offer", unit)
        offers = [offer or first for offer in hourly]
        self._add_unit(unit, offers, ["economic" if offer else "unavailable" for offer in hourly])
        self._add_costs(unit, offers)
        # MW cannot vary by the hour, so the curve breaks wherever any hour's does. That keeps every hour exact.
        for number, mw in enumerate(sorted({mw for offer in offers for mw, _ in offer.points}), 1):
            prices = [offer.price_at(mw) for offer in offers]
            cells = self._varying("offer_points", f"{unit}/cost/{number}", price=prices)
            self.tables["offer_points"].append({"unit": unit, "mw": mw} | cells)

    def _add_unit(self, unit: str, offers: list[_Offer], commitment: list[str]) -> None:
        limits, record = [offer.limits() for offer in offers], offers[0].record
        if any(least > most for least, most in limits):
            self.note("An economic minimum above the maximum is lowered to it", unit)
        row: Row = {"name": unit} | self._varying(
            "units",
            unit,
            commitment=commitment,
            eco_min=[min(pair) for pair in limits],
            eco_max=[most for _, most in limits],
        )
        if min_run_min := 60 * (record.amount("min_runtime") or 0):
            row["min_run_min"] = min_run_min
        if starts := record.amount("max_daily_starts"):
            row["max_daily_starts"] = starts
        self.tables["units"].append(row | {"minutes_online": max(LONG_ONLINE_MIN, min_run_min)})

    def _add_costs(self, unit: str, offers: list[_Offer]) -> None:
        hot = [offer.record.amount("hot_start_cost") or 0.0 for offer in offers]
        row: Row = {"unit": unit, "sloped": offers[0].sloped} | self._varying(
            "offers",
            f"{unit}/cost",
            no_load_cost=[offer.record.number("no_load_cost") or 0.0 for offer in offers],
            start_up_cost=hot,
        )
        for column, source in (("intermediate_start_cost", "inter_start_cost"), ("cold_start_cost", "cold_start_cost")):
            if (cost := offers[0].record.amount(source)) is not None:
                if hot[0] <= cost < max(hot):  # it cannot vary by the hour, as the hot start's does
                    self.note("A colder start's cost is raised to that of the dearest hour's hot start", unit)
                    cost = max(hot)
                row[column] = cost
        self.tables["offers"].append(row | _VERIFIED)

    def _varying(self, table: str, name: str, **columns: list[Any]) -> Row:
        """The first interval's cells. A column that changes gets a profile as well."""
        for column, values in columns.items():
            if len(set(values)) > 1:
                self.tables["profiles"].append({"table": table, "name": name, "column": column, "values": values})
        return {column: values[0] for column, values in columns.items()}
