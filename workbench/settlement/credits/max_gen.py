"""The limits on credits for market-based offers in Maximum Generation conditions (3.2.3(l) to (n))."""

import numpy as np

from solver.arrays import Floats, ratio
from workbench.rules.thresholds import exceeds
from workbench.settlement.day import Day

MAX_GEN_NOTE = "Limited in a Maximum Generation condition, 3.2.3({})."


def in_max_gen(day: Day) -> bool:
    """3.2.3(l): an alert or an emergency, for any part of the day."""
    declared = "maximum_generation" in day.case.column("emergency_actions", "action")
    return declared or "maximum_generation" in day.case.setting("alerts")


def limited_balancing_credit(credit: float, revenue: float, mwh: float, cost_offer: float, limit: float) -> float:
    """3.2.3(m): nothing, if the effective offer over its economic intervals is above both $1,000 and its cost offer.

    >>> [limited_balancing_credit(credit, 80_000, 100, 900, 1000) for credit in (30_000, 20_000)]
    [0.0, 20000]
    """
    return 0.0 if exceeds(float(ratio(credit + revenue, mwh)), max(limit, cost_offer)) else credit


def specified_hours(price: Floats, running: Floats, min_run_hours: float, turbine: bool) -> slice:
    """3.2.3(n): its dearest consecutive running hours: two for a turbine and else six, or its minimum run if less.

    >>> specified_hours(np.array([90.0, 50, 70, 80, 99]), np.array([1, 1, 1, 1, 0]), 4, turbine=True)
    slice(2, 4, None)
    """
    for count in range(int(np.clip(np.ceil(min_run_hours), 1, min(2 if turbine else 6, len(price)))), 0, -1):
        whole = np.convolve(running, np.ones(count), "valid") == count
        if whole.any():
            first = int(np.argmax(np.where(whole, np.convolve(price, np.ones(count), "valid"), -np.inf)))
            return slice(first, first + count)
    return slice(0, 0)


def limited_day_ahead_credit(
    credit: float, mw: Floats, price: Floats, offer: Floats, cost_offer: float, late_notice: bool, limit: float
) -> float:
    """3.2.3(n), given the specified hours: nothing if it had notice and still offered over $1,000 and over cost;
    otherwise no more than brings those hours to $1,000/MWh.

    >>> mw, price, offer = np.array([[100.0], [800], [950]])
    >>> [limited_day_ahead_credit(30_000, mw, price, offer, 900, late, 1000) for late in (False, True)]
    [0.0, 20000.0]
    """
    effective = float(ratio(credit + offer @ mw, mw.sum()))
    if exceeds(effective, max(limit, cost_offer)) and not late_notice:
        return 0.0
    return min(credit, float(np.maximum(limit - price, 0) @ mw))


def lowest_cost_offer(day: Day, unit: int) -> float:
    """At its minimum. Minus infinity if it has no cost schedule."""
    book = day.last.inputs.offers
    return float(book.cost.curves[0, unit].price(day.fleet.stated_min[0, unit])) if book.has_cost[unit] else -np.inf
