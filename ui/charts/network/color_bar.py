"""A scale from prices to colours, and the bar that explains it."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter

from ui.theme import colors
from ui.widgets.text import dollars

# Viridis, and ColorBrewer's purple to green: both survive colour blindness.
_LEVELS = ("#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725")
_CHANGES = ("#762a83", "#af8dc3", "#e4e4e4", "#7fbf7b", "#1b7837")
_SHADES = 49
_WIDTH = 112
_MANY = 200  # with more values than this, a few outliers would leave the rest all one colour


class ColorBar(pg.GraphicsWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.low, self.high = "", 0.0, 0.0
        self.shades: list[QColor] = []
        self._has_lower = self._has_higher = False  # values beyond the scale
        self.setFixedWidth(_WIDTH)

    def fit(self, title: str, values: NDArray[np.float64], about_zero: bool) -> NDArray[np.int_]:
        """Sets the scale, and returns each value's place in `shades`."""
        values = np.nan_to_num(values).round(2)
        low, high = np.percentile(values, (1, 99) if len(values) > _MANY else (0, 100))
        if high - low < 0.01:
            low, high = values.min(), values.max()
        self.low, self.high = (-max(-low, high), max(-low, high)) if about_zero else (low, high)
        self.title = title
        self._has_lower, self._has_higher = values.min() < self.low, values.max() > self.high
        self.shades = pg.ColorMap(None, _CHANGES if about_zero else _LEVELS).getLookupTable(nPts=_SHADES, mode="qcolor")
        self.update()
        shares = (values - self.low) / (self.high - self.low) if self.high > self.low else np.full(len(values), 0.5)
        return (shares.clip(0, 1) * (_SHADES - 1)).round().astype(int)

    def paint(self, painter: QPainter, *_: Any) -> None:
        if not self.shades:
            return
        painter.setFont(self.font())
        painter.setPen(QColor(colors().muted))
        painter.drawText(QRectF(0, 0, _WIDTH, 60), Qt.TextFlag.TextWordWrap, self.title)
        top = painter.fontMetrics().height() * (self.title.count("\n") + 2)
        if self.high == self.low:
            painter.fillRect(QRectF(0, top, 14, 14), self.shades[_SHADES // 2])
            painter.drawText(QPointF(20, top + 12), dollars(self.low))
            return
        bar = QRectF(0, top, 14, min(self.size().height() - top - 12, 260))
        gradient = QLinearGradient(bar.bottomLeft(), bar.topLeft())
        gradient.setStops([(place / (_SHADES - 1), shade) for place, shade in enumerate(self.shades)])
        painter.fillRect(bar, gradient)
        signs = ("≤ " if self._has_lower else "", "", "", "", "≥ " if self._has_higher else "")
        for share, sign in zip(np.linspace(0, 1, 5), signs):
            text = sign + dollars(self.low + share * (self.high - self.low))
            painter.drawText(QPointF(20, bar.bottom() - share * bar.height() + 4), text)
