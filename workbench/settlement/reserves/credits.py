"""The credits that every reserve product has: its clearing prices, and a make-whole."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, ratio
from workbench.market.fleet import Status
from workbench.settlement.day import Day
from workbench.settlement.following import following_dispatch
from workbench.settlement.ledger import Ledger
from workbench.settlement.reserves import formulas
from workbench.settlement.reserves.awards import Award


@dataclass(frozen=True, eq=False)
class Credits:
    """$, T x G."""

    day_ahead: Floats
    real_time: Floats
    make_whole: Floats
    cost: Floats  # offer plus opportunity cost

    @property
    def at_price(self) -> Floats:
        return self.day_ahead + self.real_time


def pay_award(day: Day, ledger: Ledger, award: Award, credited_mw: Floats) -> Credits:
    """Pays the real-time and make-whole credits. `credited_mw` is the award, or less after a shortfall in an event."""
    mw, before = award.mw, award.day_ahead_mw
    price = award.price if day.real_time_outcome else day.nothing
    day_ahead, real_time, cost = (
        before * award.day_ahead_price,
        formulas.balancing_credit(mw, before, price),
        award.cost,
    )
    following = following_dispatch(day) & (day.last.terms.status != Status.UNAVAILABLE)
    make_whole = formulas.make_whole(cost, day_ahead + real_time) * following
    if not np.array_equal(credited_mw, mw):
        delivered = ratio(credited_mw, mw, blank=1.0)
        real_time = formulas.balancing_credit(credited_mw, before, price)
        make_whole, cost = make_whole * delivered, cost * delivered
    paid = Credits(day_ahead * day.hours, real_time * day.hours, make_whole * day.hours, cost * day.hours)
    ledger.pay_units(f"{award.product}_reserve", paid.real_time)
    ledger.pay_units(f"{award.product}_reserve_make_whole", paid.make_whole)
    return paid
