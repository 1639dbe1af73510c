"""Who pays for regulation (3.2.2(a), (f))."""

from collections.abc import Iterator

import numpy as np

from solver.arrays import Bools, Floats, ratio
from solver.problem import REGULATION
from workbench.case.case import RTO
from workbench.market.services.zones import buses_in_zone
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger
from workbench.settlement.reserves.formulas import purchases


def obligation(required_mw: Floats, hourly_load: Floats, sold_mw: Floats) -> Floats:
    """3.2.2(a), T x P: the load share of the requirement, plus bilateral sales less purchases."""
    return required_mw[:, None] * ratio(hourly_load, hourly_load.sum(axis=1, keepdims=True)) + sold_mw


def charge_regulation(day: Day, ledger: Ledger, self_supplied: Bools) -> None:
    at_price = ledger.of_units("regulation_capability", "regulation_performance")
    above_price = ledger.of_units("regulation_opportunity_cost")
    own_mw = self_supplied * day.last.dispatch.regulation * day.last.inputs.regulation.worth
    for zone, required, members, share in _zones(day):
        load = day.hourly(day.mwh(buses=buses_in_zone(day.horizon, zone)))
        owed = obligation(required, load, _sold(day, zone) * (required > 0)[:, None])
        bought = purchases(day.hourly(owed), day.hourly(day.of_units(own_mw * members)))
        ledger.charge("regulation_charge", (at_price * share).sum(axis=1), owed)
        ledger.charge("regulation_opportunity_cost_charge", (above_price * share).sum(axis=1), bought)


def _zones(day: Day) -> Iterator[tuple[str, Floats, Bools, Floats]]:
    """Each regulation zone, its requirement, its units, and the share of each unit's credits that it bears.

    A unit that serves a sub-zone and the RTO is paid for as its price is made up: by their shadow prices.
    """
    wanted = day.last.inputs.requirements
    rows = np.flatnonzero(wanted.service == REGULATION)
    members, weight = wanted.members[rows], np.ones((day.count, len(rows), 1))
    for basis in (wanted.mw, day.last.pricing.shadow_price):
        better = basis[:, rows, None] * members
        weight = np.where(better.sum(axis=1, keepdims=True) > 1e-9, better, weight)
    share = ratio(weight, weight.sum(axis=1, keepdims=True))
    for place, row in enumerate(rows):
        yield wanted.zone[row], wanted.mw[:, row], members[place], share[:, place]


def _sold(day: Day, zone: str) -> Floats:
    sold = np.zeros((day.count, len(day.participants)))
    for row, when in day.events("regulation_bilaterals"):
        if row.get("zone", RTO) == zone:
            sold[when, day.place[row["seller"]]] += row["mw"]
            sold[when, day.place[row["buyer"]]] -= row["mw"]
    return sold
