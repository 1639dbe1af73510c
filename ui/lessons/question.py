"""A step's question: checking the student's answer, and showing the right one."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QPushButton, QWidget

from ui.lessons.control import with_unit
from ui.session import Session
from ui.session.scenarios import without_scenario_tables
from ui.widgets.text import label, restyle
from ui.worker.worker import Job
from workbench.studies.lessons import Question, Step, answer_of

_NUMBER = re.compile(r"[-+]?(\d{1,3}(,\d{3})+|\d+|(?=\.\d))(\.\d*)?", re.ASCII)


def read_answer(text: str, unit: str) -> float | None:
    """A number as people write one. A decimal comma is refused, not taken for thousands.

    >>> [read_answer(text, "$/MWh") for text in ("-$1,200.50/MWh", ".4", "0,92", "")]
    [-1200.5, 0.4, None, None]
    """
    text = text.lower().replace("\N{MINUS SIGN}", "-").replace("$", "").strip()
    text = text.removesuffix(unit.lower().replace("$", "")).strip()
    return float(text.replace(",", "")) if _NUMBER.fullmatch(text) else None


class QuestionBox(QWidget):
    revealed = Signal(object)  # where the question puts the control
    replied = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._step: Step | None = None
        self._turn = 0  # an answer that arrives after the student has moved on is dropped
        self.question, self.entry, self._unit = label(wrap=True), QLineEdit(), label("", "muted")
        self.question.setStyleSheet("font-weight: 600;")
        self.entry.setPlaceholderText("Your answer")
        self.entry.setAccessibleName("Your answer")
        self.check, self.reveal = QPushButton("Check my answer"), QPushButton("Show the answer")
        self.check.setProperty("role", "primary")
        self.verdict, self.explanation = label("", "heading", wrap=True), label(wrap=True)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.entry, 1, 0)
        grid.addWidget(self._unit, 1, 1)
        for column, button in enumerate((self.check, self.reveal)):
            button.setStyleSheet("padding: 6px 8px;")
            grid.addWidget(button, 2, column)
        for row, text in ((0, self.question), (3, self.verdict), (4, self.explanation)):
            grid.addWidget(text, row, 0, 1, 2)
        self.entry.returnPressed.connect(self._check)
        self.check.clicked.connect(self._check)
        self.reveal.clicked.connect(lambda: self._find_answer(self._reveal))

    def ask(self, step: Step | None) -> None:
        self._step = step
        self.entry.clear()
        self.forget()
        self.setVisible(bool(step and step.question))
        if step and step.question:
            self.question.setText(step.question.text)
            self._unit.setText(step.question.column.unit)

    def forget(self) -> None:
        self._turn += 1
        self._say("")

    def _say(self, verdict: str, role: str = "heading", explanation: str = "") -> None:
        restyle(self.verdict, "role", role)
        for widget, text in ((self.verdict, verdict), (self.explanation, explanation)):
            widget.setText(text)
            widget.setVisible(bool(text))
        if verdict:
            self.replied.emit()

    def _check(self) -> None:
        given = read_answer(self.entry.text(), self._unit.text())
        if given is None:
            self._say("Type a number, such as 1,250.50.", "warning")
        else:
            self._find_answer(partial(self._mark, given))

    def _find_answer(self, then: Callable[[Question, float], None]) -> None:
        """From a run of its own, so that it does not depend on what the pages are showing."""
        session, step, turn = self._session, self._step, self._turn
        if not step or not (question := step.question):
            return
        moved: dict[str, Any] = {}
        if step.control and step.control.key in session.trial:
            moved[step.control.key] = session.trial[step.control.key]

        def done(answer: float) -> None:
            session.announced.emit("", "muted")  # in place of the run's progress
            if turn == self._turn:
                then(question, answer)

        def failed(reason: str) -> None:
            if turn == self._turn:
                self._say(reason, "error")

        case = without_scenario_tables(session.base_case)
        session.worker.submit(Job("answer", answer_of, (case, step, moved), done, failed))

    def _mark(self, given: float, question: Question, answer: float) -> None:
        if question.accepts(given, answer):
            self._say(f"Right: {with_unit(answer, question.column.unit)}", explanation=question.explanation)
        else:
            self._say(f"Not yet: that is too {'high' if given > answer else 'low'}.", "warning")

    def _reveal(self, question: Question, answer: float) -> None:
        if question.asked_at:
            self.revealed.emit(question.asked_at)
        self._say(f"Answer: {with_unit(answer, question.column.unit)}", explanation=question.explanation)
