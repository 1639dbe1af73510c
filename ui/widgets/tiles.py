"""Headline figures."""

from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from ui.widgets.text import MISSING, label, restyle, tooltip


class Tile(QFrame):
    """A caption, a large figure and a note. `tone` colours the figure: dispatch, pricing or warning."""

    def __init__(self, caption: str, tone: str = "") -> None:
        super().__init__()
        self.setObjectName("card")
        self.caption, self.figure, self.note = label(caption, "muted"), label(MISSING, "figure"), label("", "muted")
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

    def set_tone(self, tone: str) -> None:
        restyle(self.figure, "tone", tone)


class TileRow(QWidget):
    """Tiles of equal width, side by side."""

    def __init__(self, *tiles: Tile) -> None:
        super().__init__()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(12)
        for tile in tiles:
            layout.addWidget(tile, 1)
