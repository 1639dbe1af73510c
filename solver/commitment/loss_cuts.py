"""What the commitment search learns about losses from each schedule that it settles.

The program holds one tangent of the losses, which understates them far from its point, and so flatters a distant
unit. Losses are convex: each settled schedule gives another tangent that they cannot be under.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from solver.arrays import Floats, Ints
from solver.network.linearization import Linear
from solver.program.linear_program import LinearProgram
from solver.workspace import Workspace

_REACH = 4  # times the most by which the program's tangent has been seen to miss
_LEAST_MISS = 1e-4  # of the load


class LossCuts:
    def __init__(self, space: Workspace) -> None:
        self._space, self._width = space, space.program.width
        self._tangents: list[Linear] = []
        self._points: list[Floats] = []

    def __len__(self) -> int:
        return len(self._points)

    def add(self, x: Floats) -> None:
        """`x` is a settled optimum, at which the workspace is linearized."""
        self._tangents.append(self._space.rows.linear.losses())
        self._points.append(x[: self._width])

    def applied(self, lp: LinearProgram, on: Ints) -> LinearProgram:
        """The program over every tangent, and without the schedules that have been settled already."""
        if not self._points:
            return lp
        space, width = self._space, len(lp.cost)
        losses, rows = space.columns("losses"), space.rows.loss_rows
        own = space.rows.linear.losses()
        missed = np.max([x[losses] - own.matrix @ x - own.constant for x in self._points], axis=0)
        # With no ceiling, losses would be a free way to be rid of power. The root allows for tangents that part further
        # out than any schedule has yet gone.
        load = np.abs(space.problem.island_load).ravel() + 1
        missed = np.maximum(missed, _LEAST_MISS * load)
        row_low = lp.row_low.copy()
        row_low[rows] -= _REACH * missed + np.sqrt(missed * load)
        lp = replace(lp, row_low=row_low)
        picked = sparse.csr_array((np.ones(losses.size), (np.arange(losses.size), losses)), (losses.size, width))
        for matrix, constant in self._tangents:
            wide = sparse.csr_array((matrix.data, matrix.indices, matrix.indptr), picked.shape)
            lp = lp.with_rows(wide - picked, np.full(losses.size, -np.inf), -constant)
        for x in self._points:
            was_on = x[on] > 0.5
            differs = sparse.csr_array((np.where(was_on, -1.0, 1.0), on, [0, on.size]), (1, width))
            lp = lp.with_rows(differs, np.array([1.0 - was_on.sum()]), np.array([np.inf]))
        return lp
