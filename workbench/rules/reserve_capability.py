"""How much reserve a unit can give within a response time, and the energy that it gives up for it."""

import numpy as np

from solver.arrays import Floats


def ramp_within(minutes: Floats | float, ramp_rate: Floats) -> Floats:
    """MW of ramp in that time. An unlimited ramp needs no time at all."""
    return np.where(np.isinf(ramp_rate), np.inf, minutes * np.where(np.isinf(ramp_rate), 0, ramp_rate))


def offline_capability(
    response_min: float, lead_min: Floats, ramp_rate: Floats, eco_min: Floats, eco_max: Floats
) -> Floats:
    """It reaches eco_min after its lead time, and ramps for the rest. A lead time of NaN is one not stated.

    >>> offline_capability(10, np.array([6.0, 11]), np.array([5.0, 5]), np.array([20.0, 20]), np.array([100.0, 100]))
    array([40.,  0.])
    """
    reach = np.minimum(eco_min + ramp_within(response_min - lead_min, ramp_rate), eco_max)
    return np.where(lead_min <= response_min, np.maximum(reach, 0), 0.0)


def held_back_mw(mw: Floats, wanted: Floats, holding: Floats, eco_max: Floats) -> Floats:
    """C of 3.2.3A(f): the MW short of merit order that the reserve itself is in the way of.

    >>> held_back_mw(np.array([90, 90, 80, 60]), np.array([100, 95, 80, 100]), np.array(10), np.array(100)).tolist()
    [10, 5, 0, 10]
    """
    return np.clip(np.minimum(wanted - mw, wanted + holding - eco_max), 0, holding)
