"""Ranking and pricing regulation (3.2.2)."""

import numpy as np

from solver.arrays import Bools, Floats, ratio


def benefits_factors(
    offer: Floats, mw: Floats, accuracy: Floats, dynamic: Bools, curve: tuple[Floats, Floats]
) -> Floats:
    """3.2.2(j): the curve's value at the last accuracy-adjusted MW that each resource adds to the dynamic stack.

    >>> curve = np.array([0.0, 100]), np.array([2.0, 0])
    >>> mw, accuracy = np.array([50.0, 40, 30]), np.array([0.5, 1, 1])
    >>> benefits_factors(np.array([9.0, 2, 1]), mw, accuracy, np.array([True, True, False]), curve).round(2).tolist()
    [0.7, 1.2, 1.0]
    """
    factors = np.ones(offer.shape)
    if len(curve[0]):
        rank, size = (offer / accuracy)[..., dynamic], (mw * accuracy)[..., dynamic]
        # Of two equal offers, each is taken as half ahead of the other.
        ahead = (1 + np.sign(rank[..., :, None] - rank[..., None, :])) / 2
        factors[..., dynamic] = np.interp((ahead * size[..., None, :]).sum(axis=-1) + size / 2, *curve)
    return factors


def set_point(economic_mw: Floats, low: Floats, high: Floats, assigned_mw: Floats) -> Floats:
    """3.2.2(d), (e): the output nearest to merit order that leaves room to regulate both ways."""
    return np.clip(economic_mw, low + assigned_mw, high - assigned_mw)


def opportunity_cost(deviation_mw: Floats, lmp: Floats, offer: Floats) -> Floats:
    """3.2.2(d), (e), in $/h. `offer` is the energy offer at the set point.

    >>> float(opportunity_cost(np.array(10.0), np.array(35.0), np.array(20.0)))
    150.0
    """
    return np.abs(deviation_mw) * np.abs(lmp - offer)


def hydro_opportunity_cost(deviation_mw: Floats, lmp: Floats, average_lmp: Floats, scheduled: Bools) -> Floats:
    """3.2.2(d): a scheduled unit loses when the LMP is above its period's average; any other, when it is below."""
    return np.abs(deviation_mw) * np.maximum(np.where(scheduled, lmp - average_lmp, average_lmp - lmp), 0)


def spill_opportunity_cost(assigned_mw: Floats, lmp: Floats) -> Floats:
    """3.2.2(d): the whole LMP for each MW."""
    return assigned_mw * np.maximum(lmp, 0)


def highest_adjusted(cost: Floats, worth: Floats, cleared: Bools) -> Floats:
    """3.2.2(c), (g): the highest that cleared, over benefits factor and accuracy. Costs are $/h for a MW assigned.

    >>> float(highest_adjusted(np.array([3.0, 8, 20]), np.array([0.5, 2, 1]), np.array([True, True, False])))
    6.0
    """
    return np.where(cleared, ratio(cost, worth), 0).max(axis=-1, initial=0)
