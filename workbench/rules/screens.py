"""The screens that verify cost-based offers (6.4.3, 6.4.3A). Offer points lie on the last axis."""

import numpy as np

from solver.arrays import Bools, Floats
from workbench.rules.rule_sets import Rules
from workbench.rules.thresholds import exceeds


def allowable_incremental_cost(
    mw: Floats, price: Floats, sloped: Bools, no_load: Floats, fuel_cost: Floats, adder: Floats, rules: Rules
) -> Floats:
    """The Maximum Allowable Incremental Cost of each segment: NaN without cost data, or for one of no width.

    `fuel_cost` is the $/h of fuel at each point. The adder is worth at most $100/MWh at a point, and never lifts
    the allowance past the offer cap (6.4.2(a)(ii)).

    >>> mw, price, fuel = np.array([[50.0, 80, 100], [1050, 1200, 1500], [66_000, 104_500, 115_500]])
    >>> allowable_incremental_cost(mw, price, np.array(False), np.array(5000.0), fuel, np.array(0.0), Rules()).round(2)
    array([1220.  , 1566.67, 1100.  ])
    """
    width = np.diff(np.maximum(mw, 0), prepend=0)
    rise = np.diff(price, prepend=price[..., :1])  # none in the first segment, which is screened as a block
    area = width * (price - sloped[..., None] * rise / 2)
    bid_production_cost_before = no_load[..., None] + np.cumsum(area, axis=-1) - area
    width = np.where(width > 0, width, np.nan)
    bare = (fuel_cost - bid_production_cost_before) / width
    added = np.minimum(adder[..., None] * fuel_cost, rules.cost_adder_cap * mw) / width
    return np.maximum(bare, np.minimum(bare + added, rules.offer_cap))


def passing_segments(mw: Floats, price: Floats, allowable: Floats) -> Bools:
    """A first segment at 0 MW passes only if a second one does (6.4.3(a)(ii), (iii)).

    >>> passing_segments(np.array([0.0, 50]), np.array([1100.0, 1200]), np.array([np.nan, 1300])).tolist()
    [True, True]
    """
    passed = ~np.isnan(allowable) & ~exceeds(price, allowable)
    first_real = np.broadcast_to(np.argmax(mw > 0, axis=-1), passed.shape[:-1])[..., None]
    return np.where(mw > 0, passed, np.take_along_axis(passed, first_real, axis=-1))


def verified_price(price: Floats, passed: Bools, rules: Rules) -> Floats:
    """The most at which a curve may set price: the greater of $1,000 and its dearest verified segment.

    A failing segment over $1,000 takes with it all those of equal or greater price.

    >>> float(verified_price(np.array([1050.0, 1200, 1500]), np.array([True, True, False]), Rules()))
    1200.0
    """
    failing = ~passed & exceeds(price, rules.verification_threshold)
    cheapest_failing = np.where(failing, price, np.inf).min(axis=-1, keepdims=True)
    return np.where(price < cheapest_failing, price, -np.inf).max(axis=-1, initial=rules.verification_threshold)


def allowable_start_up_cost(fuel_cost: Floats, maintenance: Floats, station_service: Floats, adder: Floats) -> Floats:
    """6.4.3A(a), given the $ of fuel burnt in a start.

    >>> round(float(allowable_start_up_cost(np.array(200 * 88.0), np.array(5000.0), np.array(400.0), np.array(0.1))))
    25300
    """
    return (fuel_cost + maintenance + station_service) * (1 + adder)
