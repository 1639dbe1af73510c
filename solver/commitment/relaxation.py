"""The commitment problem with its commitments relaxed, which bounds the cost of any schedule."""

from dataclasses import dataclass

import numpy as np

from solver.commitment.sifting import Sieve
from solver.program.highs import Point
from solver.workspace import Workspace

_LARGE = 150_000  # decisions times intervals: the simplex method slows with both their number and their reach in time
_SIFTING_GAP = 0.002  # a tighter gap needs the exact relaxation


@dataclass(frozen=True)
class Relaxation:
    point: Point
    bound: float
    sifted: bool  # part of it was held still, so its reduced costs are not the whole problem's


def relax(space: Workspace, gap: float, deadline: float) -> Relaxation:
    """`gap` is the one that the search must prove."""
    problem, decisions = space.problem, (space.problem.units.on_low < space.problem.units.on_high).sum()
    large = problem.chronology is not None and decisions * problem.intervals > _LARGE
    if large and gap >= _SIFTING_GAP and (sifted := _sift(space, gap, deadline)):
        return sifted
    space.simplex.return_to_mark(space.lp)
    point = _solve(space, deadline)
    if problem.chronology is not None:  # mitigation will ask for much the same again
        space.simplex.mark()
    return Relaxation(point, point.objective, sifted=False)


def _solve(space: Workspace, deadline: float) -> Point:
    point = space.solve_within_limits(deadline)
    if space.problem.network.has_losses:
        space.lp = space.rows.relinearized(space.lp, point.x)
        point = space.solve_within_limits(deadline)
    return point


def _sift(space: Workspace, gap: float, deadline: float) -> Relaxation | None:
    """With all that is plain held still, and a bound within a part of the gap. None once nothing is held."""
    low, high, bound = space.lp.low, space.lp.high, -np.inf
    sieve = Sieve(space, deadline)
    while (held := np.flatnonzero(sieve.held)).size:
        space.lp = space.lp.fixed(held, sieve.values[held])
        space.forget_basis()
        try:
            point = _solve(space, deadline)
        finally:
            space.lp = space.lp.changed(held, low=low[held], high=high[held])
        bound = max(bound, point.objective - sieve.regret(point))
        allowed = gap * space.production_cost(point) / (10 if sieve.nearly_exact else 3)
        if point.objective - bound <= allowed or sieve.held.sum() == held.size:
            return Relaxation(point, bound, sifted=True)
    return None
