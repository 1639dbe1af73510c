"""Finds whole commitments. The relaxation is tight, so it bounds the cost and decides most of them by itself."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from solver.arrays import Bools, Floats
from solver.commitment.neighbourhoods import WHOLE, fractional, neighbourhoods
from solver.commitment.relaxation import relax
from solver.commitment.rounding import rounded
from solver.program.highs import InfeasibleError, Point, Simplex, branch_and_bound
from solver.solution import SolverError, TimeLimitError
from solver.workspace import Workspace

_FEW_DECISIONS = 300
_THRESHOLDS = (WHOLE, 0.5)  # rounding at these is often good enough
_EXACT = 1e-6  # $/h
_NEAR_LIMIT = 0.9  # whole commitments move the flows a little: watch these lines from the start
_NEIGHBOURHOOD_NODES = 200


@dataclass(frozen=True)
class Effort:
    """How hard to search. Without a `gap`, few decisions are made exactly and many to `large_gap`."""

    gap: float | None = None
    large_gap: float = 0.01
    seconds: float = np.inf
    report: Callable[[float], None] = lambda gap: None


@dataclass(frozen=True)
class Commitment:
    optimum: Point | None  # with the commitments fixed, if the search has it at hand
    gap: float
    proven: bool


@dataclass(frozen=True)
class _Schedule:
    on: Floats
    cost: float  # with the penalties
    production_cost: float
    point: Point | None


def commit(space: Workspace, effort: Effort) -> Commitment:
    """Fixes the workspace's commitments at the best ones found."""
    return _Search(space, effort).run()


class _Search:
    """Rounds the relaxation, then searches near it, then searches everything: each only if the gap is still wide."""

    def __init__(self, space: Workspace, effort: Effort) -> None:
        self._space, self._report = space, effort.report
        self._deadline = time.monotonic() + effort.seconds
        self._on = space.columns("on")
        self._low, self._high = space.lp.low[self._on], space.lp.high[self._on]
        self._few = (self._low < self._high).sum() <= _FEW_DECISIONS
        gap = (0.0 if self._few else effort.large_gap) if effort.gap is None else effort.gap
        self._root = relax(space, gap, self._deadline)
        self._relaxed, self._bound = self._root.point.x[self._on], self._root.bound
        self._root_cost = space.production_cost(self._root.point)
        self._allowed = gap * self._root_cost
        self._best: _Schedule | None = None
        self._tried = np.zeros(0)

    def run(self) -> Commitment:
        space, times = self._space, self._space.problem.chronology
        self._round()
        if not self._proven() and times is not None and not self._few:
            space.watch(space.rows.reached(self._root.point.x, _NEAR_LIMIT))
            for free in neighbourhoods(space.problem.units, times, space.values(self._root.point.x, "on")):
                if not self._proven() and self._has_time():
                    self._search(free.ravel(), complete=False)
        while not self._proven() and self._has_time() and self._search(self._promising(), complete=True):
            pass
        if self._best is None:
            raise SolverError("No schedule satisfies every unit's limits.") if self._has_time() else TimeLimitError
        space.lp, point = space.lp.fixed(self._on, self._best.on), self._best.point
        current = point is not None and len(point.x) == len(space.lp.cost)  # no line limit has been added since
        return Commitment(point if current else None, self._gap(self._cost, self._bound), self._proven())

    @property
    def _cost(self) -> float:
        return self._best.cost if self._best else np.inf

    def _gap(self, cost: float, bound: float) -> float:
        scale = max(self._root_cost, self._best.production_cost if self._best else 0.0)
        return (cost - bound) / scale if cost - bound > _EXACT else 0.0

    def _proven(self) -> bool:
        return self._cost - self._bound <= self._allowed + 1e-9 * abs(self._bound) + _EXACT

    def _has_time(self) -> bool:
        return time.monotonic() < self._deadline

    def _round(self) -> None:
        root, whole = self._root, np.round(self._relaxed)
        if not fractional(self._relaxed).any():
            exact = np.array_equal(self._relaxed, whole) and not root.sifted
            self._best = _Schedule(whole, root.point.objective, self._root_cost, root.point if exact else None)
        for threshold in _THRESHOLDS:
            if not self._proven():
                self._try(rounded(self._space.problem, self._relaxed, threshold))

    def _promising(self) -> Bools:
        """A commitment whose reduced cost is more than the whole gap cannot be part of a better schedule."""
        root = self._root.point
        return (np.abs(root.reduced_cost[self._on]) <= self._cost - root.objective + _EXACT) | self._root.sifted

    def _try(self, on: Floats) -> None:
        """Keeps these commitments if they are the cheapest so far, once every line limit is respected."""
        space = self._space
        if np.array_equal(on, self._tried):
            return
        self._tried, space.lp = on, space.lp.fixed(self._on, on)
        if self._root.sifted:
            space.simplex = Simplex()  # presolve removes all that is now fixed, which beats the kept basis
        with suppress(InfeasibleError):
            if (point := space.solve_within_limits()).objective < self._cost:
                self._best = _Schedule(on, point.objective, space.production_cost(point), point)
                self._report(self._gap(self._cost, self._bound))
        space.lp = space.lp.changed(self._on, low=self._low, high=self._high)

    def _search(self, free: Bools, complete: bool) -> bool:
        """Searches the free commitments. Says whether the answer ran into new line limits."""
        space = self._space
        free = free & (self._low < self._high)
        if not free.any():
            self._bound = self._cost if complete else self._bound
            return False

        def report(best: float, bound: float) -> None:
            if (cost := min(best, self._cost)) < np.inf:
                self._report(self._gap(cost, max(self._bound, bound) if complete else self._bound))

        watched = len(space.rows.watched)
        found = branch_and_bound(
            space.lp.fixed(self._on[~free], np.round(self._relaxed[~free])),
            self._on[free],
            start=self._best.on[free] if self._best else None,
            gap=max(self._allowed * (0.999 if complete else 0.2), _EXACT),
            target=self._bound + self._allowed * 0.999,
            deadline=self._deadline,
            report=report,
            **({} if complete else {"nodes": _NEIGHBOURHOOD_NODES}),
        )
        if found.x is not None:
            self._try(np.round(found.x[self._on]))
        ran_into_limits = len(space.rows.watched) > watched
        if complete:
            self._bound = max(self._bound, min(found.bound, self._cost))
            if found.x is not None and not ran_into_limits and self._has_time():
                # The search finished: what is left beyond the allowed gap is its tolerance on whole numbers.
                self._bound = max(self._bound, self._cost - self._allowed)
        return ran_into_limits
