"""Sloped offers in a linear program: steps that close in on the solution until its prices are exact.

HiGHS can solve quadratic programs, but not with integers and not always. This always works, and keeps the basis.
"""

import numpy as np

from solver.arrays import Floats, ratio
from solver.highs import Point
from solver.layout import Layout
from solver.linear_program import LinearProgram
from solver.problem import Units

_FINEST_PRICE = 2e-6  # $/MWh between neighbouring steps at the end
_FINEST_MW = 2e-5  # well above the noise that decides whether a step is full


def segment_prices(units: Units) -> Floats:
    """The price at which each segment's usable part begins."""
    return units.curves.segment_prices(units.segment_starts)


class SlopedSegments:
    def __init__(self, units: Units, layout: Layout) -> None:
        slots, self._pieces = layout.sloped_slots, layout.pieces
        self._width = units.segment_widths.take(slots)
        self._price = segment_prices(units).take(slots)
        self._slope = np.broadcast_to(units.curves.slope, layout.slots.shape).take(slots)
        self._spacing = np.inf

    def even_steps(self) -> tuple[Floats, Floats]:
        return self._steps(self._width[:, None] * np.linspace(0, 1, self._pieces + 1))

    def _steps(self, edges: Floats) -> tuple[Floats, Floats]:
        """The widths, and the mean prices, of the steps between these edges."""
        middle = (edges[:, 1:] + edges[:, :-1]) / 2
        return np.diff(edges).ravel(), (self._price[:, None] + self._slope[:, None] * middle).ravel()

    def refined(self, lp: LinearProgram, point: Point, columns: slice) -> LinearProgram | None:
        """The program with finer steps around the point, or None once every segment is at its best reply."""
        if not self._width.any():
            return None
        taken = point.x[columns].reshape(-1, self._pieces).sum(axis=1)
        worth = (lp.cost[columns] - point.reduced_cost[columns])[:: self._pieces]
        best = np.clip(ratio(worth - self._price, self._slope), 0, self._width)
        error = (self._slope * np.maximum(np.abs(best - taken) - 2 * _FINEST_MW, 0)).max()
        if self._spacing <= _FINEST_PRICE and error <= 4 * _FINEST_PRICE:
            return None
        self._spacing = max(error * 2 / self._pieces, _FINEST_PRICE)
        side = np.arange(1, self._pieces // 2) ** 1.5
        offsets = np.concatenate([[-np.inf], -side[::-1], [0], side, [np.inf]])
        step = np.maximum(ratio(self._spacing, self._slope), _FINEST_MW)
        widths, prices = self._steps(np.clip(taken[:, None] + step[:, None] * offsets, 0, self._width[:, None]))
        return lp.changed(columns, high=widths, cost=prices)
