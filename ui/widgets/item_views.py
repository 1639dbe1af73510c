"""What the tables of inputs and of results share."""

from collections.abc import Callable

from PySide6.QtCore import QItemSelectionModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QKeySequence, QPainter
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from ui.theme import colors

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def add_command(view: QWidget, text: str, command: Callable[[], None], *keys: QKeySequence.StandardKey | str) -> None:
    """In the view's context menu, and on these keys while it has the focus."""
    action = view.addAction(text)
    action.setShortcuts([QKeySequence(key) for key in keys])
    action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    action.triggered.connect(command)
    view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)


def set_up_rows(view: QTableView) -> None:
    """One line each, under a header whose sorting a third click clears. The view must have its model."""
    view.setWordWrap(False)
    view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    margin, header = view.verticalHeader(), view.horizontalHeader()
    margin.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    margin.setDefaultSectionSize(view.fontMetrics().height() + 11)
    margin.setHighlightSections(False)
    # Sharing the table's selection, the header would ask every selected row about itself on each repaint.
    header.setSelectionModel(QItemSelectionModel(view.model(), view))
    header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
    header.setSortIndicatorClearable(True)


def paint_if_empty(view: QTableView, text: str) -> None:
    if not view.model().rowCount():
        with QPainter(view.viewport()) as painter:
            painter.setPen(QColor(colors().muted))
            area = view.viewport().rect().adjusted(24, 0, -24, 0)
            painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, text)


def natural_order(text: str) -> tuple[str, float, str]:
    """A key to sort names by.

    >>> sorted(["Bus 10", "bus 2", "Bus 1"], key=natural_order)
    ['Bus 1', 'bus 2', 'Bus 10']
    """
    stem = text.rstrip("0123456789")
    return stem.casefold(), float(text[len(stem) :] or -1), text
