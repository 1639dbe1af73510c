"""One figure of a sweep: as curves, or over two KEYs as a heat map."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle
from math import ceil
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtGui import QColor

from ui.charts.chart import Chart
from ui.charts.marks import DASHED, DOTTED, SOLID, pen, shade
from ui.theme import colors
from ui.widgets.text import number, words

_MOST_CURVES, _MOST_DOTS, _MOST_TICKS, _SHADES = 12, 60, 12, 32
_LABELLED_CELLS = (11, 14)  # across, and up
_HALF_CELL = 0.49
_CORNER, _OUTLINE = 0.4, ((-1, 1, 1, -1, -1), (-1, -1, 1, 1, -1))
_MITIGATED = "Mitigated: on the cost schedule"


@dataclass(frozen=True)
class Surface:
    """`values` has a row for each of `across`, and a column for each of `up`: just one if one KEY is varied."""

    titles: tuple[str, str, str]  # of the first KEY, the second, and the figure
    across: Sequence[Any]
    up: Sequence[Any]
    values: NDArray[np.float64]
    run: str = ""  # if the figure is one run's LMP
    best: tuple[int, int] | None = None
    mitigated: frozenset[tuple[int, int]] = frozenset()
    best_name: str = "Highest"


def caption(value: Any) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    return f"{value:z,.10g}" if isinstance(value, float) else words(str(value))


class _SweepChart(Chart):
    def __init__(self) -> None:
        super().__init__("Value", "Figure")
        self._surface: Surface | None = None
        self._absent = ""

    def show_surface(self, surface: Surface | None, absent: str) -> None:
        self._surface, self._absent = surface, absent
        self.redraw()

    def draw(self) -> None:
        if self._surface and np.isfinite(self._surface.values).any():
            self.plot_surface(self._surface)
        else:
            self.message = self._absent

    def plot_surface(self, surface: Surface) -> None:
        raise NotImplementedError

    def name_axes(self, bottom: str, left: str) -> None:
        self.set_x_title(bottom)
        self.set_y_title(left)
        self.setAccessibleName(f"Chart of {left} against {bottom}")

    def table(self) -> list[Sequence[Any]]:
        if not (surface := self._surface):
            return []
        first, second, figure = surface.titles
        headings = [f"{figure} at {second} {caption(value)}" for value in surface.up] or [figure]
        return [(first, *headings), *((x, *row) for x, row in zip(surface.across, surface.values.tolist()))]


class SweepCurves(_SweepChart):
    """A curve for each value of the second KEY, or for a spread of them."""

    def plot_surface(self, surface: Surface) -> None:
        x, finite = _places(surface), surface.values[np.isfinite(surface.values)]
        numeric, order = isinstance(surface.across[0], float), np.argsort(x)
        inks = (colors().run(surface.run),) if surface.run and not surface.up else colors().series
        looks = cycle((ink, style) for style in (SOLID, DASHED, DOTTED) for ink in inks)
        low, high = finite.min().round(2), finite.max().round(2)
        margin = (0.03 * np.ptp(x) or 1) if numeric else 0.5
        if surface.mitigated and not surface.up:
            # Each point stands for the stretch that reaches halfway to its neighbours.
            edges = np.r_[x.min() - margin, (x[order][1:] + x[order][:-1]) / 2, x.max() + margin]
            capped = np.flatnonzero([(place, 0) in surface.mitigated for place in order])
            bottom, top = (np.full(len(capped), y) for y in (low - (high - low) - 1, high + (high - low) + 1))
            self.marks.bars(edges[capped], edges[capped + 1], bottom, top, shade(colors().warning, 0.16), _MITIGATED)
        for place, (ink, style) in zip(_spread(surface.values.shape[1], _MOST_CURVES), looks):
            y = surface.values[:, place]
            self.marks.line(x[order], y[order], pen(ink, style), _curve_name(surface, place))
            if len(x) <= _MOST_DOTS:
                self.marks.points(x[np.isfinite(y)], y[np.isfinite(y)], ink)
            if surface.up and (hit := [across for across, up in surface.mitigated if up == place]):
                self.marks.points(x[hit], y[hit], colors().warning, _MITIGATED, ring=True)
        if best := surface.best:
            self.marks.points([x[best[0]]], [surface.values[best]], colors().text, surface.best_name, ring=True)
        self.name_axes(surface.titles[0], surface.titles[2])
        self.name_ticks(None if numeric else _ticks(surface.across))
        self.frame((x.min() - margin, x.max() + margin), (low or -(0.1 * high or 1e-9), high))

    def describe(self, x: float, y: float) -> str:
        if not (surface := self._surface):
            return ""
        nearest = int(np.abs(_places(surface) - x).argmin())
        lines = [
            f"{_curve_name(surface, place)}: {number(surface.values[nearest, place])}{_remark(surface, nearest, place)}"
            for place in _spread(surface.values.shape[1], _MOST_CURVES)
        ]
        return "\n".join([f"{surface.titles[0]}: {caption(surface.across[nearest])}", *lines])


class SweepHeatMap(_SweepChart):
    """Colours go by rank, or else one shortage price would leave every other cell the same colour."""

    def plot_surface(self, surface: Surface) -> None:
        values = surface.values.round(2)
        distinct = np.unique(values[np.isfinite(values)])
        top = len(distinct) - 1
        ranks = np.where(np.isfinite(values), np.searchsorted(distinct, values), np.nan)
        levels = np.round(ranks / (top or 1) * _SHADES)
        for level in np.unique(levels[np.isfinite(levels)]):
            x, y = np.nonzero(levels == level)
            self.marks.bars(x - _HALF_CELL, x + _HALF_CELL, y - _HALF_CELL, y + _HALF_CELL, _color(level / _SHADES))
        for rank in np.unique(np.linspace(0, top, 7).round().astype(int)):
            name = number(distinct.item(rank)) + (f"  {surface.titles[2]}, coloured by rank" if rank == top else "")
            self.marks.key(name, _color(rank / (top or 1)))
        if all(count <= most for count, most in zip(values.shape, _LABELLED_CELLS)):
            for x, y in np.argwhere(np.isfinite(values)):
                ink = "#ffffff" if levels[x, y] < 0.55 * _SHADES else "#000000"
                self.marks.note(x, y, number(values[x, y], 0 if np.abs(distinct).max() >= 1e4 else 2), ink, (0.5, 0.5))
        if surface.mitigated:
            x, y = np.array(sorted(surface.mitigated)).T
            self.marks.points(x + _CORNER, y, colors().warning, _MITIGATED)
        if surface.best:
            x, y = (at + _HALF_CELL * np.array(side) for at, side in zip(surface.best, _OUTLINE))
            self.marks.line(x, y, pen(colors().error, width=3), surface.best_name)
        self.name_axes(*surface.titles[:2])
        self.name_ticks(_ticks(surface.across))
        self.name_rows(_ticks(surface.up))
        self.frame((-0.5, values.shape[0] - 0.5), (-0.5, values.shape[1] - 0.5))

    def reset_zoom(self) -> None:
        super().reset_zoom()
        if self._frame:
            self.view.setYRange(*self._frame[1], padding=0)  # cells need no headroom

    def describe(self, x: float, y: float) -> str:
        surface, across, up = self._surface, round(x), round(y)
        if not surface or not (0 <= across < len(surface.across) and 0 <= up < len(surface.up)):
            return ""
        facts = (caption(surface.across[across]), caption(surface.up[up]), number(surface.values[across, up]))
        return "\n".join(f"{title}: {fact}" for title, fact in zip(surface.titles, facts)) + _remark(
            surface, across, up
        )


def _remark(surface: Surface, *place: int) -> str:
    return f", {surface.best_name.lower()}" * (place == surface.best) + ", mitigated" * (place in surface.mitigated)


def _places(surface: Surface) -> NDArray[np.float64]:
    return np.array(surface.across if isinstance(surface.across[0], float) else range(len(surface.across)), float)


def _curve_name(surface: Surface, place: int) -> str:
    if not surface.up:
        return surface.titles[2]
    return f"{surface.titles[1]} {caption(surface.up[place])}" if place == 0 else caption(surface.up[place])


def _spread(count: int, most: int) -> range:
    return range(0, count, ceil(count / most))


def _ticks(values: Sequence[Any]) -> dict[int, str]:
    return {place: caption(values[place]) for place in _spread(len(values), _MOST_TICKS)}


def _color(share: float) -> QColor:
    """Viridis rises steadily in lightness, so it survives colour blindness."""
    return QColor(pg.colormap.get("viridis").map(share, mode="qcolor"))
