"""Settles the losses: linearize, solve, and repeat, shortening the steps of buses that swing to and fro."""

import numpy as np

from solver.arrays import TINY_MW, Floats
from solver.network.limits import NetworkRows
from solver.problem import Problem
from solver.program.highs import Point
from solver.program.linear_program import LinearProgram
from solver.program.program import Program

_ROUNDS = 60
_PRICE_TOLERANCE = 0.002  # $/MWh
_MW_TOLERANCE = 1e-4
_ACCEPTABLE = 0.01  # of the price, if the rounds run out


class LossIteration:
    def __init__(self, problem: Problem, program: Program, rows: NetworkRows) -> None:
        self._problem, self._program, self._rows = problem, program, rows
        self._injection = program.columns("injection")
        size = self._injection.stop - self._injection.start
        self._radius, self._step = np.full(size, np.inf), np.zeros(size)
        self._last: Floats | None = None
        self._rounds = 0
        self.error = np.zeros(problem.intervals)  # $/MWh, where the losses did not settle

    def updated(self, lp: LinearProgram, point: Point) -> LinearProgram | None:
        """The program linearized at the point, or None when that would change nothing that matters."""
        network, intervals = self._problem.network, self._problem.intervals
        if not network.has_losses:
            return None
        flows = self._rows.flows(point.x)
        missed = network.losses(flows) - point.x[self._program.columns("losses")].reshape(intervals, -1)
        price = np.abs(self._rows.lmp(point)).max(axis=1)
        drift = np.abs(network.loss_response(flows) - self._rows.linear.loss_response).max(axis=1)
        held_back = np.abs(point.reduced_cost[self._injection]).reshape(intervals, -1).max(axis=1)
        error = price * drift + held_back
        unbalanced = np.abs(missed).max(axis=1)
        self._rounds += 1
        if (error < _PRICE_TOLERANCE + 1e-5 * price).all() and (unbalanced < _MW_TOLERANCE).all():
            return None
        if self._rounds > _ROUNDS:
            failed = (error > _ACCEPTABLE * price + _PRICE_TOLERANCE) | (unbalanced > 100 * _MW_TOLERANCE)
            self.error = np.where(failed, np.maximum(error, _PRICE_TOLERANCE), 0.0)
            return None

        now = point.x[self._injection]
        if self._last is not None:
            step = now - self._last
            turned = (step * self._step < 0) & (np.abs(step) > TINY_MW)
            pressing = np.abs(point.reduced_cost[self._injection]) > _PRICE_TOLERANCE / 4
            wider = np.where(pressing, self._radius * 1.5, self._radius)
            self._radius = np.where(turned, np.maximum(np.abs(step) / 3, 10 * _MW_TOLERANCE), wider)
            self._step = np.where(np.abs(step) > TINY_MW, step, self._step)
        self._last = now
        lp = lp.changed(self._injection, low=now - self._radius, high=now + self._radius)
        return self._rows.relinearized(lp, point.x)
