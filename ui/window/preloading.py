"""Builds the pages before they are asked for, so that a first visit does not hold up the window."""

import gc
from collections.abc import Iterator
from importlib import import_module
from pkgutil import resolve_name
from threading import Thread

from PySide6.QtCore import QTimer

from ui.pages import PAGES
from ui.window.page_stack import PageStack

_TOO_SLOW_FOR_A_SLICE = ("pyqtgraph", "scipy.sparse.csgraph")
_PAUSE_MS = 20


def preload_pages(pages: PageStack) -> QTimer:
    """Works in short slices, between which the window responds. The timer stops when all is built."""
    timer = QTimer(pages)
    slices = _slices(pages)

    def advance() -> None:
        if not next(slices, False):
            timer.stop()

    timer.timeout.connect(advance)
    timer.start(_PAUSE_MS)
    return timer


def _slices(pages: PageStack) -> Iterator[bool]:
    """Libraries load on a thread. Our own modules make Qt objects, so they must load on the window's."""
    libraries = Thread(target=lambda: [import_module(name) for name in _TOO_SLOW_FOR_A_SLICE])
    libraries.start()
    while libraries.is_alive():
        yield True
    for title, name in PAGES.items():
        resolve_name(name)
        yield True
        pages.page(title).ensurePolished()
        yield True
    gc.freeze()  # all this lasts as long as the program, so collections need not spend time on it
