"""A legend in rows above the plot, where it covers nothing. It paints plain text."""

from typing import Any, Literal, NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from ui.theme import colors

_SWATCH, _GAP, _SPACING = 20, 5, 14


class Entry(NamedTuple):
    name: str
    pen: QPen
    shape: Literal["line", "box", "dot", "ring"]


class Legend(pg.GraphicsWidget):
    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Entry] = []
        self._places: list[QPointF] = []

    def arrange(self, width: float) -> None:
        """Wraps the entries to this width, and takes the height that they need."""
        metrics = QFontMetricsF(self.font())
        x, y, row_height = 0.0, 0.0, metrics.height() + 4
        self._places = []
        for entry in self.entries:
            needed = _SWATCH + _GAP + metrics.horizontalAdvance(entry.name)
            if x and x + needed > width:
                x, y = 0.0, y + row_height
            self._places.append(QPointF(x, y + row_height / 2))
            x += needed + _SPACING
        self.setFixedHeight(y + row_height if self.entries else 0)
        self.update()

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(self.font())
        baseline = QFontMetricsF(self.font()).capHeight() / 2
        for entry, place in zip(self.entries, self._places):
            _paint_swatch(painter, entry, place)
            painter.setPen(QColor(colors().muted))
            painter.drawText(place + QPointF(_SWATCH + _GAP, baseline), entry.name)


def _paint_swatch(painter: QPainter, entry: Entry, left: QPointF) -> None:
    box = QRectF(left.x() + _SWATCH - 11, left.y() - 5, 10, 10)
    outlined = entry.shape in ("line", "ring")
    painter.setPen(entry.pen if outlined else QPen(Qt.PenStyle.NoPen))
    painter.setBrush(Qt.BrushStyle.NoBrush if outlined else entry.pen.color())
    if entry.shape == "line":
        painter.drawLine(left, left + QPointF(_SWATCH, 0))
    elif entry.shape == "box":
        painter.drawRoundedRect(box, 2, 2)
    else:
        painter.drawEllipse(box)
