"""Times a drag on the supply stack, from each move of the mouse to the repaint with new prices, and watches memory.

python benchmarks/what_if.py [EXAMPLE ...]
"""

import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from typing import Any

import psutil
from PySide6.QtCore import QEvent, QEventLoop, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ui.session import Session
from ui.window.main_window import MainWindow
from ui.window.menus import apply_chosen_theme
from ui.worker.garbage import collect_on_this_thread

MOVES, RE_SOLVES = 30, 200
LEFT, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton


def wait_for(done: Callable[[], object]) -> None:
    while not done():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def send(chart: Any, kind: QEvent.Type, at: QPointF, held: Qt.MouseButton) -> None:
    button = NONE if kind == QEvent.Type.MouseMove else LEFT
    event = QMouseEvent(kind, at, chart.viewport().mapToGlobal(at), button, held, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(chart.viewport(), event)


def drag(page: Any, what: str, moves: int) -> Iterator[float]:
    """The milliseconds that each move takes to show."""
    session, chart = page.session, page.stack
    _, _, _, _, width, price, end_price, *_ = chart.table()[1]
    point = (
        (chart.load_mw, chart.view.viewRange()[1][1] / 2) if what == "load" else (width / 2, (price + end_price) / 2)
    )
    start = QPointF(chart.mapFromScene(chart.view.mapViewToScene(QPointF(*point))))
    stride = QPointF(-5, 0) if what == "load" else QPointF(0, -5)
    send(chart, QEvent.Type.MouseMove, start, NONE)
    send(chart, QEvent.Type.MouseButtonPress, start, LEFT)
    for move in range(moves):
        QTest.qWait(12)  # pyqtgraph drops moves that come less than 10 ms apart
        before, began = session.results, time.perf_counter()
        send(chart, QEvent.Type.MouseMove, start + stride * (2 + move % 25), LEFT)
        wait_for(lambda: not (session.stale or session.worker.busy))
        page.catch_up()
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.UpdateRequest)
        if session.results is not before:
            yield 1000 * (time.perf_counter() - began)
    send(chart, QEvent.Type.MouseButtonRelease, start, NONE)
    session.undo_stack.undo()
    settle(session)


def settle(session: Session) -> None:
    wait_for(lambda: session.results and not session.worker.busy)
    QTest.qWait(300)


def open_stack(window: MainWindow, example: str) -> Any:
    window.session.open(example)
    settle(window.session)
    page: Any = window.show_page("Prices")
    page.charts.show_tab(page.stack)
    settle(window.session)
    return page


def watch_memory(page: Any) -> None:
    processes = {"window": psutil.Process(), "solver": psutil.Process(page.session.worker.pid)}
    for count, _ in enumerate(drag(page, "load", RE_SOLVES + 1)):
        if count % 50 == 0:
            sizes = (f"{name} {process.memory_info().rss / 2**20:.1f} MB" for name, process in processes.items())
            print(f"After {count:3} re-solves: {', '.join(sizes)}")


def main(examples: list[str]) -> None:
    app = QApplication([])
    collect_on_this_thread(app)
    apply_chosen_theme()
    window = MainWindow(Session())
    window.show()
    for example in examples:
        page = open_stack(window, example)
        for what in ("load", "offer"):
            times = sorted(drag(page, what, MOVES))
            median, worst = statistics.median(times), times[-1]
            print(f"{example}, {what}: median {median:.0f} ms, worst {worst:.0f} ms of {len(times)} moves")
    watch_memory(page)
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["LMP_WORKBENCH_HOME"] = home
        main(sys.argv[1:] or ["fast-start", "five-bus"])
