"""What the terminal is shown besides results, and the exit statuses."""

import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NoReturn

import workbench

DONE, FAILED, BAD_INPUT, CANCELLED = 0, 1, 2, 130
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """One line, without the characters that a terminal would take as commands."""
    return _CONTROL.sub(" ", text)


def print_notes(lines: Iterable[str]) -> None:
    """To standard error, since standard output holds the result alone."""
    for text in lines:
        print(printable(text), file=sys.stderr)


def stop(status: int, *lines: str) -> NoReturn:
    print_notes(lines)
    sys.exit(status)


@contextmanager
def progress_bar() -> Iterator[workbench.Progress | None]:
    """A bar on standard error that goes away when done, or None unless that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Starting the solver", total=1)
        yield lambda share, step: bar.update(task, completed=share, description=printable(step))
