"""The window's charts as figures on paper."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtWidgets import QApplication
from shiboken6 import delete

from ui import theme
from ui.charts.chart import Chart
from ui.report.blocks import Block, Figure

WIDTH = 688  # of the text, in pixels at 96 to the inch
_REDUCTION = 1.2  # a chart is drawn larger than it is printed, so that its labels are smaller than the text


@contextmanager
def on_paper() -> Iterator[None]:
    """Starts Qt with no display if it is not running, and draws in the light theme."""
    if not QApplication.instance():
        os.environ.pop("QT_QPA_PLATFORMTHEME", None)  # a desktop's theme would want its display
        # Windows needs no display, and has no fonts offscreen.
        platform = "windows" if sys.platform == "win32" else "offscreen"
        theme.apply_theme(QApplication(["lmp-workbench", "-platform", platform]), "light")
    before, theme.events.palette = theme.events.palette, theme.LIGHT
    try:
        yield
    finally:
        theme.events.palette = before


@contextmanager
def drawn(chart: Chart, caption: str, into: list[Block], height: int = 250) -> Iterator[None]:
    """Adds the chart as a figure once the block has filled it, unless it has nothing to show."""
    chart.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    chart.setFixedSize(round(WIDTH * _REDUCTION), round(height * _REDUCTION))
    chart.show()  # labels are fitted to the size that it has when it is filled
    try:
        yield
        if not chart.message:
            chart.image()  # the axes find their widths in the first painting
            QApplication.sendPostedEvents(chart.scene())
            chart.plot.layout.activate()
            buffer = QBuffer()
            chart.image().save(buffer, "PNG")  # type: ignore[call-overload]
            into.append(Figure(caption, bytes(buffer.data().data()), WIDTH, height))
    finally:
        chart.close()
        delete(chart)
