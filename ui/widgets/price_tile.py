"""A headline price that leads to its explanation."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QToolButton

from ui.widgets.text import restyle
from ui.widgets.tiles import Tile


class PriceTile(Tile):
    questioned = Signal()

    def __init__(self, caption: str, tone: str = "") -> None:
        super().__init__(caption, tone)
        self.why = QToolButton(self)
        self.why.setObjectName("why")
        self.why.setText("?")
        self.why.setToolTip("Why this price?")
        self.why.setFixedSize(18, 18)
        self.why.setAccessibleName(f"Explain: {caption}")
        self.note.setContentsMargins(0, 0, 16, 0)
        self.why.clicked.connect(self.questioned)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The button takes the end of the note's line, so that the tile is no larger for it."""
        super().resizeEvent(event)
        self.why.move(self.width() - self.why.width() - 6, self.height() - self.why.height() - 10)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.rect().contains(event.position().toPoint()):
            self.questioned.emit()


class PriceChip(PriceTile):
    """On one line, for a page with no height to spare. Its note shows only on hover."""

    def __init__(self, caption: str) -> None:
        super().__init__(caption)
        self.note.hide()
        self.setFixedHeight(38)
        restyle(self.figure, "role", "heading")
        self.body.setDirection(QBoxLayout.Direction.LeftToRight)
        self.body.setContentsMargins(12, 0, 30, 0)
        self.body.setSpacing(6)
