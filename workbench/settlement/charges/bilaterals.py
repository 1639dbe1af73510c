"""Energy that changes hands between participants. It moves money between two bills, and is no deviation."""

import numpy as np

from solver.arrays import Floats, add_up
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger


def settle_bilaterals(day: Day, ledger: Ledger) -> None:
    horizon = day.horizon
    if not horizon.names("bilaterals"):
        return
    bus, ahead = horizon.indices("bilaterals", "bus"), horizon.text("bilaterals", "market") == "day_ahead"
    buyer, seller = (day.places(horizon.column("bilaterals", side)) for side in ("buyer", "seller"))

    def transfer(item: str, mw: Floats, lmp: Floats) -> None:
        value, count = mw * lmp[:, bus] * day.hours, len(day.participants)
        ledger.pay(item, add_up(value, buyer, count) - add_up(value, seller, count))

    scheduled = np.zeros((day.count, len(bus)))
    if day.day_ahead_outcome is not None:
        scheduled = day.on_grid(day.day_ahead_outcome.inputs.horizon.series("bilaterals", "mw")) * ahead
        transfer("day_ahead_bilateral", scheduled, day.day_ahead.lmp)
    if day.real_time_outcome is not None:
        transfer("balancing_bilateral", horizon.series("bilaterals", "mw") - scheduled, day.real_time.lmp)
    elif not ahead.all():
        ledger.notices.append("Real-time bilaterals are not settled, because the case has no real-time market.")
