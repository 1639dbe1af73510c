"""Ranking and pricing regulation (3.2.2)."""

import numpy as np

from solver.arrays import Bools, Floats, ratio
from solver.curves import Curves


def benefits_factors(
    offer: Floats, mw: Floats, accuracy: Floats, dynamic: Bools, curve: tuple[Floats, Floats]
) -> Floats:
    """3.2.2(j): the curve's value at the last accuracy-adjusted MW that each resource adds to the dynamic stack.

    >>> curve = np.array([0.0, 100]), np.array([2.0, 0])
    >>> mw, accuracy = np.array([50.0, 40, 30]), np.array([0.5, 1, 1])
    >>> benefits_factors(np.array([9.0, 2, 1]), mw, accuracy, np.array([True, True, False]), curve).round(2).tolist()
    [0.7, 1.2, 1.0]
    """
    order = np.argsort(offer / accuracy, axis=-1, kind="stable")
    stack = np.cumsum(np.take_along_axis(mw * accuracy * dynamic, order, -1), axis=-1)
    reached = np.take_along_axis(stack, np.argsort(order, axis=-1), -1)
    return np.where(dynamic, np.interp(reached, *curve), 1.0) if len(curve[0]) else np.ones(reached.shape)


def opportunity_cost(curves: Curves, lmp: Floats, economic_mw: Floats, set_point: Floats) -> Floats:
    """3.2.2(d), (e), in $/h: the MW away from merit order, times the gap between LMP and offer at the set point.

    >>> curve = Curves.through(np.array([100.0]), np.array([20.0]), np.array(1), np.array(False))
    >>> float(opportunity_cost(curve, np.array(35.0), np.array(100.0), np.array(90.0)))
    150.0
    """
    # Look just inside the range that was given up, so that a set point on a step takes the right price.
    offer = curves.price(set_point + 1e-5 * np.sign(economic_mw - set_point))
    return np.abs(economic_mw - set_point) * np.abs(lmp - offer)


def performance_price(performance_offer: Floats, worth: Floats, cleared: Bools) -> Floats:
    """3.2.2(g): the highest adjusted performance offer that cleared. Offers are $/h for a MW, mileage included.

    >>> float(performance_price(np.array([3.0, 8, 20]), np.array([0.5, 2, 1]), np.array([True, True, False])))
    6.0
    """
    return np.where(cleared, ratio(performance_offer, worth), 0).max(axis=-1, initial=0)
