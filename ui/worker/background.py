"""A thread for chores that need this process's objects: checking a large case, saving and loading results."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from workbench import CaseError


class Background(QObject):
    """Runs chores in order, and hands each one's value to `then` on the window's thread."""

    failed = Signal(str)
    _finished = Signal(object, object)

    def __init__(self, in_line: bool = False) -> None:
        super().__init__()
        self._pool = ThreadPoolExecutor(1)
        self._in_line = in_line
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def run(self, chore: Callable[[], Any], then: Callable[[Any], None] = lambda value: None) -> None:
        future = self._pool.submit(chore)
        if self._in_line:
            self._deliver(future, then)
        else:
            future.add_done_callback(lambda future: self._finished.emit(future, then))

    def wait(self) -> None:
        self._pool.submit(lambda: None).result()

    def _deliver(self, future: Future[Any], then: Callable[[Any], None]) -> None:
        try:
            value = future.result()
        except CaseError as error:
            self.failed.emit(str(error))
        else:
            then(value)
