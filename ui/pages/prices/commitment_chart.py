"""When each unit is on in the dispatch run, and where real time departs from the day-ahead schedule."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor

from ui.charts.marks import pen, shade
from ui.charts.timeline import ResultsTimeline, spans
from ui.theme import colors
from ui.widgets.text import megawatts
from workbench.case import Case
from workbench.case.clock import MINUTES, markets_of
from workbench.results import Results

OFF, ON, ADDED, DROPPED = range(4)
_STATES = ("Off", "On", "On in real time only", "Scheduled, but off in real time")
_MOST_NAMED = 24
_NAME_PIXELS = 110


class CommitmentChart(ResultsTimeline):
    """Units that are on longest come first. A large fleet shows only those whose state changes."""

    unit_clicked = Signal(str)

    def __init__(self) -> None:
        super().__init__("Units")
        self.plot.getAxis("left").setGrid(False)
        self._all_units: list[str] = []
        self._states, self._mw = np.zeros((0, 0), int), np.zeros((0, 0))  # units by the last market's intervals
        self._rows: list[int] = []  # from the bottom up
        self._minutes, self._unit = 60, ""

    def show_units(self, case: Case, results: Results, market: str, interval: int, unit: str | None) -> None:
        moved, self._unit = (unit or "") != self._unit, unit or ""
        self.follow(case, results, market, interval)
        if moved:
            self.redraw()

    def gather(self) -> None:
        markets, schedules = markets_of(self.case), self.results["schedules"]
        runs = [schedules.where(market=market, run="dispatch") for market in markets]
        self._all_units, mw = runs[-1].grid("mw", "unit")
        on = [run.grid("commitment", "unit")[1].T > 0.5 for run in runs]
        self._mw, self._minutes = mw.T, MINUTES[markets[-1]]
        scheduled, actual = np.repeat(on[0], MINUTES[markets[0]] // self._minutes, axis=1), on[-1]
        self._states = np.select([scheduled & actual, actual, scheduled], [ON, ADDED, DROPPED], OFF)
        shown, title = np.ones(len(actual), bool), "Units"
        steady = (self._states == ON).all(axis=1) | (self._states == OFF).all(axis=1)
        if len(actual) > _MOST_NAMED and not steady.all():
            shown, title = ~steady, f"Units that start or stop ({(~steady).sum():,} of {len(actual):,})"
        self._rows = [row for row in np.argsort(actual.sum(axis=1), kind="stable").tolist() if shown[row]]
        self.set_y_title(title)

    def draw(self) -> None:
        if not self._rows:
            self.message = "There are no units. Add some on the Inputs page."
            return
        states, names = self._states[self._rows], [self._all_units[row] for row in self._rows]
        gap = 0.12 if len(names) <= 3 * _MOST_NAMED else 0
        fills = {
            ON: shade(colors().dispatch, 0.55),
            ADDED: QColor(colors().series[2]),
            DROPPED: QColor(colors().border),
        }
        for state, fill in fills.items():
            row, first, end = spans(states == state)
            if len(row):
                left, right = first * self._minutes, end * self._minutes
                self.marks.bars(left, right, row + gap, row + 1 - gap, fill, self._state_name(state))
        if self._unit in names:
            place, width = names.index(self._unit), self.count * MINUTES[self.market]
            outline = [place, place, place + 1, place + 1, place]
            self.marks.line([0, width, width, 0, 0], outline, pen(colors().text, width=1))
        named = [(place, name) for place, name in enumerate(names) if len(names) <= _MOST_NAMED or name == self._unit]
        elided = self.fontMetrics().elidedText
        self.name_rows({at + 0.5: elided(name, Qt.TextElideMode.ElideMiddle, _NAME_PIXELS) for at, name in named})
        self.mark_fallbacks(0, len(names))
        self.frame_horizon(0, len(names) / 1.09)  # the frame adds a tenth

    def _state_name(self, state: int) -> str:
        return "On, as scheduled day ahead" if state == ON and len(markets_of(self.case)) > 1 else _STATES[state]

    def _row_at(self, y: float) -> int | None:
        return self._rows[int(y)] if 0 <= y < len(self._rows) else None

    def clicked(self, x: float, y: float) -> None:
        super().clicked(x, y)
        if (row := self._row_at(y)) is not None:
            self.unit_clicked.emit(self._all_units[row])

    def describe(self, x: float, y: float) -> str:
        if (row := self._row_at(y)) is None:
            return ""
        index = min(int(x // self._minutes), self._states.shape[1] - 1)
        state = f"{self._state_name(self._states[row, index])}: {megawatts(self._mw[row, index])}"
        return f"{self._all_units[row]}\n{self.when(self.index_at(x))}\n{state}"

    def table(self) -> list[Sequence[Any]]:
        """Every unit's state as each of the chosen market's intervals begins."""
        states = self._states[:, :: MINUTES[self.market] // self._minutes].tolist()
        return self.by_interval({unit: [_STATES[state] for state in row] for unit, row in zip(self._all_units, states)})
