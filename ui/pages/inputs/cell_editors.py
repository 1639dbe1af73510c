"""The editor that opens in a cell: a list for choices and references, and a line for the rest."""

from typing import cast

from PySide6.QtCore import QAbstractItemModel, QStringListModel, Qt
from PySide6.QtWidgets import QComboBox, QLineEdit, QListView, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from ui.pages.inputs.table_model import TableModel
from ui.session.cells import as_text
from ui.widgets.item_views import Index
from workbench.case import Case, Column

LONGEST_TEXT = 10**7  # QLineEdit would cut a long profile short at 32,767 characters


def options_of(column: Column, case: Case) -> list[str]:
    """What a cell may hold, if that is a list."""
    if column.refers_to:
        names = case.bus_names() if column.refers_to == "buses" else case.column(column.refers_to, "name")
        return [as_text(name) for name in names if name is not None]
    return ["true", "false"] if column.kind == "flag" else list(column.choices) if column.kind == "choice" else []


class CellEditors(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model = cast(TableModel, index.model())
        column = model.columns[index.column()]
        options = options_of(column, model.session.shown_case)
        if not options:
            return QLineEdit(parent, maxLength=LONGEST_TEXT, placeholderText=as_text(column.default))
        box, view = QComboBox(parent, editable=True), QListView()
        view.setUniformItemSizes(True)
        view.setMinimumWidth(170)
        view.setStyleSheet("QListView { border: 1px solid palette(mid); } QListView::item { padding: 3px; }")
        box.setView(view)
        box.setMaxVisibleItems(16)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        box.setModel(QStringListModel(options if column.required else ["", *options], box))
        if column.refers_to and (completer := box.completer()):
            # Completing in line would turn bus 1 into bus 10.
            completer.setCompletionMode(completer.CompletionMode.PopupCompletion)
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        text = index.data(Qt.ItemDataRole.EditRole)
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findText(text))
        _line_of(editor).setText(text)
        _line_of(editor).selectAll()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, _line_of(editor).text())


def _line_of(editor: QWidget) -> QLineEdit:
    return cast(QLineEdit, editor.lineEdit() if isinstance(editor, QComboBox) else editor)
