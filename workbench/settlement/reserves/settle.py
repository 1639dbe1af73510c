"""Settles the reserve products in turn, and reports what they earned to the operating reserve credits."""

from dataclasses import replace

import numpy as np

from solver.arrays import Floats
from workbench.settlement.day import Day
from workbench.settlement.items.reserves import ITEMS
from workbench.settlement.ledger import Ledger, Services
from workbench.settlement.reserves import formulas
from workbench.settlement.reserves.awards import Award, any_awarded, awards
from workbench.settlement.reserves.credits import pay_award
from workbench.settlement.reserves.events import reserve_events
from workbench.settlement.reserves.pools import pools
from workbench.settlement.reserves.scheduling import settle_scheduling
from workbench.settlement.reserves.synchronized import settle_synchronized

# A refund is for earlier days, so it is no part of this day's revenue.
_EARNINGS = [item.name for item in ITEMS if item.name != "synchronized_reserve_refund"]


def settle_reserves(day: Day, ledger: Ledger, condensed: Floats) -> Services:
    """`condensed` is each participant's MW of relief from its synchronized obligation, 3.2.3B(i) and 3.2.3C(b)."""
    in_real_time = day.real_time_outcome is not None
    if day.case.rows("reserve_events") and not in_real_time:
        ledger.notices.append("Reserve events are left out of settlement: the case has no real-time market.")
    if not (any_awarded(day) or day.case.rows("reserve_events") or day.case.rows("tier_1_reductions")):
        return Services.of(day)
    cleared = awards(day)
    synchronized, non_synchronized, secondary = _after_scheduling_reserve(day, ledger, cleared)
    cost, assigned = settle_synchronized(day, ledger, synchronized, non_synchronized.price, condensed)
    if non_synchronized.held:
        cost = cost + _settle_non_synchronized(day, ledger, non_synchronized)
    if secondary.held:
        cost = cost + _settle_secondary(day, ledger, secondary)
    if day.rules.tiered_reserve:
        cost = cost + sum(each.day_ahead_cost for each in cleared) * day.hours  # of DASR
    revenue = ledger.of_units(*_EARNINGS)
    committed = ((assigned > 0) | (non_synchronized.mw > 0) | (secondary.mw > 0)) & in_real_time
    opportunity = np.maximum(synchronized.opportunity + secondary.opportunity, 0) * day.hours
    profit = np.maximum(revenue - cost, 0)
    return Services.of(day, committed, revenue=revenue, reserve_profit=profit, opportunity=opportunity)


def _after_scheduling_reserve(day: Day, ledger: Ledger, cleared: list[Award]) -> list[Award]:
    """Settles DASR, and leaves each award with the day-ahead MW that real time settles against."""
    *primary, secondary = cleared
    if not day.rules.tiered_reserve:
        paid = settle_scheduling(day, ledger, secondary.day_ahead_mw, secondary.day_ahead_price)
        return [*primary, replace(secondary, day_ahead_mw=paid, day_ahead_cost=secondary.day_ahead_cost * (paid > 0))]
    # DASR is the only day-ahead product, so it takes in the ten-minute MW that meet its requirement too.
    none = day.nothing
    settle_scheduling(day, ledger, sum((each.day_ahead_mw for each in cleared), none), secondary.day_ahead_price)
    if day.real_time_outcome is None:
        return [replace(each, mw=none, day_ahead_mw=none, held_back=none, cost=none) for each in cleared]
    return [replace(each, day_ahead_mw=none, day_ahead_cost=none) for each in cleared]


def _settle_non_synchronized(day: Day, ledger: Ledger, award: Award) -> Floats:
    """3.2.3A.001. Returns the costs that its credits cover."""
    credited = award.mw
    for event in reserve_events(day, award.product):
        # (h): a shortfall counts for the unbroken spell of assignment in which the event fell.
        spell = np.cumsum(award.mw == 0, axis=0)
        short = (spell == spell[event.start]) & event.fell_short(award.mw)
        credited = np.where(short, np.minimum(credited, event.response(award.mw)), credited)
    paid = pay_award(day, ledger, award, credited)
    ledger.pay_units("day_ahead_non_synchronized_reserve", paid.day_ahead)
    for pool in pools(day, award.product):
        owed = pool.obligation(award.mw)
        bought = formulas.purchases(owed, pool.supplied(award.mw))
        pool.charge(ledger, "non_synchronized_reserve_charge", day.total(paid.day_ahead, paid.real_time), owed)
        pool.charge(ledger, "non_synchronized_reserve_make_whole_charge", paid.make_whole, bought, owed)
    return paid.cost


def _settle_secondary(day: Day, ledger: Ledger, award: Award) -> Floats:
    """As in the RTOR slides. Its day-ahead MW have been paid as DASR."""
    paid = pay_award(day, ledger, award, award.mw)
    for pool in pools(day, award.product):
        pool.charge(ledger, "secondary_reserve_charge", paid.real_time + paid.make_whole, pool.obligation(award.mw))
    return paid.cost
