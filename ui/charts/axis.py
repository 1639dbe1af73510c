"""An axis with plain numbers, few of them, and the theme's colours."""

import html
from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg

from ui.charts.marks import pen
from ui.theme import colors

_TITLE_LEFT = -11  # pyqtgraph lets the title touch the numbers


class Axis(pg.AxisItem):
    """The left one draws the grid, and the bottom one the baseline."""

    def __init__(self, side: str) -> None:
        super().__init__(side, maxTickLength=0)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, maxTextLevel=0, tickTextOffset=6, tickAlpha=255, hideOverlappingLabels=False)
        self.setTickDensity(1.3)
        self.setGrid(255 if side == "left" else False)

    def show_title(self, title: str) -> None:
        """Also takes on the current theme."""
        self.setPen(pen(colors().border if self.orientation == "bottom" else colors().surface, width=1))
        self.setTickPen(pen(colors().grid, width=1))
        self.setTextPen(colors().muted)
        self.setZValue(-1000)
        self.setLabel(html.escape(title), color=colors().muted)
        self.resizeEvent()

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [f"{round(value, 6):z,.10g}" for value in values]

    def resizeEvent(self, event: Any = None) -> None:
        super().resizeEvent(event)
        if self.orientation == "left" and self.label is not None:
            self.label.setX(_TITLE_LEFT)
