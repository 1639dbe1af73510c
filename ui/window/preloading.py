"""Imports the pages before they are asked for, so that a first visit does not hold up the window."""

from importlib import import_module
from pkgutil import resolve_name
from threading import Thread

from PySide6.QtCore import QObject, QTimer

from ui.pages import PAGES

_TOO_SLOW_FOR_A_SLICE = ("pyqtgraph", "scipy.sparse.csgraph")
_PAUSE_MS = 20


def preload_pages(owner: QObject) -> QTimer:
    """Libraries load on a thread. Our own modules make Qt objects, so they follow here, one page at a time.

    The timer stops when all is loaded.
    """
    libraries = Thread(target=lambda: [import_module(name) for name in _TOO_SLOW_FOR_A_SLICE])
    waiting, timer = list(PAGES.values()), QTimer(owner)

    def load_next() -> None:
        if not libraries.is_alive():
            resolve_name(waiting.pop(0))
        if not waiting:
            timer.stop()

    libraries.start()
    timer.timeout.connect(load_next)
    timer.start(_PAUSE_MS)
    return timer
