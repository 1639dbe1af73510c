"""Pairs of columns of which one must be 0: charging or discharging, regulation or secondary reserve.

Most pairs never clash, and most clashes cost nothing to settle. Only the rest become whole variables.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from solver.arrays import TINY_MW, Bools, Floats, Ints
from solver.problem import Problem
from solver.program.linear_program import LinearProgram
from solver.program.program import Program, Side


class Exclusions:
    def __init__(self, problem: Problem, program: Program, families: Sequence[tuple[Side, Side, bool]]) -> None:
        self._problem = problem
        self._sides = [first for first, _, _ in families], [second for _, second, _ in families]
        self._first, self._second = (
            _joined([program.columns(side.variable).start + side.items for side in sides]) for sides in self._sides
        )
        self._mutual = _joined([np.full(first.items.size, mutual) for first, _, mutual in families]) > 0
        self.columns = np.concatenate([self._first, self._second])
        self.contested = np.zeros(len(self._first), bool)  # those that have clashed at a cost

    def clashes(self, x: Floats) -> Bools:
        return np.minimum(x[self._first], x[self._second]) > TINY_MW

    def barring(self, lp: LinearProgram, pairs: Bools, x: Floats) -> LinearProgram:
        """The program with one side of these pairs held at 0: the side that `x` suggests."""
        first, second = x[self._first], x[self._second]
        keeps_first = (first > TINY_MW) & ((first >= second) | ~self._mutual) | (lp.low[self._first] > 0)
        return lp.changed(np.where(keeps_first, self._second, self._first)[pairs], high=0.0)

    def kept_apart(self, lp: LinearProgram, x: Floats) -> LinearProgram:
        """The program in which no small move from `x`, which has no clash, can make one."""
        return self.barring(lp, (x[self._first] > TINY_MW) | (self._mutual & (x[self._second] > TINY_MW)), x)

    def as_choices(self, lp: LinearProgram) -> tuple[LinearProgram, Ints]:
        """The program with a further column for each contested pair, 1 for its first side; and those columns."""
        pairs, width = np.flatnonzero(self.contested), len(lp.cost)
        if not pairs.size:
            return lp, pairs
        first, second = (
            np.concatenate([np.ravel(side.most(self._problem)) for side in sides])[pairs] for sides in self._sides
        )
        choices, rows = width + np.arange(pairs.size), np.arange(2 * pairs.size)
        places = np.tile(rows, 2), np.concatenate([self._first[pairs], self._second[pairs], choices, choices])
        values = np.concatenate([np.ones(rows.size), -first, second])
        matrix = sparse.csr_array((values, places), (rows.size, width + pairs.size))
        lp = lp.with_rows(matrix, np.full(rows.size, -np.inf), np.concatenate([0 * first, second]))
        return lp.changed(choices, high=1.0), choices


def _joined(parts: list[Ints]) -> Ints:
    return np.concatenate([np.zeros(0, int), *parts])
