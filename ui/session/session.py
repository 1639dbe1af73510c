"""The state that every page shares."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from time import perf_counter
from typing import Any

from PySide6.QtCore import QObject, Signal

from projects.edits import Edit
from projects.store import Project
from ui.session.document import Document
from ui.session.editing import edits_between
from ui.session.saved_results import SavedResults
from ui.session.scenarios import case_to_clear, scenario_names, with_changes
from ui.session.sizes import is_quick_to_check, is_quick_to_solve
from ui.worker.background import Background
from ui.worker.worker import Job, Worker
from workbench.case import Case, CaseError, Problem, apply_changes, apply_scenario
from workbench.case.clock import interval_count, markets_of
from workbench.results import Results
from workbench.studies.explain import clear_and_keep


class Session(QObject):
    """`base_case` is as typed, and `shown_case` is that with the scenario applied. `case` is the latter once
    validated: None while it has `problems`, or is still being checked. `results` came from `solved_case`.
    """

    project_opened = Signal()  # or closed
    case_changed = Signal()
    results_changed = Signal()
    selection_changed = Signal()
    announced = Signal(str, str)  # a passing message, and its role: "muted" or "error"
    page_requested = Signal(str)

    def __init__(self, in_line: bool = False) -> None:
        super().__init__()
        self.worker = Worker(in_line)
        self._document, self._checker, self._saved = Document(), Background(in_line), SavedResults(in_line)
        self.undo_stack = self._document.undo_stack
        self._document.edited.connect(self._edited)
        self._document.refused.connect(self.refuse)
        self._saved.failed.connect(self.refuse)
        self._revision = 0
        self._reset()

    def _reset(self) -> None:
        self.shown_case = Case()
        self.case: Case | None = None
        self.problems: list[Problem] = []
        self.results: Results | None = None
        self.solved_case: Case | None = None
        self.failure = ""  # why the last run gave no results
        self.scenario, self.market, self.interval = "", "real_time", 1
        self.unit: str | None = None
        self.bus: str | None = None
        self._asked_price: tuple[str, str, str] | None = None
        self._previewed: Mapping[str, Any] = {}
        self.trial: dict[str, Any] = {}
        self.in_lesson = False
        self._checking = self._run_when_checked = self._restore_when_checked = False

    @property
    def project(self) -> Project | None:
        return self._document.project

    @property
    def base_case(self) -> Case:
        return self.project.case if self.project else Case()

    @property
    def stale(self) -> bool:
        return self.results is not None and self.solved_case is not self.case

    @property
    def previewing(self) -> bool:
        return bool(self._previewed)

    @property
    def solves_unasked(self) -> bool:
        return self.case is not None and is_quick_to_solve(self.case)

    def open(self, source: str | Path | Case) -> None:
        """Open a project; or an example, any readable file or a case as an untitled one. Raises `CaseError`."""
        self.adopt(Document.prepare(source))

    def adopt(self, prepared: tuple[Project, bool]) -> None:
        """The quick half of `open`, for when `Document.prepare` has been run on another thread."""
        self._leave()
        self._document.adopt(*prepared)
        self._enter()

    def close_project(self) -> None:
        self._leave()
        self._document.close()
        self._enter()

    def save_as(self, path: Path) -> None:
        """Raises `CaseError` if the file cannot be written."""
        self._saved.flush()
        self._document.save_as(path)
        self.case_changed.emit()
        self.announced.emit(f"Saved as {path}. Every edit goes straight into that file.", "muted")

    def shut_down(self) -> None:
        self.worker.close()
        self._leave()
        self._document.close()

    def _leave(self) -> None:
        self.worker.cancel()
        self._revision += 1
        self._checker.wait()
        self._saved.flush()
        self._reset()

    def _enter(self) -> None:
        self._restore_when_checked = True
        self._edited()
        self.results_changed.emit()
        self.project_opened.emit()

    def edit(self, edits: Sequence[Edit], text: str) -> bool:
        """Edit the base case as one undoable step. If that fails, the user is told and this is False."""
        self.try_out({})  # or the trial could hide the edit
        return self._document.edit(edits, text)

    def revise(self, base_case: Case, text: str) -> bool:
        """Like `edit`, given the base case as it should be."""
        return self.edit(edits_between(self.base_case, base_case), text)

    def change(self, changes: Mapping[str, Any], text: str) -> bool:
        """Set KEYs in the current scenario, or else in the base case, as one undoable step."""
        return (changed := self._changed(changes)) is not None and self.revise(changed, text)

    def preview(self, changes: Mapping[str, Any]) -> None:
        """Solve and show what `change` would give, but save nothing; {} goes back. Large cases are left alone."""
        if changes != self._previewed and self.solved_case and is_quick_to_solve(self.solved_case):
            self._edited(changes)

    def try_out(self, changes: Mapping[str, Any]) -> None:
        """Show the case with these KEYs changed, as a lesson does, until the next trial or edit. Nothing is saved."""
        if changes != self.trial or (changes and self.previewing):
            self.trial = dict(changes)
            self._edited()
            if self.trial and not (self.case and is_quick_to_solve(self.case)):
                self.run()

    def play(self, changes: Mapping[str, Any], text: str) -> bool:
        """Like `change`, but during a lesson only tried out, so that its later steps are not spoilt."""
        if not self.in_lesson:
            return self.change(changes, text)
        self.try_out({**self.trial, **changes})
        return True

    def _changed(self, changes: Mapping[str, Any]) -> Case | None:
        try:
            changed = apply_changes(self.base_case, changes)
        except CaseError as error:
            self.refuse(str(error))
            return None
        return with_changes(self.base_case, self.scenario, changes) if self.scenario else changed

    def ask_why(self, run: str, product: str = "", zone: str = "") -> None:
        """Go to the explanation of a product's price in a zone, or else of the selected bus's LMP."""
        self._asked_price = (run, product, zone)
        self.selection_changed.emit()
        self.page_requested.emit("Why this price?")

    def take_asked_price(self) -> tuple[str, str, str] | None:
        asked, self._asked_price = self._asked_price, None
        return asked

    def refuse(self, reason: str) -> None:
        self.announced.emit(reason, "error")

    def choose_scenario(self, name: str) -> None:
        """Show and edit a scenario; "" is the base case."""
        if name != self.scenario:
            self.scenario, self.trial, self._restore_when_checked = name, {}, True
            self._edited()

    def select(
        self, market: str | None = None, interval: int | None = None, unit: str | None = None, bus: str | None = None
    ) -> None:
        before = (self.market, self.interval, self.unit, self.bus)
        self.market, self.unit, self.bus = market or self.market, unit or self.unit, bus or self.bus
        self.interval = self.interval if interval is None else int(interval)
        if case := self.solved_case or self.case:
            self.market = self.market if self.market in markets_of(case) else markets_of(case)[0]
            self.interval = max(1, min(self.interval, interval_count(case, self.market)))
        if before != (self.market, self.interval, self.unit, self.bus):
            self.selection_changed.emit()

    def clear_bus(self) -> None:
        if self.bus:
            self.bus = None
            self.selection_changed.emit()

    def _edited(self, previewed: Mapping[str, Any] | None = None) -> None:
        self._revision += 1
        self._previewed = previewed or {}
        revision, base = self._revision, self._changed({**self.trial, **self._previewed}) or self.base_case
        self.scenario = self.scenario if self.scenario in scenario_names(base) else ""
        self.shown_case, self.case, self.failure, scenario = base, None, "", self.scenario
        if scenario:
            with suppress(CaseError):  # the check reports it
                self.shown_case = apply_scenario(base, scenario)

        def check() -> Case | list[Problem]:
            try:
                return case_to_clear(base, scenario) if revision == self._revision and self.project else []
            except CaseError as error:
                return error.problems

        if is_quick_to_check(base):
            self._checked(revision, check())
        else:
            self._checking = True
            self.case_changed.emit()
            self._checker.run(check, partial(self._checked, revision))

    def _checked(self, revision: int, outcome: Case | list[Problem]) -> None:
        if revision != self._revision:
            return
        self.case, self.problems = (outcome, []) if isinstance(outcome, Case) else (None, outcome)
        if self.case and self.case == self.solved_case:
            self.case = self.solved_case
        restore, asked = self._restore_when_checked, self._run_when_checked
        self._checking = self._restore_when_checked = self._run_when_checked = False
        self.select()
        self.case_changed.emit()
        if asked:
            self.run()
        elif self.project and self.case and self.case is not self.solved_case:
            if restore:
                self._saved.load(self.project, self.scenario, self.case, partial(self._restored, self.case))
            elif is_quick_to_solve(self.case):
                self.run()

    def _restored(self, case: Case, results: Results | None) -> None:
        if case is not self.case:
            return
        if results:
            self._show(case, results)
        elif is_quick_to_solve(case):
            self.run()

    def run(self) -> None:
        if self._checking:
            self._run_when_checked = True
        elif self.case:
            done = partial(self._solved, self.scenario, self.case, perf_counter())
            if self.trial:
                done = partial(self._tried, self.case)
            self.worker.submit(Job("solve", clear_and_keep, (self.case,), done, partial(self._failed, self.case)))
        elif self.problems:
            self.refuse("The case cannot run until its problems are fixed. Click one to go to it.")

    def cancel(self) -> None:
        self._run_when_checked = False
        if self.worker.busy:
            self.worker.cancel()
            self.announced.emit("Cancelled.", "muted")

    def keep_results(self, scenario: str, case: Case, results: Results) -> None:
        """Save a scenario's results in the project, and show them unless they are for another, or outdated."""
        case = self.case if self.case and case == self.case else case
        if scenario == self.scenario and (case is self.case or self.stale or not self.results):
            self._show(case, results)
        if self.project and (scenario != self.scenario or case is self.solved_case):
            self._saved.save(self.project, scenario, case, results)

    def _solved(self, scenario: str, case: Case, asked_at: float, results: Results) -> None:
        self.keep_results(scenario, case, results)
        outcome = "Solved" if results.status == "optimal" else "Stopped at the time limit"
        self.announced.emit(f"{outcome} in {perf_counter() - asked_at:.2f} s.", "muted")

    def _tried(self, case: Case, results: Results) -> None:
        """Shown, but not saved over the project's own results."""
        case = self.case if self.case and case == self.case else case
        if case is self.case or self.stale or not self.results:
            self._show(case, results)
        self.announced.emit("Solved for the lesson. The project is unchanged.", "muted")

    def _failed(self, case: Case, reason: str) -> None:
        if case is self.case:
            self.failure = reason
            self.results_changed.emit()
            self.refuse("The run failed.")

    def _show(self, case: Case, results: Results) -> None:
        self.solved_case, self.results, self.failure = case, results, ""
        self.select()
        self.results_changed.emit()
