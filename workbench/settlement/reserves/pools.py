"""Who shares the cost of reserve. A sub-zone pays for its own in the hours in which its price parts from the RTO's."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solver.arrays import Bools, Floats, ratio
from workbench.case.case import RTO
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger
from workbench.settlement.reserves import formulas
from workbench.settlement.reserves.awards import PRODUCTS, bus_zones


@dataclass(frozen=True, eq=False)
class Pool:
    """Units and the load that pays for them. Quantities by participant are the hour's MWh, in each of its intervals."""

    day: Day
    product: str
    units: Bools  # T x G
    load: Floats  # T x P

    def supplied(self, mw: Floats) -> Floats:
        return self.day.hourly(self.day.of_units(mw * self.units)) * self.day.hours

    def obligation(self, mw: Floats, relief: Floats | None = None) -> Floats:
        """After bilaterals. Relief and purchases count here as far as the participant's load is here."""
        day = self.day
        here = ratio(self.load, day.hourly(day.mwh()))
        owed = formulas.obligation(
            self.load, self.supplied(mw), 0 if relief is None else here * day.hourly(relief) * day.hours
        )
        for row, when in day.events("reserve_bilaterals"):
            if row.get("product", "synchronized") == self.product:
                buyer, seller = day.place[row["buyer"]], day.place[row["seller"]]
                moved = np.minimum(day.hourly(when * row["mw"]) * day.hours * here[:, buyer], owed[:, buyer])
                owed[:, buyer] -= moved
                owed[:, seller] += moved
        return owed

    def charge(self, ledger: Ledger, item: str, credits: Floats, *weights: Floats) -> None:
        """Shares its units' credits (T x G) by the first of the weights that anyone has in the hour, or by load."""
        ledger.charge(item, (credits * self.units).sum(axis=1), first_with_weight(*weights, self.load))


def first_with_weight(*weights: Floats) -> Floats:
    return np.select([each.sum(axis=1, keepdims=True) > 1e-6 for each in weights], weights)


def pools(day: Day, product: str) -> Iterator[Pool]:
    zones, zone_of_bus = day.last.prices["pricing"].zones, bus_zones(day)
    rto, apart = zones.index(RTO), np.zeros((day.count, len(zones)), bool)
    for outcome in filter(None, (day.day_ahead_outcome, day.real_time_outcome)):
        if outcome is day.last or not day.rules.tiered_reserve:
            price = day.on_grid(outcome.prices["pricing"].reserve[:, :, PRODUCTS.index(product)])
            apart |= day.hourly(np.abs(price - price[:, [rto]])) >= 0.005
    units, load = np.ones(day.last.dispatch.mw.shape, bool), day.hourly(day.mwh())
    for zone in np.flatnonzero(apart.any(axis=0)):
        own_units = apart[:, [zone]] & (zone_of_bus[day.fleet.bus] == zone)
        own_load = apart[:, [zone]] * day.hourly(day.mwh(buses=zone_of_bus == zone))
        yield Pool(day, product, own_units, own_load)
        units, load = units & ~own_units, np.maximum(load - own_load, 0)
    yield Pool(day, product, units, load)
