"""Message boxes, whose text is always plain."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

APPLICATION = "LMP Workbench"
LINES_SHOWN = 8


def message_box(parent: QWidget, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning) -> QMessageBox:
    box = QMessageBox(icon, APPLICATION, text, parent=parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def tell(parent: QWidget, heading: str, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning) -> None:
    """Returns at once. A long text goes under Details."""
    lines = text.splitlines()
    box = message_box(parent, "\n".join([heading, "", *lines[:LINES_SHOWN]]), icon)
    if len(lines) > LINES_SHOWN:
        box.setDetailedText(text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def agrees(parent: QWidget, question: str) -> bool:
    box = message_box(parent, question)
    box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.No)
    return box.exec() == QMessageBox.StandardButton.Yes
