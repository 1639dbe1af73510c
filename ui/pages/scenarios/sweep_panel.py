"""Sets up a sweep, runs it, and shows one figure at a time."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtWidgets import QGridLayout, QProgressBar, QPushButton, QVBoxLayout, QWidget

from ui.pages.scenarios.key_picker import KeyPicker
from ui.pages.scenarios.sweep_chart import Surface, SweepCurves, SweepHeatMap, caption
from ui.pages.scenarios.sweep_keys import key_title
from ui.session import Session
from ui.session.scenarios import BASE_CASE, inputs_of
from ui.widgets.card import Card, TabbedCard
from ui.widgets.choice import Choice
from ui.widgets.column_model import heading
from ui.widgets.data_table import DataTable
from ui.widgets.layouts import GAP
from ui.widgets.text import HALF_CENT, label, number
from workbench.case import CaseError
from workbench.studies.sweeps.sweep import NUMERIC, Sweep

_ADVICE = "Choose what to vary above, and press Run sweep. The case itself is not changed."


class SweepPanel(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self.run = session, session.sweep_run
        self._inputs: object = None  # what was swept, to tell when the figures are stale
        self._scenario = ""
        self.first, self.second = KeyPicker("Vary"), KeyPicker("And vary", optional=True)
        self.start, self.cancel = QPushButton("Run sweep"), QPushButton("Cancel sweep")
        self.progress, self.figure, self.summary = QProgressBar(textVisible=False), Choice("Figure"), label(wrap=True)
        self.curves, self.heat_map, self.table = SweepCurves(), SweepHeatMap(), DataTable(_ADVICE)
        self.views = TabbedCard({"Curves": self.curves, "Heat map": self.heat_map, "Table": self.table})
        self._lay_out()
        for signal in (self.start.clicked, self.first.entered, self.second.entered):
            signal.connect(self._start)
        for signal in (self.run.advanced, self.figure.activated, self.views.switched):
            signal.connect(self._show)
        self.cancel.clicked.connect(self.run.cancel)
        session.project_opened.connect(self._forget)

    def _lay_out(self) -> None:
        self.start.setProperty("role", "primary")
        self.progress.setFixedHeight(8)
        self.views.header.insertWidget(self.views.header.count() - 1, self.figure)
        self.views.body.insertWidget(1, self.summary)
        self.views.body.insertWidget(2, self.progress)
        form = QWidget()
        grid = QGridLayout(form)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(0, 1)
        for row, (picker, button) in enumerate(((self.first, self.start), (self.second, self.cancel))):
            grid.addWidget(picker, row, 0)
            grid.addWidget(button, row, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(GAP)
        layout.addWidget(Card("", form))
        layout.addWidget(self.views, 1)

    def sync(self) -> None:
        for picker in (self.first, self.second):
            picker.show_case(self._session.shown_case, self._session.unit)
        self._show()

    def _start(self) -> None:
        session = self._session
        try:
            if session.problems:
                raise CaseError("The case cannot be swept until its problems are fixed. Click one to go to it.")
            sweep = Sweep(session.shown_case, [v for picker in (self.first, self.second) if (v := picker.variation())])
        except CaseError as error:
            session.refuse(str(error))
            return
        session.announced.emit("", "muted")
        self._inputs, self._scenario = inputs_of(session.base_case, session.scenario), session.scenario
        before = self.run.sweep
        self.figure.offer({column.name: heading(column) for column in sweep.figures})
        if not before or before.units != sweep.units:
            self.figure.choose(sweep.figures[0].name if sweep.units else "pricing_lmp")
        self.run.start(sweep)
        self.views.show_tab(self.heat_map if len(sweep.variations) == 2 else self.curves)

    def _forget(self) -> None:
        self.first.forget()
        self.second.forget()

    def _show(self) -> None:
        sweep, running, view = self.run.sweep, self.run.running, self.views.current()
        self.start.setEnabled(not running)
        self.cancel.setEnabled(running)
        self.progress.setVisible(running)
        self.figure.setVisible(bool(sweep))
        self.summary.setVisible(bool(sweep))
        surface, absent = self._surface(sweep) if sweep else None, _ADVICE
        if sweep and surface:
            self.progress.setRange(0, len(sweep.changes) if sweep.points else 0)
            self.progress.setValue(len(sweep.points))
            self.summary.setText(" ".join(filter(None, (self._state(sweep), "" if running else _finding(surface)))))
            absent = "Starting the solvers…" if running else "No point has this figure. The Table tab says why."
        if view is self.table:
            self._tabulate(sweep)
        elif view is self.curves:
            self.curves.show_surface(surface, absent)
        elif surface and surface.up:
            self.heat_map.show_surface(surface, absent)
        else:
            self.heat_map.show_surface(None, "A heat map needs two things to vary. Choose the second under And vary.")

    def _surface(self, sweep: Sweep) -> Surface:
        first, *second = sweep.variations
        figure = self.figure.value()
        titles = (key_title(first.key), key_title(second[0].key) if second else "", self.figure.currentText())
        values = np.reshape(sweep.values(figure, self._session.market), (len(first.values), -1))
        run = figure.removesuffix("_lmp") if figure.endswith("_lmp") else ""
        return Surface(titles, first.values, second[0].values if second else (), values, run)

    def _tabulate(self, sweep: Sweep | None) -> None:
        if not sweep:
            self.table.show_columns([], {})
            return
        rows = sweep.rows(self._session.market)
        data: dict[str, Any] = {column.name: [row[column.name] for row in rows] for column in sweep.columns}
        # Two decimals could hide the steps between the values that were varied. An "integer" is shown unrounded.
        varied = {variation.key for variation in sweep.variations if variation.column.kind in NUMERIC}
        columns = [replace(column, kind="integer") if column.name in varied else column for column in sweep.columns]
        self.table.show_columns(columns, data | {key: np.array(data[key]) for key in varied})

    def _state(self, sweep: Sweep) -> str:
        done, count = len(sweep.points), len(sweep.changes)
        state = f"{self._scenario or BASE_CASE}: {done:,} of {count:,} points"
        state += "…" if self.run.running else "." if done == count else ", then cancelled."
        if lost := [point for point in sweep.points.values() if point.reason]:
            state += f" {len(lost):,} refused or failed: the Table tab says why."
        if late := sum(point.status == "time_limit" for point in sweep.points.values()):
            state += f" {late:,} stopped at the time limit."
        if self._inputs != inputs_of(self._session.base_case, self._session.scenario):
            state = f"Stale: the case has changed since this sweep. {state}"
        return state


def _finding(surface: Surface) -> str:
    """The sweep in a sentence."""
    values, figure = surface.values, surface.titles[2]
    if np.isfinite(values).sum() < 2:
        return ""
    if np.nanmax(values) - np.nanmin(values) < HALF_CENT:
        return f"{figure} stays at {number(np.nanmax(values))} throughout."

    def at(place: np.intp) -> str:
        across, up = divmod(int(place), values.shape[1])
        where = caption(surface.across[across]) + (f" and {caption(surface.up[up])}" if surface.up else "")
        return f"{number(values[across, up])} (at {where})"

    return f"{figure} ranges from {at(np.nanargmin(values))} to {at(np.nanargmax(values))}."
