"""Moves results to and from the project file without blocking the window."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer

from projects.store import Project
from ui.worker.background import Background
from workbench.case import Case
from workbench.results import Results

PAUSE_MS = 500  # a drag solves many times a second, and only its last results are worth writing


class SavedResults(Background):
    def __init__(self, in_line: bool) -> None:
        super().__init__(in_line)
        self._unsaved: dict[str, Callable[[], None]] = {}
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._write)

    def save(self, project: Project, scenario: str, case: Case, results: Results) -> None:
        if not project.read_only:
            self._unsaved[scenario] = partial(project.save_results, scenario, case, results)
            self._pause.start()

    def load(self, project: Project, scenario: str, case: Case, then: Callable[[Results | None], None]) -> None:
        self._write()
        self.run(partial(project.load_results, scenario, case), then)

    def flush(self) -> None:
        """Return once everything is in the file."""
        self._write()
        self.wait()

    def _write(self) -> None:
        while self._unsaved:
            self.run(self._unsaved.popitem()[1])
