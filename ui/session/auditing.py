"""Audits the results on show, in the background."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from ui.worker.background import Background
from workbench.case import Case
from workbench.results import Results

PAUSE_MS = 400  # a drag solves many times a second, and only its last results are worth auditing


class Verdict(NamedTuple):
    faults: tuple[str, ...] = ()
    error: str = ""  # why the audit itself could not finish

    @property
    def passed(self) -> bool:
        return not self.faults and not self.error


class Auditor(QObject):
    """`verdict` is on the results last given to `follow`, and None until their audit ends.

    It has a thread of its own, because a job in the solver's process would hold up the next solve.
    """

    finished = Signal()

    def __init__(self, in_line: bool) -> None:
        super().__init__()
        self.verdict: Verdict | None = None
        self._case: Case | None = None
        self._results: Results | None = None
        self._background = Background(in_line)
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._start)

    def follow(self, case: Case | None, results: Results | None) -> None:
        if results is not self._results:
            self._case, self._results, self.verdict = case, results, None
            self._pause.start()

    def close(self) -> None:
        self.follow(None, None)
        self._pause.stop()
        self._background.wait()

    def _start(self) -> None:
        # Another version's results are already marked as out of date, and may lack what the audit reads.
        if self._case and (results := self._results) and not results.saved_by:
            self._background.run(partial(self._audit, self._case, results), partial(self._report, results))

    def _audit(self, case: Case, results: Results) -> Verdict | None:
        if results is not self._results:  # superseded while it waited its turn
            return None
        try:
            from workbench.audit import audit  # here, so that the window starts without it

            return Verdict(tuple(audit(case, results)))
        except Exception as error:
            return Verdict(error=f"{type(error).__name__}: {error}".removesuffix(": "))

    def _report(self, results: Results, verdict: Verdict | None) -> None:
        if verdict and results is self._results:
            self.verdict = verdict
            self.finished.emit()
