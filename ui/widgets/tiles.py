"""Headline figures."""

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from ui.widgets.elided_label import ElidedLabel
from ui.widgets.layouts import GAP
from ui.widgets.text import MISSING, label, restyle, tooltip


class Tile(QFrame):
    """A caption, a large figure and a note. `tone` colours the figure: dispatch, pricing or warning."""

    def __init__(self, caption: str, tone: str = "") -> None:
        super().__init__()
        self.setObjectName("card")
        self.caption, self.note = ElidedLabel(caption, "muted"), ElidedLabel("", "muted")
        self.figure = label(MISSING, "figure")
        self.set_tone(tone)
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(14, 10, 10, 10)
        self.body.setSpacing(1)
        for part in (self.caption, self.figure, self.note):
            self.body.addWidget(part)
        # A long name in the note must not widen the window.
        self.note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def show_figure(self, figure: str, note: str = "") -> None:
        self.figure.setText(figure)
        self.note.setText(note)
        self.setToolTip(tooltip(f"{self.caption.text()}: {figure}\n{note}"))

    def usual_width(self) -> int:
        """The same whatever it shows, so that dragging a price up never moves the page."""
        margins = self.body.contentsMargins()
        return self.figure.fontMetrics().horizontalAdvance("$0,000.00") + margins.left() + margins.right()

    def set_tone(self, tone: str) -> None:
        restyle(self.figure, "tone", tone)


class TileRow(QWidget):
    """Tiles of equal width, side by side. They take two rows where one would cut their figures short."""

    def __init__(self, *tiles: Tile) -> None:
        super().__init__()
        self._tiles, self._rows = tiles, (QHBoxLayout(), QHBoxLayout())
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(GAP)
        for row in self._rows:
            layout.addLayout(row)
        for tile in tiles:
            self._rows[0].addWidget(tile, 1)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._arrange()
        return super().event(event)

    def _arrange(self) -> None:
        shown = [tile for tile in self._tiles if not tile.isHidden()]
        needed = sum(tile.usual_width() + GAP for tile in shown) - GAP
        wraps = needed > self.width() and len(shown) > 3
        first_row = self._tiles.index(shown[(len(shown) + 1) // 2]) if wraps else len(self._tiles)
        if first_row != self._rows[0].count():
            for place, tile in enumerate(self._tiles):
                for row in self._rows:
                    row.removeWidget(tile)
                self._rows[place >= first_row].addWidget(tile, 1)
