"""Equal offers share pro rata.

Among all optima, the one with the least sum of MW squared over segment width fills tied segments equally. That is a
small quadratic program, for which Clarabel (CVXPY's own solver) is surer than HiGHS. It never affects a price.
"""

import clarabel
import numpy as np
from scipy import sparse

from solver.arrays import TINY_MW, Bools, Floats, Ints
from solver.program.highs import Point
from solver.program.linear_program import LinearProgram
from solver.workspace import Workspace

NO_COST = 1e-7
_FEW_COLUMNS = 2500  # beyond this, only the tied units themselves are moved


def share_ties(space: Workspace, optimum: Point) -> Floats:
    lp, layout, x = space.lp, space.layout, optimum.x
    free = (np.abs(optimum.reduced_cost) < NO_COST) & (lp.high - lp.low > TINY_MW)
    free[space.program.columns("piece")] = False
    offers = {"segment": layout.cell_of(layout.flat_slots), "regulation": np.flatnonzero(layout.regulates)}
    tied = [_unevenly_tied(space, x, space.columns(name), cells, free) for name, cells in offers.items()]
    if not any(cells.size for cells in tied):
        return x
    if free.sum() > _FEW_COLUMNS:
        free &= _columns_of(space, np.concatenate(tied))
    weight = np.zeros(len(x))
    for name in offers:
        weight[space.columns(name)] = 1 / np.maximum(lp.high[space.columns(name)], TINY_MW)
    shared = least_squares(lp, x, free, np.abs(optimum.dual) > NO_COST, weight)
    return x if shared is None else shared


def _unevenly_tied(space: Workspace, x: Floats, columns: Ints, cells: Ints, free: Bools) -> Ints:
    """The cells with an offer that ties with another in its interval, but is not filled to the same share."""
    columns, cells = columns[free[columns]], cells[free[columns]]
    if len(columns) < 2:
        return cells[:0]
    interval = cells // space.layout.varies.shape[1]
    _, group = np.unique(interval + 1j * np.round(space.lp.cost[columns], 7), return_inverse=True)
    fill = x[columns] / space.lp.high[columns]
    mean = np.bincount(group, fill) / np.bincount(group)
    return cells[np.bincount(group, np.abs(fill - mean[group]))[group] > 1e-9]


def _columns_of(space: Workspace, cells: Ints) -> Bools:
    """The columns that belong to these cells, and those that belong to no cell."""
    layout = space.layout
    chosen = np.zeros(layout.varies.size, bool)
    chosen[cells] = True
    owners: dict[str, Ints | slice] = {
        "on": slice(None),
        "mw": slice(None),
        "segment": layout.cell_of(layout.flat_slots),
        "synchronized": layout.online_ten.ravel(),
        "online_secondary": layout.online_thirty.ravel(),
        "regulation": layout.regulates.ravel(),
    }
    columns = np.zeros(len(space.lp.cost), bool)
    columns[space.program.columns("injection")] = columns[space.rows.angles] = True
    for name, owner in owners.items():
        columns[space.program.columns(name)] = chosen[owner]
    return columns


def least_squares(lp: LinearProgram, x: Floats, free: Bools, tight: Bools, weight: Floats) -> Floats | None:
    """Moves the free columns of a feasible `x` to the least weighted sum of squares, keeping the `tight` rows
    where they are. None if that fails."""
    matrix = lp.matrix[:, np.flatnonzero(free)]
    activity, touched = lp.matrix @ x, np.diff(matrix.indptr) > 0
    equal = touched & (tight | (lp.row_low == lp.row_high))
    loose, identity = touched & ~equal, sparse.eye_array(free.sum(), format="csr")
    rows = sparse.vstack([matrix[equal], matrix[loose], -matrix[loose], identity, -identity], format="csr")
    room = [(lp.row_high - activity)[loose], (activity - lp.row_low)[loose], (lp.high - x)[free], (x - lp.low)[free]]
    bound = np.concatenate([np.zeros(equal.sum()), np.maximum(np.concatenate(room), 0)])
    finite = bound < 1e8
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-11
    cones = [clarabel.ZeroConeT(int(equal.sum())), clarabel.NonnegativeConeT(int(finite.sum() - equal.sum()))]
    squares = sparse.diags_array(weight[free], format="csc")
    answer = clarabel.DefaultSolver(
        squares, weight[free] * x[free], rows[finite].tocsc(), bound[finite], cones, settings
    ).solve()
    move = np.array(answer.x)
    excess = rows[finite] @ move - bound[finite]
    if not (excess < TINY_MW).all() or (excess[: equal.sum()] < -TINY_MW).any():
        return None
    moved = x.copy()
    moved[free] += move
    return np.clip(moved, lp.low, lp.high)
