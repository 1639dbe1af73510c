"""Relaxes a large commitment problem quickly, by holding still whatever is plain.

At given prices each unit can be solved alone, and quickly. The hours are first cleared one by one, which gives rough
prices. Whatever a unit would do alike at somewhat lower and somewhat higher prices is held, and only the rest is
solved together. The units' best replies to the resulting prices give a Lagrangian bound on the whole problem, and
show what must be set free to come closer to it.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from solver.arrays import Bools, Floats, Ints
from solver.formulation import formulate
from solver.program.highs import Point, Simplex
from solver.program.linear_program import LinearProgram
from solver.workspace import Workspace

_UNITS_AT_ONCE = 20  # the simplex method slows down faster than a program grows
_FEW_UNITS = 20
_PRICE_SPREAD = 0.1
_RESERVES = ("synchronized", "online_secondary", "non_synchronized", "offline_secondary", "regulation")


def _coupling_rows(space: Workspace) -> Bools:
    """The rows that join units together: the balance, the requirements and the network."""
    shared = np.zeros(len(space.lp.cost))
    for name in ("injection", "required"):
        shared[space.program.columns(name)] = 1
    return abs(space.lp.matrix) @ shared > 0


def _earnings(space: Workspace, point: Point) -> Floats:
    """What each column earns at the point's prices."""
    return space.lp.matrix.T @ (point.dual * _coupling_rows(space))


class Sieve:
    def __init__(self, space: Workspace, deadline: float) -> None:
        self._space, self._deadline, self._cost = space, deadline, space.lp.cost
        self._owner, self._batches = self._units_alone()
        rough, spread = self._rough_earnings()
        self.values, dear = self._best_replies(rough - spread), self._best_replies(rough + spread)
        self.held = np.abs(self.values - dear) < 1e-7  # NaN, in the columns of no unit, is never held
        self.nearly_exact = False  # so few units have a regret that one more round should leave none

    def _units_alone(self) -> tuple[Ints, list[tuple[Ints, LinearProgram, Simplex]]]:
        """A label for each column, which a unit's columns share; and the units' own programs, in batches."""
        space, lp = self._space, self._space.lp
        own = np.flatnonzero(~_coupling_rows(space))
        rows = lp.matrix[own]
        count, part = connected_components(sparse.block_array([[None, rows], [rows.T, None]]), directed=False)
        batch = np.full(count, -1)
        on = part[len(own) + space.columns("on")].reshape(space.problem.intervals, -1)
        batch[on] = np.arange(on.shape[1]) // _UNITS_AT_ONCE
        of_row, of_column = np.split(batch[part], [len(own)])
        batches = []
        for index in range(batch.max() + 1):
            kept, columns = np.flatnonzero(of_row == index), np.flatnonzero(of_column == index)
            bounds = lp.row_low[own[kept]], lp.row_high[own[kept]], lp.low[columns], lp.high[columns]
            batches.append((columns, LinearProgram(rows[kept][:, columns], *bounds, lp.cost[columns]), Simplex()))
        return part[len(own) :], batches

    def _rough_earnings(self) -> tuple[Floats, Floats]:
        """Each column's earnings when nothing ties the hours together, and by how much that may be wrong."""
        space, problem, times = self._space, self._space.problem, self._space.problem.chronology
        assert times is not None
        # A start is charged as if the unit then ran for some hours, so that a short peak is not too cheap.
        starting = (times.was_on == 0) * times.start_cost / np.maximum(times.min_up, problem.intervals / 4)
        units = replace(problem.units, on_cost=problem.units.on_cost + starting)
        hourly = replace(problem, units=units, chronology=None, storage=None)
        alone = Workspace(hourly, space.layout, formulate(hourly, space.layout, reusable=False), Simplex())
        found = _earnings(alone, alone.solve_within_limits(self._deadline))
        typical = np.median(np.abs(found[alone.columns("mw")]))
        rough, spread = np.zeros((2, len(self._cost)))
        for name in ("mw", *_RESERVES):
            columns = space.columns(name)
            rough[columns] = found[alone.columns(name)]
            spread[columns] = _PRICE_SPREAD * np.maximum(
                np.abs(rough[columns]), typical if name == "mw" else typical / 10
            )
        return rough, spread

    def _best_replies(self, earnings: Floats) -> Floats:
        x = np.full(len(self._cost), np.nan)
        for columns, lp, simplex in self._batches:
            x[columns] = simplex.solve(replace(lp, cost=lp.cost - earnings[columns]), self._deadline).x
        return x

    def regret(self, point: Point) -> float:
        """What the units could save at the point's prices if nothing were held. Frees what they would change."""
        earnings = _earnings(self._space, point)[: len(self._cost)]
        best = self._best_replies(earnings)
        saved = np.nan_to_num((self._cost - earnings) * (point.x[: len(best)] - best))
        changed = self.held & (np.abs(best - self.values) >= 1e-7)
        regretful = np.bincount(self._owner, saved) > 1e-6 * abs(point.objective)
        self.nearly_exact = bool(regretful.sum() <= _FEW_UNITS)
        if self.nearly_exact:  # freed a little at a time, the last few would take many rounds
            changed |= regretful[self._owner]
        self.held &= ~changed
        return max(float(saved.sum()), 0.0)
