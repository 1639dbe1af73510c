"""How the optimum would move for one more MW: the working behind a price.

Any move that uses only columns with no reduced cost, and keeps the priced rows tight, costs exactly the price.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from solver.arrays import TINY_MW, Floats, Ints
from solver.pricing.kinks import directions_from
from solver.pricing.least_squares import least_squares
from solver.program.highs import InfeasibleError, Point
from solver.program.linear_program import LinearProgram
from solver.workspace import Workspace

_NO_COST = 2e-5  # wide enough for the neighbouring steps of a sloped offer
_FEW_COLUMNS = 6000


def response(
    space: Workspace, optimum: Point, prices: Point, columns: Ints, shift: Floats | float
) -> tuple[Floats, bool]:
    """The change in every column for each MW that raises `columns` and shifts the rows.

    Also says whether that is the next MW. At a kink it may be the last MW instead, run backwards.
    """
    lp = space.lp
    tight = np.abs(prices.dual) > _NO_COST
    cone = directions_from(lp, optimum)
    held = (np.abs(prices.reduced_cost) > _NO_COST) | (lp.low == lp.high)
    anywhere = replace(cone, low=np.full(len(held), -np.inf), high=np.full(len(held), np.inf))
    anywhere = replace(anywhere, row_low=np.where(lp.row_low == lp.row_high, 0.0, -np.inf))
    anywhere = replace(anywhere, row_high=-anywhere.row_low)
    for moves, sign in ((cone, 1.0), (cone, -1.0), (anywhere, 1.0)):
        face = replace(
            moves.fixed(held, 0.0).fixed(columns, sign),
            row_low=np.where(tight, 0.0, moves.row_low) + sign * shift,
            row_high=np.where(tight, 0.0, moves.row_high) + sign * shift,
            cost=np.zeros(len(held)),
        )
        with suppress(InfeasibleError):
            return sign * _shared(space, face, space.simplex.solve(face).x), moves is cone and sign > 0
    return np.zeros(len(held)), False


def _shared(space: Workspace, face: LinearProgram, move: Floats) -> Floats:
    """The smallest such move, so that equal offers share it as they share the dispatch."""
    free = face.low < face.high
    if free.sum() > _FEW_COLUMNS:
        return move
    weight = np.full(len(move), 1e-9)
    weight[space.columns("segment")] = 1 / np.maximum(space.lp.high[space.columns("segment")], TINY_MW)
    slope = np.broadcast_to(space.problem.units.curves.slope, space.layout.slots.shape).take(space.layout.sloped_slots)
    weight[space.columns("piece")] = np.repeat(slope, space.layout.pieces)
    shared = least_squares(face, move, free, np.zeros(len(face.row_low), bool), weight, 0.0, space.deadline)
    return move if shared is None else shared
