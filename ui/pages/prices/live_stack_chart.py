"""The supply stack as a control: its load line and its offers report where they are while being dragged."""

from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from ui.charts.chart import Span
from ui.charts.marks import pen
from ui.charts.supply_stack import SupplyStackChart
from ui.theme import colors
from ui.widgets.text import dollars
from workbench.studies.offers.supply_stack import Step

_REACH = 6  # pixels from the top of a step, within which it can be taken hold of
_SLACK = 3  # pixels that a click may wander
_KEY_STEPS: dict[int, float] = {Qt.Key.Key_Up: 1.0, Qt.Key.Key_Down: -1.0}  # $/MWh, or ten times with Shift


@dataclass
class _Hold:
    step: Step
    mw: Span
    start: float  # the pointer's height on the screen: the chart itself may shift as its legend changes
    per_pixel: float
    rise: float | None = None  # $/MWh; None until it has moved


class LiveStackChart(SupplyStackChart):
    """An offer's signals carry its step, and the $/MWh by which it has been raised."""

    load_dragged = Signal(float)
    offer_dragged = Signal(object, float)
    offer_chosen = Signal(object, float)
    offer_nudged = Signal(float)
    abandoned = Signal()

    def __init__(self) -> None:
        self._hold: _Hold | None = None
        super().__init__()
        self.load_line.sigDragged.connect(self._drag_load)
        self._handle, self._handle_label = pg.PlotCurveItem(), pg.TextItem(anchor=(0.5, 1))
        for item in (self._handle, self._handle_label):
            item.setZValue(1001)  # over the load line
            self.view.addItem(item, ignoreBounds=True)

    @property
    def dragging(self) -> bool:
        return self.load_line.moving or self._hold is not None

    def frame(self, x: Span, y: Span, zoomed_from: float | None = None) -> None:
        """The axis that is being dragged along keeps still under the pointer."""
        if not self.dragging:
            super().frame(x, y, zoomed_from)
        elif not self._hold:
            low, high = self.view.viewRange()[1]
            if y[0] < low or y[1] > high:
                self._frame = None
                self.view.setYRange(min(low, 1.1 * y[0]), max(high, 1.1 * y[1]), padding=0)

    def _show_hold(self) -> None:
        """Apart from the other marks, so that following the pointer does not redraw them."""
        hold = self._hold
        for item in (self._handle, self._handle_label):
            item.setVisible(hold is not None)
        if hold and hold.rise is not None:
            prices = np.array([hold.step.price, hold.step.end_price]) + hold.rise
            self._handle.setData(np.array(hold.mw), prices, pen=pen(colors().accent, width=4))
            top = self.view.viewRange()[1][1] - 24 * self.view.viewPixelSize()[1]
            self._handle_label.fill = pg.mkBrush(colors().surface)
            self._handle_label.setText(f"{hold.step.unit} {dollars(prices[0])}", colors().accent)
            self._handle_label.setPos(sum(hold.mw) / 2, min(prices.max(), top))

    def describe(self, x: float, y: float) -> str:
        hint = "\nDrag up or down to change the offer." if self._step_under(x, y) is not None else ""
        return super().describe(x, y) + hint

    def _drag_load(self) -> None:
        self.load_dragged.emit(self._chosen_mw())

    def _step_under(self, x: float, y: float) -> int | None:
        """The step whose top is here, unless the load line is too."""
        stack, (across, up) = self._stacks["dispatch"], self.view.viewPixelSize()
        if (index := stack.step_at(x)) is None or abs(x - self.load_line.value()) <= _REACH * across:
            return None
        return index if abs(y - np.interp(x, stack.mw[index], stack.prices[index])) <= _REACH * up else None

    def _step_at(self, position: QPoint) -> int | None:
        point = self.view.mapSceneToView(self.mapToScene(position))
        return self._step_under(point.x(), point.y()) if self._on_plot(position) else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        position, stack = event.position().toPoint(), self._stacks["dispatch"]
        if event.button() == Qt.MouseButton.LeftButton and (index := self._step_at(position)) is not None:
            self._hold = _Hold(
                stack.steps[index], tuple(stack.mw[index]), event.globalPosition().y(), self.view.viewPixelSize()[1]
            )
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        position, hold = event.position().toPoint(), self._hold
        if not hold:
            super().mouseMoveEvent(event)
            if event.buttons() == Qt.MouseButton.NoButton and not self.load_line.mouseHovering:
                movable = self._step_at(position) is not None
                self.viewport().setCursor(Qt.CursorShape.SizeVerCursor if movable else Qt.CursorShape.ArrowCursor)
        elif abs(pixels := hold.start - event.globalPosition().y()) > _SLACK or hold.rise is not None:
            rise = round(pixels * hold.per_pixel, 0 if hold.per_pixel > 0.1 else 1)
            if rise != hold.rise:
                hold.rise = rise
                self.readout.hide()
                self.offer_dragged.emit(hold.step, rise)
                self._show_hold()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        hold, self._hold = self._hold, None
        if not hold:
            super().mouseReleaseEvent(event)
            return
        self._show_hold()
        if hold.rise is not None:
            self.offer_chosen.emit(hold.step, hold.rise)
        self.unit_clicked.emit(hold.step.unit)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.dragging:
            if event.key() == Qt.Key.Key_Escape:
                self._hold, self.load_line.moving = None, False
                self._show_hold()
                self.abandoned.emit()
        elif event.key() in _KEY_STEPS:
            large = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self.offer_nudged.emit(_KEY_STEPS[event.key()] * (10 if large else 1))
        else:
            super().keyPressEvent(event)
