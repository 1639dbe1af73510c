"""The base case and the scenarios. Choosing one here chooses it on every page."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QPushButton, QVBoxLayout, QWidget

from ui.session import Session
from ui.session.rows import free_name, with_cells
from ui.session.scenarios import BASE_CASE, scenario_names, with_scenario, without_scenario
from workbench.case import CaseError


class ScenarioList(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._names: list[str] = []
        self.list = QListWidget()
        self.list.setAccessibleName("Scenarios")
        self.list.setStyleSheet("QListView::item { height: 26px; } QLineEdit { padding: 0; }")
        commands = {"New": self._new, "Duplicate": self._duplicate, "Rename": self._edit_name, "Delete": self._delete}
        self.buttons = {text: QPushButton(text) for text in commands}
        row = QHBoxLayout()
        for text, button in self.buttons.items():
            button.clicked.connect(commands[text])
            row.addWidget(button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.list)
        layout.addLayout(row)
        self.list.currentRowChanged.connect(lambda row: session.choose_scenario(self._names[row]))
        self.list.itemChanged.connect(self._rename)

    def sync(self) -> None:
        names = ["", *scenario_names(self._session.base_case)]
        with QSignalBlocker(self.list):
            if names != self._names:
                self._names = names
                self.list.clear()
                for name in names:
                    item = QListWidgetItem(name or BASE_CASE, self.list)
                    item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable if name else item.flags())
            self.list.setCurrentRow(names.index(self._session.scenario))
        for text, button in self.buttons.items():
            button.setEnabled(text == "New" or bool(self._session.scenario))

    def _new(self) -> None:
        self._add(free_name("Scenario", self._names), "")

    def _duplicate(self) -> None:
        self._add(free_name(f"{self._session.scenario} copy", self._names), self._session.scenario)

    def _add(self, name: str, copy_of: str) -> None:
        if self._session.revise(with_scenario(self._session.base_case, name, copy_of), f"Add {name}"):
            self._session.choose_scenario(name)
            self.sync()
            self._edit_name()

    def _edit_name(self) -> None:
        self.list.editItem(self.list.currentItem())

    def _rename(self, item: QListWidgetItem) -> None:
        session, old, new = self._session, self._names[self.list.row(item)], item.text().strip()
        with QSignalBlocker(self.list):
            item.setText(old)  # until the case says otherwise
        row = session.base_case.column("scenarios", "name").index(old)
        try:
            if new == BASE_CASE:
                raise CaseError(f"{BASE_CASE!r} is taken. Choose another name.")
            if session.revise(with_cells(session.base_case, "scenarios", {(row, "name"): new}), f"Rename {old}"):
                session.choose_scenario(new)
        except CaseError as error:
            session.refuse(str(error))

    def _delete(self) -> None:
        name = self._session.scenario
        self._session.revise(without_scenario(self._session.base_case, name), f"Delete {name}")
