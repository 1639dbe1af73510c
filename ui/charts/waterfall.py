"""The moves behind a price, each starting where the last one ended."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent

from ui.charts.chart import Chart
from ui.charts.marks import DOTTED, pen, shade
from ui.charts.wrapping import fitted
from ui.theme import colors
from ui.widgets.text import dollars, number
from workbench.studies.explain.explanation import Explanation, Move

_MOST_STEPS = 8
_FEWEST_PLACES = 4  # so that one or two bars are not absurdly wide
_HALF_WIDTH = 0.32
_AXIS_PIXELS = 80  # of the width, which the bars do not get
_KINDS = ("Cost added", "Cost saved", "Shortage", "Cap")
_SHORTAGES = ("shortage", "overload", "unserved")


class _Step(NamedTuple):
    label: str
    amount: float
    kind: str
    move: Move | None = None


class WaterfallChart(Chart):
    move_clicked = Signal(object)

    def __init__(self) -> None:
        super().__init__("What moves for one more MW", "Price ($/MWh)")
        # A label that overhangs the end of the axis by more than this is not drawn.
        self.plot.getAxis("bottom").setStyle(hideOverlappingLabels=_AXIS_PIXELS)
        self._explanation: Explanation | None = None
        self._steps: list[_Step] = []
        self.redraw()

    def show_explanation(self, explanation: Explanation | None) -> None:
        self._explanation = explanation
        self._steps = _steps(explanation) if explanation and explanation.price is not None else []
        self.redraw()

    def draw(self) -> None:
        if not (self._explanation and self._steps):
            self.message = "There is no price to explain." if self._explanation else "No explanation yet."
            return
        amounts = np.array([step.amount for step in self._steps])
        starts = np.cumsum(amounts) - amounts
        starts[-1] = 0  # the price stands on the axis
        ends = starts + amounts
        palette = dict(zip(_KINDS, colors().series))
        for place, (step, start, end, text) in enumerate(zip(self._steps, starts, ends, self._amounts())):
            color = palette.get(step.kind) or colors().run(self._explanation.question.run)
            left, right = place - _HALF_WIDTH, place + _HALF_WIDTH
            self.marks.bars([left], [right], [start], [end], shade(color, 0.85), step.kind)
            self.marks.line([left, right], [end, end], pen(color))  # a step of nothing still shows
            if not (total := step is self._steps[-1]):
                self.marks.line([right, left + 1], [end, end], pen(colors().muted, DOTTED, 1))
            self.marks.note(place, max(start, end), text, colors().text, bold=total)
        margin = 0.5 + max(0, _FEWEST_PLACES - len(amounts)) / 2
        self.frame((-margin, len(amounts) - 1 + margin), (min(ends.min(), 0), max(1.05 * ends.max(), 0)))
        self._name_steps()

    def _pitch(self) -> int:
        return (self.width() - _AXIS_PIXELS) // max(len(self._steps), _FEWEST_PLACES)

    def _amounts(self) -> list[str]:
        """To the cent if there is room. If not, large amounts lose their cents, and the axis gives the unit."""
        amounts = [step.amount for step in self._steps]
        texts = [dollars(amount) for amount in amounts]
        if max(self.fontMetrics().horizontalAdvance(f"+{text}") for text in texts) > self._pitch():
            texts = [number(amount, 0 if abs(amount) >= 100 else 2) for amount in amounts]
        return [*(text if text.startswith("-") else f"+{text}" for text in texts[:-1]), texts[-1]]

    def _name_steps(self) -> None:
        """Who, then what."""
        metrics, pitch = self.fontMetrics(), self._pitch()
        labels = fitted([step.label.removesuffix(" offer").rsplit(": ", 1) for step in self._steps], pitch, metrics)
        axis = self.plot.getAxis("bottom")
        axis.setTicks([list(enumerate(map("\n".join, labels)))])
        axis.setHeight((max(map(len, labels), default=0) + 1) * metrics.height() + 16)  # and a line for the title

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self._ready:
            self.redraw()

    def _step_at(self, x: float) -> _Step | None:
        return self._steps[round(x)] if 0 <= round(x) < len(self._steps) else None

    def clicked(self, x: float, y: float) -> None:
        if (step := self._step_at(x)) and step.move:
            self.move_clicked.emit(step.move)

    def describe(self, x: float, y: float) -> str:
        if not (step := self._step_at(x)):
            return ""
        move = step.move
        working = f"{number(move.mw, 3)} MW at {dollars(move.price)} = " if move and move.part != "cap" else ""
        return f"{step.label}\n{working}{dollars(step.amount)}/MWh"

    def table(self) -> list[Sequence[Any]]:
        moves = self._explanation.moves if self._explanation else []
        rows = [(move.label, move.interval, move.mw, move.price, move.amount) for move in moves]
        totals = [(step.label, None, None, None, step.amount) for step in self._steps[-1:]]
        return [("What moves", "Interval", "MW", "Price ($/MWh)", "Amount ($/MWh)"), *rows, *totals]


def _steps(explanation: Explanation) -> list[_Step]:
    """The moves, with the smallest lumped together if there are many; then the caps; then the price."""
    steps = [_Step(move.label, move.amount, _kind(move), move) for move in explanation.moves]
    caps, moves = [step for step in steps if step.kind == "Cap"], [step for step in steps if step.kind != "Cap"]
    if len(moves) > _MOST_STEPS:
        by_size = sorted(range(len(moves)), key=lambda index: -abs(moves[index].amount))
        rest = [moves[index].amount for index in by_size[_MOST_STEPS - 1 :]]
        lump = _Step(f"{len(rest):,} others", sum(rest), "Cost saved" if sum(rest) < 0 else "Cost added")
        moves = [*(moves[index] for index in sorted(by_size[: _MOST_STEPS - 1])), lump]
    name = "Price" if explanation.question.product else "LMP"
    return [*moves, *caps, _Step(name, explanation.price or 0.0, f"{name}, {explanation.question.run} run")]


def _kind(move: Move) -> str:
    if move.part == "cap":
        return "Cap"
    if move.part in _SHORTAGES:
        return "Shortage"
    return "Cost saved" if move.amount < 0 else "Cost added"
