"""A small quadratic program, for which Clarabel (CVXPY's own solver) is surer than HiGHS."""

import time

import clarabel
import numpy as np
from scipy import sparse

from solver.arrays import TINY_MW, Bools, Floats
from solver.program.linear_program import LinearProgram

_NO_BOUND = 1e8
_ANSWERED = (
    clarabel.SolverStatus.Solved,
    clarabel.SolverStatus.AlmostSolved,
    clarabel.SolverStatus.InsufficientProgress,
)


def least_squares(
    lp: LinearProgram, x: Floats, free: Bools, tight: Bools, weight: Floats, target: Floats | float, deadline: float
) -> Floats | None:
    """Moves the free columns of a feasible `x` to the least weighted sum of squares from the `target`, keeping the
    `tight` rows where they are. None if that fails."""
    rows, bound, equalities = _limits_on_moves(lp, x, free, tight)
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.time_limit = False, max(deadline - time.monotonic(), 1e-6)
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-11
    cones = [clarabel.ZeroConeT(equalities), clarabel.NonnegativeConeT(len(bound) - equalities)]
    count = rows.shape[1]
    squares = sparse.csc_array((weight[free], np.arange(count), np.arange(count + 1)), (count, count))
    answer = clarabel.DefaultSolver(squares, (weight * (x - target))[free], rows, bound, cones, settings).solve()
    move = np.array(answer.x)
    excess = rows @ move - bound
    if answer.status not in _ANSWERED or not (excess < TINY_MW).all() or (excess[:equalities] < -TINY_MW).any():
        return None
    moved = x.copy()
    moved[free] += move
    return np.clip(moved, lp.low, lp.high)


def _limits_on_moves(lp: LinearProgram, x: Floats, free: Bools, tight: Bools) -> tuple[sparse.csc_array, Floats, int]:
    """`rows @ move <= bound`, of which the first few are equalities. A column's bounds count as one more row."""
    matrix, count, height = lp.matrix, int(free.sum()), len(lp.row_low)
    kept = free[matrix.indices]
    row = np.concatenate([np.repeat(np.arange(height), np.diff(matrix.indptr))[kept], height + np.arange(count)])
    column = np.concatenate([(np.cumsum(free) - 1)[matrix.indices[kept]], np.arange(count)])
    value, level = np.concatenate([matrix.data[kept], np.ones(count)]), np.concatenate([matrix @ x, x[free]])
    above = np.concatenate([lp.row_high, lp.high[free]]) - level
    below = level - np.concatenate([lp.row_low, lp.low[free]])
    touched, equal = np.bincount(row) > 0, np.pad(tight | (lp.row_low == lp.row_high), (0, count))
    kinds = np.array([equal, ~equal & (above < _NO_BOUND), ~equal & (below < _NO_BOUND)]) & touched
    place = np.cumsum(kinds).reshape(kinds.shape) - 1
    kind, entry = np.nonzero(kinds[:, row])
    entries = value[entry] * np.where(kind == 2, -1, 1), (place[kind, row[entry]], column[entry])
    bound = np.maximum([np.zeros(len(level)), above, below], 0)[kinds]
    return sparse.csc_array(entries, (len(bound), count)), bound, int(kinds[0].sum())
