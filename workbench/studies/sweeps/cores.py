"""Runs a sweep on this computer, with a process for each core.

The standard pools will not do: they cannot stop a running task, or lose every task when one process dies.
"""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator
from contextlib import suppress
from multiprocessing.connection import wait
from typing import Any

from workbench.studies.sweeps.sweep import Point, Sweep, solve_point

Finished = Generator[tuple[int, Point], None, None]

_MOST_PROCESSES = 60  # Windows can wait on no more
_POLL_S = 0.05
_CRASHED = Point("failed", "The solver stopped unexpectedly, perhaps for lack of memory.")


def run_on_cores(sweep: Sweep, cancelled: Callable[[], bool] = lambda: False) -> Finished:
    """Yields each point, with its place, as it finishes. Closing the generator stops every process."""
    waiting = deque(range(len(sweep.changes)))
    solvers: list[_Solver] = []
    try:
        while not cancelled() and (waiting or any(solver.place is not None for solver in solvers)):
            while waiting and len(solvers) < min(_core_count(), len(sweep.changes), _MOST_PROCESSES):
                solvers.append(_Solver())
            for solver in solvers:
                if waiting and solver.place is None:
                    solver.begin(sweep, waiting.popleft())
            busy = {solver.pipe: solver for solver in solvers if solver.place is not None}
            for pipe in wait(list(busy), _POLL_S):
                place, point = busy[pipe].finish()
                if point is _CRASHED:
                    solvers.remove(busy[pipe])
                    busy[pipe].stop()
                yield place, point
    finally:
        for solver in solvers:
            solver.stop()


def _core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Solver:
    """A process, and the point that it is working on."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe: Any
        self.pipe, far_end = context.Pipe()
        self.place: int | None = None
        self._process = context.Process(target=_serve, args=(far_end,), daemon=True)
        _start_deaf(self._process)
        far_end.close()

    def begin(self, sweep: Sweep, place: int) -> None:
        self.place = place
        with suppress(OSError):  # `finish` reports a dead process
            self.pipe.send((sweep.case, sweep.changes[place], sweep.units, sweep.reached))

    def finish(self) -> tuple[int, Point]:
        place, self.place = self.place or 0, None
        try:
            return place, self.pipe.recv()
        except (EOFError, OSError):
            return place, _CRASHED

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


def _start_deaf(process: Any) -> None:
    """Ctrl+C reaches every process in the terminal, but is for the parent. A child inherits ignoring it."""
    if threading.current_thread() is not threading.main_thread():
        process.start()
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        process.start()
    finally:
        signal.signal(signal.SIGINT, handler)


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, OSError):
        while True:
            pipe.send(solve_point(*pipe.recv()))
