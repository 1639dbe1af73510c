"""The longest that the window is blocked by each page change, tab, scroll and zoom, with a large case open.

python benchmarks/responsiveness.py CASE [CASE ...]

A case is an example or anything that the window opens. Wall time is what a person waits. CPU time is the window
thread's own share of it, which other programs on the machine do not inflate. Exits with 1 if a wall time misses.
"""

import os
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QGraphicsView, QTabBar, QWidget

from ui.pages import PAGES
from ui.session import Session
from ui.window.files import open_source
from ui.window.main_window import MainWindow
from ui.window.menus import apply_chosen_theme
from ui.window.preloading import preload_pages
from ui.worker.garbage import collect_on_this_thread

TARGET_MS = 200
SETTLE_TURNS = 4

Step = Callable[[], object]


def nothing() -> None:
    pass


def block(step: Step, busy: Callable[[], bool] = lambda: False) -> tuple[float, float]:
    """Wall and CPU ms of the longest turn of the event loop, from the step until the window is at rest."""
    wall, cpu, quiet_turns = 0.0, 0.0, 0
    while quiet_turns < SETTLE_TURNS:
        began, used = time.perf_counter(), time.thread_time()
        step()
        QApplication.processEvents()
        wall, cpu = max(wall, time.perf_counter() - began), max(cpu, time.thread_time() - used)
        step, quiet_turns = nothing, 0 if busy() else quiet_turns + 1
        time.sleep(0.002)
    return 1000 * wall, 1000 * cpu


def turn_wheel(chart: QGraphicsView, notches: int) -> None:
    at, buttons, keys = QPointF(chart.rect().center()), Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    turn = QPoint(0, 120 * notches)
    event = QWheelEvent(at, chart.mapToGlobal(at), QPoint(), turn, buttons, keys, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(chart.viewport(), event)


def scrolls_and_zooms(panel: QWidget) -> Iterator[tuple[str, Step]]:
    for table in filter(QWidget.isVisible, panel.findChildren(QAbstractItemView)):
        bar = table.verticalScrollBar()
        for place in (bar.maximum() // 2, bar.maximum(), 0) if bar.maximum() else ():
            yield "scroll", partial(bar.setValue, place)
    for chart in filter(QWidget.isVisible, panel.findChildren(QGraphicsView)):
        for notches in (1, 2, 2, 3, -8):
            yield "zoom", partial(turn_wheel, chart, notches)


def steps_on(page: QWidget) -> Iterator[tuple[str, Step]]:
    yield from scrolls_and_zooms(page)
    for tabs in filter(QWidget.isVisible, page.findChildren(QTabBar)):
        for index in (*range(1, tabs.count()), 0):
            yield "tab", partial(tabs.setCurrentIndex, index)
            yield from scrolls_and_zooms(tabs.parentWidget() or page)


def measure(source: str) -> dict[str, list[tuple[float, float]]]:
    session, blocks = Session(), defaultdict(list)
    window = MainWindow(session)
    window.show()
    QApplication.processEvents()
    blocks["preloading"].append(block(nothing, preload_pages(window.pages).isActive))
    open_source(window, session, source)
    if not session.project:
        sys.exit(f"{source} could not be opened.")
    window.show_page("Start")
    block(session.run, lambda: not (session.results or session.failure or session.problems))
    if not session.results:
        sys.exit(f"{source} did not solve: {session.failure or session.problems[0]}")

    def filling() -> bool:
        return session.worker.busy or getattr(window.pages.currentWidget(), "laying_out", False)

    for title in PAGES:
        blocks[f"{title}: first visit"].append(block(partial(window.show_page, title), filling))
        for kind, step in steps_on(window.pages.page(title)):
            blocks[f"{title}: {kind}"].append(block(step))
    for title in PAGES:
        session.select(interval=session.interval + 1)
        blocks[f"{title}: return"].append(block(partial(window.show_page, title)))
    window.close()
    return blocks


def report(source: str) -> bool:
    worst = {name: tuple(map(max, zip(*times))) for name, times in sorted(measure(source).items())}
    print(f"{source:<40} {'wall ms':>8} {'CPU ms':>8}")
    for name, (wall, cpu) in worst.items():
        print(f"  {name:<38} {wall:8.0f} {cpu:8.0f}{'  over the target' * (wall > TARGET_MS)}")
    return all(wall <= TARGET_MS for wall, _ in worst.values())


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as home:
        os.environ["LMP_WORKBENCH_HOME"] = home
        app = QApplication([])
        collect_on_this_thread(app)
        apply_chosen_theme()
        met = [report(source) for source in sys.argv[1:]]
    sys.exit(not all(met))
