"""Keeps Python's cycle collector on the window's thread.

Left alone it runs on whichever thread allocates, and a Qt object destroyed on the wrong thread crashes the program.
"""

import gc

from PySide6.QtCore import QObject, QTimer

_EVERY_MS = 500
_YOUNG_OBJECTS = 5000
_YOUNG_COLLECTIONS = 20  # for each full one, which takes long enough to notice


def collect_on_this_thread(owner: QObject) -> None:
    gc.disable()
    timer = QTimer(owner)
    timer.timeout.connect(_collect)
    timer.start(_EVERY_MS)


def _collect() -> None:
    young, _, since_full = gc.get_count()
    if young > _YOUNG_OBJECTS:
        gc.collect(2 if since_full >= _YOUNG_COLLECTIONS else 1)
