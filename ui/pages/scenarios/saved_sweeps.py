"""Keeps each sweep that is run in the project, with its points, and lists them to open again."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from ui.pages.scenarios.sweep_keys import key_title
from ui.session import Session
from ui.session.scenarios import scenario_names
from ui.widgets.choice import Choice
from ui.widgets.text import label
from workbench.case import CaseError
from workbench.studies.sweeps.saved import saved_sweep, sweep_names, with_sweep, without_sweep
from workbench.studies.sweeps.sweep import Sweep


class SavedSweeps(QWidget):
    opened = Signal(object)  # a `Sweep`, with the points that were saved if they still hold

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._running = ""  # the name to keep the points under
        self.choice, self.delete = Choice("Saved sweeps"), QPushButton("Delete")
        self.choice.setMaximumWidth(280)
        self.delete.setAccessibleName("Delete the saved sweep")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(label("Saved", "heading"))
        layout.addWidget(self.choice)
        layout.addWidget(self.delete)
        self.choice.activated.connect(self._open)
        self.delete.clicked.connect(self._delete)
        session.sweep_run.ended.connect(self._keep_points)
        session.project_opened.connect(lambda: self.choice.choose(""))

    def sync(self) -> None:
        names = sweep_names(self._session.base_case)
        self.choice.offer({"": "Open a sweep…" if names else "No sweeps yet"} | {name: name for name in names})
        self.choice.setEnabled(bool(names))
        self.delete.setEnabled(bool(self.choice.value()))

    def keep(self, sweep: Sweep) -> None:
        """Under the name of the one that is open if it has the same keys, and else under a name made from them."""
        session, self._running = self._session, ""
        if not session.project or session.project.read_only or session.trial or session.in_lesson:
            return
        name = " by ".join(key_title(variation.key, variation.scaled) for variation in sweep.variations)
        name += f", in {session.scenario}" if session.scenario else ""
        asked = [session.scenario, *(variation.key for variation in sweep.variations), ""][:3]
        for row in session.base_case.rows("sweeps"):
            same = [row.get(column, "") for column in ("scenario", "key", "second_key")] == asked
            name = self.choice.value() if same and row.get("name") == self.choice.value() else name
        if session.revise(with_sweep(session.base_case, name, session.scenario, sweep.variations), "Save the sweep"):
            self._running = name
            self._select(name)

    def _select(self, name: str) -> None:
        self.sync()
        self.choice.choose(name)
        self.sync()

    def _keep_points(self) -> None:
        name, self._running = self._running, ""
        project, sweep = self._session.project, self._session.sweep_run.sweep
        if name and project and sweep and sweep.points:
            try:
                project.save_points(name, sweep)
            except CaseError as error:
                self._session.refuse(f"The sweep's points were not saved. {error}")

    def _open(self) -> None:
        session, name = self._session, self.choice.value()
        self.sync()
        if not (name and session.project):
            return
        try:
            scenario, variations = saved_sweep(session.base_case, name)
            if scenario not in ("", *scenario_names(session.base_case)):
                raise CaseError(f"There is no scenario {scenario!r}.")
            session.sweep_run.cancel()
            session.choose_scenario(scenario)
            sweep = Sweep(session.shown_case, variations)
            sweep.points = session.project.load_points(sweep)
        except CaseError as error:
            session.refuse(f"The sweep {name!r} cannot be opened. {error}")
        else:
            self.opened.emit(sweep)

    def _delete(self) -> None:
        session, name = self._session, self.choice.value()
        if session.revise(without_sweep(session.base_case, name), f"Delete {name}"):
            self._select("")
