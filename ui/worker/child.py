"""The child process: runs one job after another, and reports on each through a pipe."""

import multiprocessing
import os
import signal
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any

from workbench import CaseError, NoSolutionError

Message = tuple[str, Any]  # "started", "progress", "done" or "failed", and what goes with it


def perform(function: Callable[..., Any], arguments: tuple[Any, ...], send: Callable[[Message], None]) -> None:
    """Run one job. Whatever happens, the last message is "done" or "failed"."""
    send(("started", None))
    try:
        send(("done", function(*arguments, progress=lambda share, text: send(("progress", (share, text))))))
    except (CaseError, NoSolutionError) as error:
        send(("failed", str(error)))
    except MemoryError:
        send(("failed", "There is not enough memory to solve this case."))
    except Exception as error:
        traceback.print_exc()
        send(("failed", f"The solver failed unexpectedly ({type(error).__name__}: {error})."))


def serve(pipe: Any, preload: tuple[str, ...]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C in the terminal is for the window
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    for module in preload:
        with suppress(ImportError):  # the job that needs the module reports it
            import_module(module)
    with suppress(EOFError, OSError):
        while True:
            function, arguments = pipe.recv()
            perform(function, arguments, pipe.send)


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
