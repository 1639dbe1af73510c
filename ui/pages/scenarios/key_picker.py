"""Chooses one thing to vary, and its values, without knowing how a KEY is spelled."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QWidget

from ui.pages.scenarios import sweep_keys
from ui.session.cells import as_text
from ui.widgets.choice import Choice
from ui.widgets.text import label, tooltip
from workbench.case import Case
from workbench.case.changes import column_of
from workbench.studies.sweeps.sweep import NUMERIC, Variation, parse_variation


class KeyPicker(QWidget):
    """An `optional` one starts at Nothing."""

    entered = Signal()

    def __init__(self, title: str, optional: bool = False) -> None:
        super().__init__()
        self._case, self._optional = Case(), optional
        self._names: list[str] = []
        self._filled_for = ""
        self.group, self.key = Choice(f"{title}: kind"), Choice(f"{title}: value")
        self.row = QComboBox()
        self.first, self.last, self.step = QLineEdit(), QLineEdit(), QLineEdit()
        self.listed = QLineEdit(placeholderText="Values, with commas between them")
        fields = {"name": self.row, "from": self.first, "to": self.last, "step": self.step, "values": self.listed}
        for name, widget in fields.items():
            widget.setAccessibleName(f"{title}: {name}")
        self._now = label("", "muted")
        self._range = [label("from"), self.first, label("to"), self.last, label("step"), self.step]
        self._lay_out(title)
        self.group.activated.connect(self._offer_rows)
        self.row.activated.connect(self._offer_keys)
        self.key.activated.connect(self._offer_values)
        for field in (self.first, self.last, self.step, self.listed):
            field.returnPressed.connect(self.entered)

    def _lay_out(self, title: str) -> None:
        caption = label(title, "heading")
        caption.setFixedWidth(caption.fontMetrics().horizontalAdvance("And vary") + 14)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (caption, self.group, self.row, self.key, *self._range, self.listed, self._now):
            layout.addWidget(widget, 200 if widget is self.listed else 0)
        layout.addStretch(1)
        for box, width in ((self.group, 140), (self.row, 140), (self.key, 220)):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumWidth(100)
            box.setMaximumWidth(width)
            layout.setStretchFactor(box, width)
        self.key.view().setMinimumWidth(340)
        for field in (self.first, self.last, self.step):
            field.setFixedWidth(76)

    def show_case(self, case: Case, unit: str | None = None) -> None:
        """Keeps what is chosen. In a new project, starts at `unit`'s start-up cost."""
        if case is self._case:
            return
        self._case, new = case, not self.group.count()
        self.group.offer(({"": "Nothing"} if self._optional else {}) | sweep_keys.groups(case))
        self._offer_rows()
        if new and not self._optional:
            self.row.setCurrentText(unit or sweep_keys.dearest_to_start(case))
            self._offer_keys()
            starts = (self.key.itemData(place) for place in range(self.key.count()))
            self.key.choose(next((key for key in starts if key.endswith(".start_up_cost")), ""))
            self._offer_values()

    def forget(self) -> None:
        self.group.offer({})
        self._case, self._filled_for = Case(), ""

    def variation(self) -> Variation | None:
        """Raises `CaseError` if the values cannot be read."""
        if not (key := self.key.value()):
            return None
        steps = ":".join(field.text() for field in (self.first, self.last, self.step))
        return parse_variation(key, steps if column_of(key).kind in NUMERIC else self.listed.text())

    def _offer_rows(self) -> None:
        names, chosen = sweep_keys.rows_in(self._case, self.group.value()), self.row.currentText()
        if names != self._names:
            self._names = names
            self.row.clear()
            self.row.addItems(names)
            self.row.setCurrentText(chosen)
        self.row.setVisible(bool(names))
        self._offer_keys()

    def _offer_keys(self) -> None:
        caption = self.key.currentText()
        self.key.offer(sweep_keys.keys_of(self._case, self.group.value(), self.row.currentText()))
        self.key.setCurrentText(caption)  # the same value of another row
        self.key.setVisible(bool(self.key.count()))
        self._offer_values()

    def _offer_values(self) -> None:
        key = self.key.value()
        numeric = bool(key) and column_of(key).kind in NUMERIC
        for widget in self._range:
            widget.setVisible(numeric)
        self.listed.setVisible(bool(key) and not numeric)
        now = sweep_keys.current_value(self._case, key) if key else None
        self._now.setText(f"now {as_text(now)[:24] or 'blank'}" if key else "")
        if key and key != self._filled_for:
            column = column_of(key)
            self.key.setToolTip(tooltip(f"{key}\n{column.help}"))
            for field, number in zip((self.first, self.last, self.step), sweep_keys.first_range(column, now)):
                field.setText(f"{number:.10g}")
            self.listed.setText(as_text([False, True] if column.kind == "flag" else column.choices or now))
        self._filled_for = key
