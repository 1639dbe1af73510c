"""Reading and pointing at tables and charts, as a person would."""

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

LEFT = Qt.MouseButton.LeftButton


def shown(table):
    """Each column's text, under its heading."""
    model = table.model()
    return {
        model.headerData(column, Qt.Orientation.Horizontal).replace("\n", " "): [
            model.index(row, column).data() for row in range(model.rowCount())
        ]
        for column in range(model.columnCount())
    }


def click_row(table, row):
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.model().index(row, 0)).center())


def pixel(chart, x, y):
    QApplication.processEvents()
    chart.grab()  # the plot is laid out when it is painted
    return chart.mapFromScene(chart.view.mapViewToScene(QPointF(x, y)))


def move_to(chart, position, buttons=Qt.MouseButton.NoButton):
    QTest.qWait(15)  # pyqtgraph drops moves that come less than 10 ms apart
    places = QPointF(position), QPointF(chart.viewport().mapToGlobal(position))
    event = QMouseEvent(
        QEvent.Type.MouseMove, *places, Qt.MouseButton.NoButton, buttons, Qt.KeyboardModifier.NoModifier
    )
    QApplication.sendEvent(chart.viewport(), event)


def hover(chart, x, y):
    move_to(chart, pixel(chart, x, y))
    return chart.readout.text()


def click(chart, x, y):
    QTest.mouseClick(chart.viewport(), LEFT, pos=pixel(chart, x, y))


def drag(chart, start, end):
    start, end = pixel(chart, *start), pixel(chart, *end)
    move_to(chart, start)
    QTest.mousePress(chart.viewport(), LEFT, pos=start)
    move_to(chart, (start + end) / 2, LEFT)
    move_to(chart, end, LEFT)
    QTest.mouseRelease(chart.viewport(), LEFT, pos=end)


def choose(choice, caption):
    choice.setCurrentText(caption)
    assert choice.currentText() == caption
    choice.activated.emit(choice.currentIndex())
