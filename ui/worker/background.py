"""A thread for chores that need this process's objects: checking a large case, saving and loading results."""

import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from workbench import CaseError

# Painting a table asks for the interpreter's lock once a cell. At the usual 5 ms a turn, a chore would stall it.
SWITCH_INTERVAL_S = 0.0002


class Background(QObject):
    """Runs chores in order, and hands each one's value to `then` on the window's thread."""

    failed = Signal(str)
    _finished = Signal(object, object)

    def __init__(self, in_line: bool = False) -> None:
        super().__init__()
        self._pool = ThreadPoolExecutor(1)
        self._in_line = in_line
        sys.setswitchinterval(SWITCH_INTERVAL_S)
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def run(self, chore: Callable[[], Any], then: Callable[[Any], None] = lambda value: None) -> None:
        if self._in_line:
            self._deliver(chore, then)
        else:
            self._pool.submit(chore).add_done_callback(lambda future: self._finished.emit(future.result, then))

    def wait(self) -> None:
        self._pool.shutdown()
        self._pool = ThreadPoolExecutor(1)

    def _deliver(self, outcome: Callable[[], Any], then: Callable[[Any], None]) -> None:
        try:
            value = outcome()
        except CaseError as error:
            self.failed.emit(str(error))
        else:
            then(value)
