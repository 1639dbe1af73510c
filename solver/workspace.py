"""One problem's linear program, as it is solved, extended and solved again."""

from collections.abc import Sequence

import numpy as np

from solver.arrays import TINY_MW, Bools, Floats, Ints
from solver.network.limits import NetworkRows
from solver.network.losses import LossIteration
from solver.network.screening import Watched
from solver.pricing.slopes import Refinement, SlopedSegments
from solver.problem import Problem
from solver.program.highs import Point, Simplex
from solver.program.layout import Layout
from solver.program.linear_program import LinearProgram
from solver.program.program import Program
from solver.solution import SolverError

_MOST_ROUNDS = 400


class Workspace:
    def __init__(
        self,
        problem: Problem,
        layout: Layout,
        program: Program,
        simplex: Simplex,
        watched: Sequence[Watched] = (),
        net: Floats | None = None,
    ) -> None:
        """It starts with the `watched` limits, and with its losses linearized at the `net` injections."""
        self.problem, self.layout, self.program, self.simplex = problem, layout, program, simplex
        core = program.linear_program(problem)
        self.rows = NetworkRows(problem, program, core, net)
        self.lp = self.rows.watching(self.rows.attach(core), list(watched))
        self.barred = problem.reserves.barred_from_secondary.copy()
        self.losses_error = np.zeros(problem.intervals)

    def columns(self, name: str) -> Ints:
        where = self.program.columns(name)
        return np.arange(where.start, where.stop)

    def values(self, x: Floats, name: str) -> Floats:
        """A variable, by interval."""
        return x[self.program.columns(name)].reshape(self.problem.intervals, -1)

    def by_cell(self, x: Floats, name: str, cells: Bools) -> Floats:
        """A variable that only some cells have, as T x G."""
        values = np.zeros(cells.shape)
        values[cells] = x[self.program.columns(name)]
        return values

    def penalty_columns(self) -> Bools:
        """Shortages, overloads, and unserved and surplus energy."""
        found = np.zeros(len(self.lp.cost), bool)
        for name in ("shortage", "extension_shortage", "unserved", "surplus"):
            found[self.program.columns(name)] = True
        found[self.rows.overloads] = True
        return found

    def production_cost(self, point: Point) -> float:
        """What a gap is measured against, so that a large penalty cannot hide a poor schedule. At least 1."""
        counted = ~self.penalty_columns()
        counted[self.program.columns("block")] = counted[self.program.columns("mw")] = False
        return max(abs(float(self.lp.cost[counted] @ point.x[counted])), 1.0)

    def watch(self, limits: list[Watched]) -> bool:
        """Adds limits, and says whether there were any."""
        if limits:
            by_angles = self.rows.by_angles
            self.lp = self.rows.watching(self.lp, limits)
            if self.rows.by_angles == by_angles:
                self.simplex.extend(self.lp)
        return bool(limits)

    def solve_within_limits(self, deadline: float = np.inf) -> Point:
        while True:
            point = self.simplex.solve(self.lp, deadline)
            if not self.watch(self.rows.reached(point.x)):
                return point

    def settle(self, known: Point | None = None) -> Point:
        """The optimum once limits, sloped offers, losses and regulation all agree with it. `known` saves a solve."""
        segments = SlopedSegments(self.problem.units, self.layout)
        slopes = Refinement(segments, self.program.columns("piece"), self.simplex)
        losses = LossIteration(self.problem, self.program, self.rows)
        for _ in range(_MOST_ROUNDS):
            point, known = known or self.solve_within_limits(), None
            changed = self._without_secondary(point) or slopes.refined(self.lp, point) or losses.updated(self.lp, point)
            if changed is None:
                self.losses_error = losses.error
                return point
            self.lp = changed
        raise SolverError("The prices of the sloped offers did not settle.")

    def _without_secondary(self, point: Point) -> LinearProgram | None:
        """A regulating unit holds no secondary reserve. That is not linear, so it is imposed where it is broken."""
        layout = self.layout
        regulating = self.by_cell(point.x, "regulation", layout.regulates) > TINY_MW
        if not (regulating & (self.by_cell(point.x, "online_secondary", layout.online_thirty) > TINY_MW)).any():
            return None
        self.barred |= regulating
        return self.lp.changed(self.columns("online_secondary")[regulating[layout.online_thirty]], high=0.0)
