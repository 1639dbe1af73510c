"""The commitments worth searching around a relaxed schedule. The rest keep their relaxed values, which are whole."""

from collections.abc import Iterator

import numpy as np

from solver.arrays import Bools, Floats
from solver.problem import Chronology, Units

WHOLE = 1e-6  # a commitment this near to 0 or 1
_SPARE_UNITS = (4, 12)


def fractional(relaxed: Floats) -> Bools:
    return np.abs(relaxed - np.round(relaxed)) > WHOLE


def neighbourhoods(units: Units, times: Chronology, relaxed: Floats) -> Iterator[Bools]:
    """Ever wider sets of cells (T x G)."""
    partial = fractional(relaxed)
    # Making one unit whole often moves another's start or stop by an interval.
    switching = np.abs(np.diff(relaxed, axis=0)) > WHOLE
    near = partial | np.pad(switching, ((1, 0), (0, 0))) | np.pad(switching, ((0, 1), (0, 0)))
    yield near
    # A relaxation covers a few MW with a sliver of a large unit, where a schedule would start a small one.
    least_run = times.start_cost + (units.on_cost + units.curves.cost(units.base)) * np.maximum(times.min_up, 1)
    spare = (relaxed <= WHOLE) & (units.on_high > 0) & ~units.last_resort
    rank = np.argsort(np.argsort(np.where(spare, least_run, np.inf), axis=1, kind="stable"), axis=1)
    for count in _SPARE_UNITS:
        yield near | (spare & (rank < count) & partial.any(axis=1, keepdims=True))
        near = near | partial.any(axis=0)
