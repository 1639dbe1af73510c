"""The caps on reserve prices and on the system energy price."""

import numpy as np

from solver.arrays import Floats
from workbench.rules.rule_sets import Rules

PRODUCTS = ("synchronized", "non_synchronized", "secondary")


def reserve_price_caps(rules: Rules, penalty_factors: Floats) -> Floats:
    """Each product's cap, from the synchronized, primary and thirty-minute factors on the last axis.

    Where the rule set names no cap, it is the sum of the factors of the services that the product serves.

    >>> from workbench.rules.rule_sets import RULE_SETS
    >>> reserve_price_caps(RULE_SETS["rtor-2014"], np.array([850.0, 850, 300])).tolist()
    [2000.0, 1150.0, 300.0]
    """
    sums = np.cumsum(penalty_factors[..., ::-1], axis=-1)[..., ::-1]
    named = np.array([rules.synchronized_price_cap, rules.non_synchronized_price_cap, rules.secondary_price_cap], float)
    return np.where(np.isnan(named), sums, named)


def capped_energy_price(price: Floats, synchronized_cap: Floats, rules: Rules) -> Floats:
    """At most the offer cap plus the synchronized cap, and at least minus the offer cap.

    >>> capped_energy_price(np.array([1e5, -1e5, 30]), np.array(1700.0), Rules()).tolist()
    [3700.0, -2000.0, 30.0]
    """
    return np.clip(price, -rules.offer_cap, rules.offer_cap + synchronized_cap)


def emergency_offer_cap(rules: Rules) -> float:
    """The most at which emergency energy sets price (3.2.6(a)).

    >>> emergency_offer_cap(Rules())
    3700
    """
    return rules.offer_cap + rules.synchronized_penalty + rules.primary_penalty
