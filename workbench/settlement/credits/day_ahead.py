"""The day-ahead make-whole credit, with the offset that prevents double recovery (3.2.3(b))."""

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats, ratio
from workbench.market.fleet import Status
from workbench.market.outcome import MarketOutcome
from workbench.settlement.credits.costs import Costs
from workbench.settlement.credits.max_gen import (
    MAX_GEN_NOTE,
    in_max_gen,
    limited_day_ahead_credit,
    lowest_cost_offer,
    specified_hours,
)
from workbench.settlement.day import Day
from workbench.settlement.ledger import Ledger, Services


def day_ahead_credit(shortfall: Floats, day_ahead_target: Floats, balancing_target: Floats) -> Floats:
    """Offered cost less value, reduced by however much better off real time left the unit in the same hours.

    >>> shortfall = np.array([3000.0, 3000, -5])
    >>> day_ahead_credit(shortfall, shortfall, np.array([1000.0, 4000, 0])).tolist()
    [1000.0, 3000.0, 0.0]
    """
    return np.maximum(shortfall - np.maximum(day_ahead_target - balancing_target, 0), 0)


def settle_day_ahead(day: Day, ledger: Ledger, costs: Costs, services: Services) -> Floats:
    """Returns the credit (T x G) before any Maximum Generation limit, which real time must not pay back."""
    if (outcome := day.day_ahead_outcome) is None:
        return day.nothing
    unlimited = np.zeros(day.nothing.shape)
    cost = costs.day_ahead.running + costs.day_ahead.start_up
    shortfall = cost - costs.day_ahead_value
    remaining = costs.real_time.running + costs.real_time.start_up - costs.total_value - services.revenue
    pool_scheduled = day.on_grid(outcome.terms.status != Status.SELF_SCHEDULED) & (
        day.day_ahead.on | (day.day_ahead.mw < 0)
    )
    delivered = day.hourly(1.0 * (np.abs(day.actual_mw) > TINY_MW)) > 0
    for today in day.dates:
        scheduled = pool_scheduled & today[:, None]
        targets = (np.sum(each * (scheduled & delivered), axis=0) for each in (shortfall, remaining))
        owed = np.sum(shortfall * scheduled, axis=0)
        credit = day_ahead_credit(owed, *targets)
        losses = np.maximum(shortfall, 0) * scheduled
        spread = ratio(losses, losses.sum(axis=0))
        unlimited += spread * credit
        hours = scheduled[:: day.count // outcome.inputs.horizon.count]
        paid = _within_max_gen_limits(day, outcome, hours, credit) if in_max_gen(day) else credit
        ledger.pay_units("day_ahead_operating_reserve", spread * paid)
        for unit in np.flatnonzero(owed > 0.005):
            own, numbers = scheduled[:, unit], np.flatnonzero(hours[:, unit]) + 1
            ledger.rows["make_whole"].append(
                {"market": "day_ahead", "unit": day.fleet.names[unit], "segment": 0}
                | {"first_interval": numbers[0], "last_interval": numbers[-1], "credit": paid[unit]}
                | {"cost": cost[own, unit].sum(), "value": costs.day_ahead_value[own, unit].sum()}
                | {"offset": owed[unit] - credit[unit], "over_caps": costs.day_ahead.over_caps[own, unit].sum()}
                | {"note": MAX_GEN_NOTE.format("n") if paid[unit] < credit[unit] else None}
            )
    return unlimited


def _within_max_gen_limits(day: Day, outcome: MarketOutcome, hours: Bools, credit: Floats) -> Floats:
    paid, mw = credit.copy(), outcome.dispatch.mw
    price, offer = np.nan_to_num(outcome.prices["pricing"].lmp)[:, day.fleet.bus], outcome.offers.curves.price(mw)
    for unit in np.flatnonzero((credit > 0) & np.any(outcome.terms.on_market & hours, axis=0)).tolist():
        turbine = day.fleet.type[unit] in ("combustion_turbine", "diesel")
        chosen = specified_hours(price[:, unit], hours[:, unit], day.fleet.min_run_min[unit] / 60, turbine)
        paid[unit] = limited_day_ahead_credit(
            credit[unit],
            mw[chosen, unit],
            price[chosen, unit],
            offer[chosen, unit],
            lowest_cost_offer(day, unit),
            day.case.setting("late_max_gen_notice"),
            day.rules.verification_threshold,
        )
    return paid
