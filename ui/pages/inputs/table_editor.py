"""A table's grid, with its title, filter and buttons."""

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLineEdit, QPushButton, QVBoxLayout

from ui.pages.inputs.table_model import TableModel
from ui.pages.inputs.table_view import TableView
from ui.session import Session
from ui.session.scenarios import as_text
from ui.widgets.text import label, words
from ui.window.messages import Cause
from workbench.case import Row, Table


def name_column(table: Table, of: str) -> str:
    """The column that says which unit or bus a row is, or belongs to. Blank if there is none."""
    return "name" if table.name == of else next((name for name in table.key if table[name].refers_to == of), "")


class TableEditor(QFrame):
    def __init__(self, session: Session, table: str) -> None:
        super().__init__()
        self.setObjectName("card")
        self._session = session
        self.view = TableView(TableModel(session, table))
        self._unit, self._bus = (name_column(self.view.cells.table, of) for of in ("units", "buses"))
        self._followed = ""
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter")
        self.filter.setMaximumWidth(170)
        self.add, self.delete = QPushButton("Add row"), QPushButton("Delete rows")
        bar = QHBoxLayout()
        bar.addWidget(label(words(table), "heading"), 1)
        for widget in (self.filter, self.add, self.delete):
            bar.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(14, 10, 14, 10)
        layout.addLayout(bar)
        layout.addWidget(label(self.view.cells.table.help, "muted", wrap=True))
        layout.addWidget(self.view, 1)

        self.filter.textChanged.connect(self.view.cells.filter)
        self.add.clicked.connect(self.view.add_row)
        self.delete.clicked.connect(self.view.delete_rows)
        self.view.row_entered.connect(self._select)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.filter.setFocus)
        self.view.fit_columns()

    @property
    def is_about_units(self) -> bool:
        return bool(self._unit)

    def sync(self) -> None:
        self.view.sync()
        for button in (self.add, self.delete):
            button.setEnabled(not self._session.scenario)
        selected = (self._session.unit if self._unit else self._session.bus if self._bus else "") or ""
        column = self._unit or self._bus
        if selected != self._followed and selected != self.view.current_row().get(column):
            self._go_to_name(column, selected)
        elif selected and not any(row.get(column) == selected for row in self.view.cells.rows):
            self._select(self.view.current_row())  # it has been renamed or deleted
        self._followed = selected

    def reveal(self, cause: Cause) -> None:
        self.filter.clear()
        if cause.row is not None:
            self.view.go_to(cause.row, cause.column)
        elif cause.name and (key := self.view.cells.table.key):
            self._go_to_name(key[0], cause.name) or self._go_to_name(key[0], cause.name.partition("/")[0])
        self.view.setFocus()

    def _go_to_name(self, column: str, name: str) -> bool:
        found = next((index for index, row in enumerate(self.view.cells.rows) if row.get(column) == name), None)
        if found is not None:
            self.view.go_to(found)
        return found is not None

    def _select(self, row: Row) -> None:
        self._session.select(unit=as_text(row.get(self._unit)), bus=as_text(row.get(self._bus)))
