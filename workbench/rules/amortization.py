"""Spreading a fast-start resource's start-up cost over time (2.4(b)(i), 2.4A(b)(i))."""

import numpy as np

from solver.arrays import Floats


def whole_intervals(minutes: Floats, interval_min: int) -> Floats:
    """Minutes rounded up to a count of intervals.

    >>> whole_intervals(np.array([0, 22, 25.0]), 5).tolist()
    [0.0, 5.0, 5.0]
    """
    return np.maximum(np.ceil(minutes / interval_min - 1e-9), 0) + 0.0


def amortization_min(min_run_min: Floats) -> Floats:
    """In real time: the minimum run time, rounded up to five minutes, and at least five.

    >>> amortization_min(np.array([2, 22, 60.0])).tolist()
    [5.0, 25.0, 60.0]
    """
    return 5 * np.maximum(whole_intervals(min_run_min, 5), 1)
