"""The case's reserve events, with each unit's response."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import Bools, Floats
from workbench.case import Row
from workbench.case.case import RTO
from workbench.market.services.zones import units_in_zone
from workbench.settlement.day import Day
from workbench.settlement.reserves import telemetry


@dataclass(frozen=True, eq=False)
class Event:
    zone: str
    when: Bools  # T
    start: int
    called: Bools  # G
    reported: Floats  # MW; NaN without a response row, as are the next two
    days_since_failure: Floats
    past_daily_price: Floats

    def response(self, held: Floats) -> Floats:
        """G. A unit without a report gave what it held (T x G) when the event began."""
        return np.where(np.isnan(self.reported), held[self.start], self.reported) * self.called

    def fell_short(self, held: Floats) -> Bools:
        return self.called & (self.response(held) < held[self.start] - 1e-4)


def reserve_events(day: Day, product: str) -> list[Event]:
    rows = day.events("reserve_events") if day.real_time_outcome else ()
    return [_event(day, row, when) for row, when in rows if row.get("product", "synchronized") == product]


def _event(day: Day, event: Row, when: Bools) -> Event:
    start, zone = int(when.argmax()), event.get("zone", RTO)
    reported, days_since_failure, past_daily_price = np.full((3, len(day.fleet.names)), np.nan)
    for row in day.case.rows("reserve_responses"):
        if row["event"] == event["name"]:
            unit = day.unit(row["unit"])
            reported[unit] = row["response_mw"] if "response_mw" in row else _measured(day, row, event, start)
            days_since_failure[unit] = row.get("days_since_failure", np.nan)
            past_daily_price[unit] = row.get("past_daily_price", np.nan)
    called = units_in_zone(day.horizon, zone)
    return Event(zone, when, start, called, reported, days_since_failure, past_daily_price)


def _measured(day: Day, row: Row, event: Row, start: int) -> float:
    unit, values, scheduling = day.unit(row["unit"]), row["telemetry_mw"], event.get("product") == "scheduling"
    minutes, offered_mw = (event["last_interval"] - start) * day.horizon.minutes, day.fleet.stated_max[start, unit]
    if "off_cycle_min" in row and values[1] < offered_mw:
        return telemetry.batch_load_response(values, minutes, row["off_cycle_min"], scheduling)
    if day.fleet.load_response[unit]:
        return (telemetry.scheduling_load_response if scheduling else telemetry.load_response)(values, minutes)
    if scheduling:
        return offered_mw * telemetry.started_in_time(values, day.fleet.lead_min[unit])
    return telemetry.generator_response(values, minutes)
