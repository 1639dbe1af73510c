"""Times the window from launch to its first paint, and the Inputs page on a made-up table of 20,000 rows.

python benchmarks/window_start.py
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

LAUNCHES = 5
ROWS = 20_000

# The real entry point, stopped when the window has been painted.
LAUNCH = """
import os, time
from ui.cli import main
from ui.window.top_bar import TopBar
from PySide6.QtCore import QTimer
TopBar.paintEvent = lambda *_: QTimer.singleShot(0, lambda: (print(time.time(), flush=True), os._exit(0)))
main()
"""


def seconds_to_first_paint() -> float:
    began = time.time()
    return float(subprocess.check_output([sys.executable, "-c", LAUNCH], timeout=60)) - began


def time_inputs() -> None:
    from PySide6.QtWidgets import QApplication

    from ui.pages.inputs.table_editor import TableEditor
    from ui.session import Session
    from ui.window.menus import apply_chosen_theme
    from workbench import Case

    app = QApplication([])
    apply_chosen_theme()
    session = Session(in_line=False)
    session.open(Case(tables={"loads": [{"name": f"Load {n}", "mw": n * 7 % 100} for n in range(ROWS)]}))
    editor = TableEditor(session, "loads")
    editor.resize(1000, 600)
    steps: dict[str, Callable[[], object]] = {
        "show": lambda: (editor.sync(), editor.show()),
        "scroll": editor.view.scrollToBottom,
        "sort": lambda: editor.view.cells.sort(0),
        "edit": lambda: editor.view.cells.write({(ROWS - 1, "mw"): "5"}, "Edit"),
        "filter": lambda: editor.filter.setText("99"),
    }
    for name, step in steps.items():
        time.sleep(1)  # lets the check of the case finish, as it would between a person's actions
        began = time.perf_counter()
        step()
        app.processEvents()
        print(f"{ROWS:,} rows, {name}: {1000 * (time.perf_counter() - began):.0f} ms")
    session.shut_down()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["LMP_WORKBENCH_HOME"] = home
        times = [seconds_to_first_paint() for _ in range(LAUNCHES)]
        print(f"Launch to first paint: median {statistics.median(times):.2f} s, worst {max(times):.2f} s")
        time_inputs()
