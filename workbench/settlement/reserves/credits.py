"""The credits that every reserve product has: its clearing prices, and a make-whole."""

from dataclasses import dataclass

from solver.arrays import Floats, ratio
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger
from workbench.settlement.reserves import formulas
from workbench.settlement.reserves.awards import Award, follows_dispatch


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
    day_ahead, hours = award.day_ahead_mw * award.day_ahead_price, day.hours
    price = award.price * (day.real_time_outcome is not None)
    earned = day_ahead + formulas.balancing_credit(award.mw, award.day_ahead_mw, price)
    delivered = ratio(credited_mw, award.mw, blank=1.0)
    paid = Credits(
        day_ahead * hours,
        formulas.balancing_credit(credited_mw, award.day_ahead_mw, price) * hours,
        formulas.make_whole(award.cost, earned) * delivered * follows_dispatch(day) * hours,
        award.cost * delivered * hours,
    )
    ledger.pay_units(f"{award.product}_reserve", paid.real_time)
    ledger.pay_units(f"{award.product}_reserve_make_whole", paid.make_whole)
    return paid
