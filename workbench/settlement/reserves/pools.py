"""Who shares the cost of reserve. A sub-zone pays for its own in the hours in which its price parts from the RTO's."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solver.arrays import Bools, Floats, ratio
from workbench.case.case import RTO
from workbench.rules.price_caps import PRODUCTS
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger
from workbench.settlement.reserves import formulas


@dataclass(frozen=True, eq=False)
class Pool:
    """Units and the load that pays for them. Quantities by participant are MWh, H x P."""

    day: Day
    product: str
    units: Bools  # H x G
    load: Floats

    def supplied(self, mw: Floats) -> Floats:
        """From each unit's MW, T x G."""
        return self.day.of_units(self.day.by_hour(mw) * self.units) * self.day.hours

    def obligation(self, mw: Floats, relief: Floats | None = None) -> Floats:
        """After bilaterals. Relief (T x P) and purchases count here as far as the participant's load is here."""
        day = self.day
        here = ratio(self.load, day.by_hour(day.load_mwh))
        relieved = 0 if relief is None else here * day.by_hour(relief) * day.hours
        owed = formulas.obligation(self.load, self.supplied(mw), relieved)
        for row, when in day.events("reserve_bilaterals"):
            if row.get("product", "synchronized") == self.product:
                buyer, seller = day.place[row["buyer"]], day.place[row["seller"]]
                moved = np.minimum(day.by_hour(when * row["mw"]) * day.hours * here[:, buyer], owed[:, buyer])
                owed[:, buyer] -= moved
                owed[:, seller] += moved
        return owed

    def charge(self, ledger: Ledger, item: str, credits: Floats, *weights: Floats) -> None:
        """Shares its units' credits (T x G) by the first of the weights that anyone has in the hour, or by load."""
        hour = self.day.hour
        if (cost := credits.sum(axis=1, where=self.units[hour])).any():
            ledger.charge(item, cost, first_with_weight(*weights, self.load)[hour])


def first_with_weight(*weights: Floats) -> Floats:
    return np.select([each.sum(axis=1, keepdims=True) > 1e-6 for each in weights], weights)


def pools(day: Day, product: str) -> Iterator[Pool]:
    zones, zone_of_bus = day.last.prices["pricing"].zones, day.reserve_zone
    load = day.by_hour(day.load_mwh)
    rto, apart = zones.index(RTO), np.zeros((len(load), len(zones)), bool)
    for outcome in filter(None, (day.day_ahead_outcome, day.real_time_outcome)):
        if outcome is day.last or not day.rules.tiered_reserve:
            price = day.on_grid(outcome.prices["pricing"].reserve[:, :, PRODUCTS.index(product)])
            apart |= day.by_hour(np.abs(price - price[:, [rto]])) >= 0.005
    units = np.ones((len(load), len(day.fleet.names)), bool)
    for zone in np.flatnonzero(apart.any(axis=0)):
        own_units = apart[:, [zone]] & (zone_of_bus[day.fleet.bus] == zone)
        own_load = apart[:, [zone]] * day.by_hour(day.mwh(buses=zone_of_bus == zone))
        yield Pool(day, product, own_units, own_load)
        units, load = units & ~own_units, np.maximum(load - own_load, 0)
    yield Pool(day, product, units, load)
