"""Finds whole commitments. The relaxation is tight, so it bounds the cost and decides most of them by itself."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from solver.arrays import Bools, Floats
from solver.highs import InfeasibleError, Point, Simplex, branch_and_bound
from solver.rounding import rounded
from solver.sifting import Sieve
from solver.solution import SolverError, TimeLimitError
from solver.workspace import Workspace

FEW_DECISIONS = 300
_MANY_DECISIONS = 8000
_SIFTING_GAP = 0.002  # a tighter gap needs the exact relaxation
_WHOLE = 1e-6
_THRESHOLDS = (_WHOLE, 0.5)  # rounding at these is often good enough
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


class CommitmentSearch:
    """After `run`, the workspace's commitments are fixed at the best ones found."""

    def __init__(self, space: Workspace, effort: Effort) -> None:
        self._space, self._effort = space, effort
        self._deadline = time.monotonic() + effort.seconds
        self._on = space.columns("on")
        self._low, self._high = space.lp.low[self._on], space.lp.high[self._on]
        self._best: Floats | None = None
        self._point: Point | None = None
        self._tried = np.zeros(0)
        self._sifted, self._root_scale = False, 1.0
        self._cost, self._bound, self._scale, self._allowed = np.inf, -np.inf, 1.0, _EXACT

    @property
    def gap(self) -> float:
        """Measured against production cost, so that a large penalty cannot hide a poor schedule."""
        return max(self._cost - self._bound, 0.0) / self._scale if self._cost - self._bound > _EXACT else 0.0

    @property
    def proven(self) -> bool:
        return self._cost - self._bound <= self._allowed + 1e-9 * abs(self._bound) + _EXACT

    @property
    def optimum(self) -> Point | None:
        """The optimum with the best commitments fixed, unless line limits have been added since it was found."""
        return self._point if self._point and len(self._point.x) == len(self._space.lp.cost) else None

    def run(self) -> None:
        space = self._space
        root = self._relax()
        relaxed = root.x[self._on]
        fractional = np.abs(relaxed - np.round(relaxed)) > _WHOLE
        if not fractional.any():
            self._best, self._cost = np.round(relaxed), root.objective
            self._point = root if np.array_equal(relaxed, self._best) and not self._sifted else None
        for threshold in _THRESHOLDS:
            if not self.proven:
                self._try(rounded(space.problem, relaxed, threshold))
        if not self.proven and space.problem.chronology is not None and (self._low < self._high).sum() > FEW_DECISIONS:
            space.watch(space.rows.reached(root.x, _NEAR_LIMIT))
            if self._has_time():
                self._search(fractional, np.round(relaxed), complete=False)
        while not self.proven and self._has_time():
            # A commitment whose reduced cost is more than the whole gap cannot be part of a better schedule.
            free = np.abs(root.reduced_cost[self._on]) <= self._cost - root.objective + _EXACT
            free |= self._sifted  # its reduced costs are then not the whole problem's
            if not self._search(free, np.round(relaxed), complete=True):
                break
        if self._best is None:
            raise SolverError("No schedule satisfies every unit's limits.") if self._has_time() else TimeLimitError
        space.lp = space.lp.fixed(self._on, self._best)

    def _has_time(self) -> bool:
        return time.monotonic() < self._deadline

    def _relax(self) -> Point:
        space, effort = self._space, self._effort
        decisions = (self._low < self._high).sum()
        gap = (0.0 if decisions <= FEW_DECISIONS else effort.large_gap) if effort.gap is None else effort.gap
        root = None
        if space.problem.chronology is not None and decisions > _MANY_DECISIONS and gap >= _SIFTING_GAP:
            root = self._sift(gap)
        self._sifted = root is not None
        if root is None:
            root = self._solve_relaxation()
            self._bound = root.objective
        self._scale = self._root_scale = self._production_cost(root)
        self._allowed = gap * self._scale
        return root

    def _solve_relaxation(self) -> Point:
        space = self._space
        root = space.solve_within_limits(self._deadline)
        if space.problem.network.has_losses:
            space.lp = space.rows.relinearized(space.lp, root.x)
            root = space.solve_within_limits(self._deadline)
        return root

    def _sift(self, gap: float) -> Point | None:
        """A relaxation with all that is plain held still, and a bound within a part of the gap of it."""
        space, (low, high) = self._space, (self._space.lp.low, self._space.lp.high)
        sieve = Sieve(space, self._deadline)
        while (held := np.flatnonzero(sieve.held)).size:
            space.lp, space.simplex = space.lp.fixed(held, sieve.values[held]), Simplex()
            try:
                root = self._solve_relaxation()
            finally:
                space.lp = space.lp.changed(held, low=low[held], high=high[held])
            self._bound = max(self._bound, root.objective - sieve.regret(root))
            if root.objective - self._bound <= gap * self._production_cost(root) / 3 or sieve.held.sum() == held.size:
                return root
        return None

    def _release(self) -> None:
        self._space.lp = self._space.lp.changed(self._on, low=self._low, high=self._high)

    def _production_cost(self, point: Point) -> float:
        space = self._space
        counted = ~space.penalty_columns()
        counted[space.program.columns("block")] = counted[space.program.columns("mw")] = False
        return max(abs(float(space.lp.cost[counted] @ point.x[counted])), 1.0)

    def _try(self, commitments: Floats) -> None:
        """Keeps these commitments if they are the cheapest so far, once every line limit is respected."""
        space = self._space
        if np.array_equal(commitments, self._tried):
            return
        self._tried = commitments
        space.lp = space.lp.fixed(self._on, commitments)
        if self._sifted:
            space.simplex = Simplex()  # presolve removes all that is now fixed, which beats the kept basis
        with suppress(InfeasibleError):
            if (point := space.solve_within_limits()).objective < self._cost:
                self._best, self._cost, self._point = commitments, point.objective, point
                self._scale = max(self._root_scale, self._production_cost(point))
                self._effort.report(self.gap)
        self._release()

    def _search(self, free: Bools, others: Floats, complete: bool) -> bool:
        """Searches the free commitments. Says whether the answer ran into new line limits."""
        space = self._space
        free = free & (self._low < self._high)
        if not free.any():
            self._bound = self._cost if complete else self._bound
            return False

        def report(best: float, bound: float) -> None:
            if (cost := min(best, self._cost)) < np.inf:
                self._effort.report((cost - max(self._bound, bound if complete else -np.inf)) / self._scale)

        watched = len(space.rows.watched)
        found = branch_and_bound(
            space.lp.fixed(self._on[~free], others[~free]),
            self._on[free],
            start=None if self._best is None else self._best[free],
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
