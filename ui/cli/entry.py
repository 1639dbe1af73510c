"""Where the program starts: the streams, the command that is implied, and the exit status of an error."""

import io
import sys
from collections.abc import Sequence

import click

from ui.cli.commands import app
from ui.cli.terminal import BAD_INPUT, CANCELLED, DONE, FAILED, stop
from workbench import CaseError, NoSolutionError


def main(arguments: Sequence[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (len(words) == 1 and words[0] not in app.commands and not words[0].startswith("-")):
        words.insert(0, "open")
    try:
        app(words, prog_name="lmp-workbench", standalone_mode=False)
    except click.UsageError as error:
        error.show()
        stop(BAD_INPUT)
    except click.Abort:
        stop(CANCELLED)
    except CaseError as error:
        stop(BAD_INPUT, *map(str, error.problems))
    except NoSolutionError as error:
        stop(FAILED, str(error))
    stop(DONE)
