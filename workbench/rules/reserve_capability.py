"""How much reserve a unit can give within a response time."""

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
