"""A slider in the theme's colours."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QSlider, QStyle

from ui.theme import colors, events

_SLIDER = """
QSlider {{ height: 14px; }}
QSlider::groove {{ height: 4px; border-radius: 2px; background: {0.border}; }}
QSlider::handle {{ width: 14px; margin: -5px 0; border-radius: 7px; background: {0.accent}; }}
QSlider::handle:hover, QSlider::handle:focus {{ background: {0.text}; }}
"""


class Slider(QSlider):
    """Goes straight to where it is clicked."""

    def __init__(self, name: str, minimum: int = 0) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setMinimum(minimum)
        self.setAccessibleName(name)
        self._follow_theme()
        events.changed.connect(self._follow_theme)

    def _follow_theme(self) -> None:
        self.setStyleSheet(_SLIDER.format(colors()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.setValue(
                QStyle.sliderValueFromPosition(
                    self.minimum(), self.maximum(), int(event.position().x()) - 7, self.width() - 14
                )
            )
        super().mousePressEvent(event)
