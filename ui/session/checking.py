"""Validates the case after each edit: a small one at once, and a large one in the background."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from ui.session.scenarios import case_to_clear
from ui.session.sizes import is_quick_to_check
from ui.worker.background import Background
from workbench.case import Case, CaseError, Problem


class Checker(QObject):
    """Only the latest check is reported."""

    checked = Signal(object, object)  # the valid case or None, and the problems

    def __init__(self, in_line: bool) -> None:
        super().__init__()
        self.busy = False
        self._background = Background(in_line)
        self._revision = 0

    def check(self, base: Case, scenario: str) -> None:
        self._revision += 1
        check, report = partial(self._check, self._revision, base, scenario), partial(self._report, self._revision)
        if is_quick_to_check(base):
            report(check())
        else:
            self.busy = True
            self._background.run(check, report)

    def abandon(self) -> None:
        self._revision += 1
        self.busy = False
        self._background.wait()

    def _check(self, revision: int, base: Case, scenario: str) -> tuple[Case | None, list[Problem]]:
        if revision != self._revision:  # superseded while it waited its turn
            return None, []
        try:
            return case_to_clear(base, scenario), []
        except CaseError as error:
            return None, error.problems

    def _report(self, revision: int, outcome: tuple[Case | None, list[Problem]]) -> None:
        if revision == self._revision:
            self.busy = False
            self.checked.emit(*outcome)
