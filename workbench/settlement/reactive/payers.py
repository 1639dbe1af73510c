"""Who bears a day's reactive and condensing credits (3.2.3(k), 3.2.3B(l), 3.2.3C(d))."""

import numpy as np

from solver.arrays import Floats, ratio
from workbench.case import Row
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger


def zone_load(day: Day, row: Row) -> Floats:
    """T x P: MWh of load in the transmission zone that an instruction or a condensing spell supports."""
    zone = row.get("zone", day.bus_zone[day.fleet.bus[day.unit(row["unit"])]])
    return day.mwh(buses=day.bus_zone == zone)


def daily_shares(day: Day, mwh: Floats) -> Floats:
    """T x P: each participant's share of the operating day's MWh. If there are none, its share of all load."""
    shares, load = np.zeros(mwh.shape), day.load_mwh
    for during in day.dates:
        total = (mwh if mwh[during].any() else load)[during].sum(axis=0)
        shares[during] = ratio(total, total.sum())
    return shares


def charge_daily(day: Day, ledger: Ledger, item: str, cost: Floats, mwh: Floats) -> None:
    """Each charge is booked in the hour of its credit, at the shares of the whole day."""
    ledger.charge(item, cost, daily_shares(day, mwh))
