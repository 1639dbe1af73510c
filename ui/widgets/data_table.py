"""A read-only table of results, to sort, copy and export."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QItemSelectionModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QTableView

from ui.theme import colors
from ui.widgets.column_model import ColumnModel, Data, heading
from ui.widgets.export import ask_and_save, delimited, write_csv
from workbench.case import Column

_SAMPLED_ROWS = 40
_PADDING = 18
_WIDEST = 420


class DataTable(QTableView):
    """`row_selected` fires when a person picks a row, not when the table is filled or `select_row` is called."""

    row_selected = Signal(dict)

    def __init__(self, empty_text: str = "Nothing to show.") -> None:
        super().__init__()
        self.empty_text = empty_text
        self.cells = ColumnModel(self)
        self._widths: list[int] = []
        self._quiet = False
        self.setModel(self.cells)
        self._set_look()
        self.selectionModel().currentRowChanged.connect(self._announce)

        copy = self.addAction("Copy")
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        copy.triggered.connect(self.copy)
        self.addAction("Copy table").triggered.connect(self.copy_all)
        self.addAction("Save as CSV…").triggered.connect(self._ask_to_save)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def _set_look(self) -> None:
        font = QFont()
        font.setFeature(QFont.Tag("tnum"), 1)  # digits of one width, so that columns of numbers line up
        self.setFont(font)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 11)
        # With the table's own selection, the header would ask every selected row about itself on each repaint.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(self.cells, self))
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setSortingEnabled(True)

    def show_columns(self, columns: Sequence[Column], data: Data) -> None:
        """Shows these columns of `data`, keeping the sort order and the scroll position."""
        scrolled = self.verticalScrollBar().value()
        self.cells.fill(columns, data)
        self._widths = [self._natural_width(place) for place in range(len(columns))]
        self._fit_columns()
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled)

    def select_row(self, column: str, value: Any) -> None:
        """Highlights the first row with this value, if there is one."""
        place = self.cells.place_of(column, value)
        self._quiet = True
        if place is None:
            self.clearSelection()
        elif place != self.currentIndex().row():
            self.setCurrentIndex(self.cells.index(place, 0))
        self._quiet = False

    def copy(self) -> None:
        """Copies the selected rows, or all if none is, under their headings."""
        ranges = self.selectionModel().selection().toList()
        places = sorted({place for part in ranges for place in range(part.top(), part.bottom() + 1)})
        QApplication.clipboard().setText(delimited(self._headed(places or None), "\t"))

    def copy_all(self) -> None:
        QApplication.clipboard().setText(delimited(self._headed(None), "\t"))

    def save(self, path: Path) -> None:
        write_csv(path, self._headed(None))

    def _ask_to_save(self) -> None:
        ask_and_save(self, {".csv": "CSV table"}, self.save)

    def _headed(self, places: Sequence[int] | None) -> list[Sequence[Any]]:
        return [[heading(column) for column in self.cells.columns], *self.cells.rows(places)]

    def _announce(self, current: QModelIndex) -> None:
        if current.isValid() and not self._quiet:
            (row,) = self.cells.rows([current.row()])
            self.row_selected.emit({column.name: value for column, value in zip(self.cells.columns, row)})

    def _natural_width(self, place: int) -> int:
        count = self.cells.rowCount()
        texts = {self.cells.text(row, place) for row in range(0, count, count // _SAMPLED_ROWS + 1)}
        texts.update(heading(self.cells.columns[place], "\n").split("\n"))
        return min(max(map(self.fontMetrics().horizontalAdvance, texts)) + _PADDING, _WIDEST)

    def _fit_columns(self) -> None:
        spare = max(self.viewport().width() - sum(self._widths), 0)
        for place, width in enumerate(self._widths):
            self.setColumnWidth(place, width + spare // len(self._widths))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.cells.rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colors().muted))
                area = self.viewport().rect().adjusted(24, 0, -24, 0)
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.empty_text)
