"""The reserve formulas. The last axis is units or participants."""

import numpy as np

from solver.arrays import Bools, Floats, ratio


def synchronized_opportunity_cost(lmp: Floats, held_back: Floats, offer: Floats, energy_use_mw: Floats) -> Floats:
    """3.2.3A(f): (A x B) + (C x D), where `offer` is the energy offer at the set point."""
    return np.maximum(energy_use_mw * lmp + held_back * np.maximum(lmp - offer, 0), 0)


def balancing_credit(mw: Floats, day_ahead_mw: Floats, price: Floats) -> Floats:
    """3.2.3A(b)(ii), 3.2.3A.001(b), at the clearing price. Negative for a day-ahead award bought back."""
    return (mw - day_ahead_mw) * price


def make_whole(cost: Floats, earned: Floats) -> Floats:
    """3.2.3A(b)(ii), 3.2.3A.001(b): what lifts the credit to the higher of price and cost."""
    short = cost - earned
    return np.where(short > 1e-6, short, 0)  # less is the solver's rounding noise


def tier_1_credit(mw: Floats, price: Floats, non_synchronized_price: Floats) -> Floats:
    """3.2.3A(b)(i), while non-synchronized reserve has a price."""
    return mw * price * _priced(non_synchronized_price)


def tier_1_premium(response_mw: Floats, premium: float, non_synchronized_price: Floats) -> Floats:
    """3.2.3A(b)(i) and (c), while it has none."""
    return response_mw * premium * ~_priced(non_synchronized_price)


def _priced(price: Floats) -> Bools:
    return price >= 0.005  # less is published as $0.00


def obligation(load: Floats, provided: Floats, relief: Floats | float = 0) -> Floats:
    """3.2.3A(a), 3.2.3A.001(a), 3.2.3A.01(d)(i): the load ratio share, less what condensers gave."""
    return np.maximum(_shares(load) * _total(provided) - relief, 0)


def tier_1_applied(owed: Floats, own: Floats) -> Floats:
    """3.2.3A(g): a participant's own Tier 1 comes first, and its excess is spread over what is still owed."""
    used = np.minimum(own, owed)
    return used + np.minimum(_shares(owed - used) * _total(own - used), owed - used)


def purchases(owed: Floats, own: Floats) -> Floats:
    """3.2.2(f), 3.2.3A(h), 3.2.3A.001(f): the obligation that a participant's own units do not meet."""
    return np.maximum(owed - own, 0)


def net_shortfall(assigned: Floats, response: Floats) -> Floats:
    """3.2.3A(j), for one participant's units: those that gave more than their Tier 2 offset those that gave less."""
    gap = np.where(assigned > 0, assigned - response, 0)
    return _shares(np.maximum(gap, 0)) * max(gap.sum(), 0)


def refund(shortfall_mw: Floats, daily_price: Floats, days_since_failure: Floats, days_between_events: float) -> Floats:
    """3.2.3A(j), in $."""
    return shortfall_mw * daily_price * np.minimum(days_since_failure, np.floor(days_between_events))


def within_load_response_limit(mw: Floats, load_response: Bools, limit_mw: Floats) -> Floats:
    """3.2.3A.01(a): load response over the limit is cut back pro rata."""
    total = _total(mw * load_response)
    return np.where(load_response, mw * ratio(np.minimum(total, limit_mw[..., None]), total), mw)


def can_deliver_dasr(mw: Floats, slow: Bools, running: Bools, dispatchable_mw: Floats) -> Bools:
    """3.2.3A.01(c)(i): a unit that takes over thirty minutes to start must be running, with the range for it."""
    return ~slow | (running & (dispatchable_mw >= mw - 1e-6))


def demand_difference(load: Floats, net_purchases: Floats) -> Floats:
    """3.2.3A.01(d)(ii): real-time load above day-ahead demand and decrements less increments, for net purchasers."""
    return np.maximum(load - net_purchases, 0) * (net_purchases > 0)


def _total(values: Floats) -> Floats:
    return values.sum(axis=-1, keepdims=True)


def _shares(values: Floats) -> Floats:
    return ratio(values, _total(values))
