"""Solves problems: commit, dispatch, share ties, price, and assign reserves."""

import threading
from collections.abc import Iterable

import numpy as np

from solver.arrays import TINY_MW, Floats
from solver.commitment.search import Commitment, Effort, commit
from solver.formulation import formulate
from solver.pricing.assignment import assign_reserves
from solver.pricing.kinks import price_next_mw
from solver.pricing.ties import share_ties
from solver.problem import Problem
from solver.program.highs import Point, Simplex
from solver.program.layout import Layout
from solver.program.program import Program
from solver.solution import Binding, Solution
from solver.workspace import Workspace

_SMALL = 60  # units: a program this small is kept between cases, so that a what-if needs no compiling
_KEPT_PROGRAMS = 16
_kept = threading.local()


class Engine:
    """Give one engine a run of similar problems, and it keeps the compiled program, the basis and the watched lines."""

    def __init__(self, effort: Effort | None = None, repeated: bool = False) -> None:
        self._effort, self._repeated = effort or Effort(), repeated
        self.space: Workspace | None = None  # of the last problem, with its optimum and its prices
        self.optimum: Point | None = None
        self.prices: Point | None = None

    def solve(self, problem: Problem, likely: Iterable[Binding] = ()) -> Solution:
        """`likely` are limits that bound in a similar problem. Watching them from the start saves rounds."""
        space = self.space = self._workspace(problem, likely)
        units, mw = problem.units, space.columns("mw")
        last_resort = mw[np.tile(units.last_resort, problem.intervals)]
        space.lp = space.lp.changed(last_resort, cost=problem.unserved_penalty / 2)
        commitment, optimum = self._commit(space)
        if last_resort.size:
            # Only now that their MW are known may these units compete on price.
            space.lp = space.lp.changed(last_resort, cost=0.0, high=optimum.x[last_resort])
            optimum = space.settle()
        x = share_ties(space, optimum)
        while x is not optimum.x and space.watch(space.rows.reached(x)):  # sharing can run into another limit
            optimum = space.settle()
            x = share_ties(space, optimum)
        self.optimum = optimum
        self.prices, unpriced = price_next_mw(space, optimum)
        lmp = np.where(unpriced[:, problem.network.island], np.nan, space.rows.lmp(self.prices))
        return _solution(space, x, self.prices, lmp, commitment)

    def _workspace(self, problem: Problem, likely: Iterable[Binding]) -> Workspace:
        single = problem.intervals == 1 and problem.chronology is None and problem.storage is None
        small = len(problem.units.bus) <= _SMALL
        reusable = single and (self._repeated or small)
        layout, last = Layout.of(problem, reusable), self.space
        if reusable and last is not None:
            layout = last.layout.with_room_for(layout)
        if last is not None and layout is last.layout:
            program, simplex = last.program, last.simplex
        else:
            program = _kept_program(problem, layout) if reusable and small else formulate(problem, layout, reusable)
            simplex = Simplex()
        # The last problem's limits and flows are a good start.
        watched = [*(last.rows.watched if last else ()), *((each.interval, each.limit) for each in likely)]
        net = last.rows.linear.net if last else None
        return Workspace(problem, layout, program, simplex, list(dict.fromkeys(watched)), net)

    def _commit(self, space: Workspace) -> tuple[Commitment, Point]:
        units = space.problem.units
        if not units.whole or (units.on_low == units.on_high).all():
            return Commitment(None, gap=0.0, proven=True), space.settle()
        for _ in range(3):
            commitment = commit(space, self._effort)
            optimum = space.settle(commitment.optimum)
            if not space.problem.network.has_losses or space.values(optimum.x, "unserved").max() <= TINY_MW:
                break
            # The search worked from estimated losses, and the true ones left it short.
            settled = space.lp
            space.lp = settled.changed(space.columns("on"), low=units.on_low.ravel(), high=units.on_high.ravel())
            space.lp = space.lp.changed(space.columns("injection"), low=-np.inf, high=np.inf)
        else:
            space.lp = settled
        return commitment, optimum


def _kept_program(problem: Problem, layout: Layout) -> Program:
    programs: dict[object, Program] = vars(_kept).setdefault("programs", {})
    key = layout.key()
    programs[key] = programs.pop(key) if key in programs else formulate(problem, layout, reusable=True)
    if len(programs) > _KEPT_PROGRAMS:
        del programs[next(iter(programs))]
    return programs[key]


def _solution(space: Workspace, x: Floats, prices: Point, lmp: Floats, commitment: Commitment) -> Solution:
    problem = space.problem
    flows = space.rows.flows(x)
    shadow_price = np.maximum(space.values(prices.reduced_cost, "required"), 0) * (problem.reserves.required > 0)
    return Solution(
        **vars(assign_reserves(space, x)),
        **{name: space.values(x, name) for name in ("mw", "losses", "unserved", "surplus")},
        blocks=space.values(x, "block"),
        lmp=lmp,
        delivery=1 - space.rows.linear.loss_response,
        flows=flows,
        shadow_price=shadow_price,
        losses_error=space.losses_error,
        binding=space.rows.binding(flows, prices),
        cost=float(space.lp.cost @ x),
        gap=commitment.gap,
        timed_out=not commitment.proven,
    )
