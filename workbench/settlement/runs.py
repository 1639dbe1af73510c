"""The units' unbroken runs, laid end to end so that they can all be totalled at once."""

import numpy as np

from solver.arrays import Bools, Floats, Ints


class Runs:
    """The cells of T x G in which a unit is on, as a flat list: unit by unit, and in time order.

    >>> runs = Runs(np.array([[1, 0], [0, 1], [1, 1]], bool))
    >>> runs.unit.tolist(), runs.interval.tolist(), runs.run.tolist(), runs.began.tolist()
    ([0, 0, 1, 1], [0, 2, 1, 2], [0, 1, 2, 2], [0, 2, 1, 1])
    """

    def __init__(self, on: Bools) -> None:
        self._shape = on.shape
        self.unit, self.interval = np.nonzero(on.T)
        self._cells = self.interval * on.shape[1] + self.unit
        starts = (self.interval == 0) | ~on[self.interval - 1, self.unit]
        self.run: Ints = starts.cumsum() - 1
        self.began: Ints = self.interval[starts][self.run]
        self.count = np.count_nonzero(starts)

    def of(self, values: Floats) -> Floats:
        """From T x G to these cells."""
        return values.take(self._cells)

    def spread(self, values: Floats) -> Floats:
        """From these cells to T x G, with zeros elsewhere."""
        whole = np.zeros(self._shape, values.dtype)
        whole.put(self._cells, values)
        return whole
