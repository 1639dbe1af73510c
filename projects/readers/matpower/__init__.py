"""Reads a MATPOWER case file as one real-time interval. Nothing in the file is ever run."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from projects.readers.matpower.network import Network
from projects.readers.matpower.script import read_script
from projects.readers.matpower.statements import LineError
from projects.readers.text import read_text
from workbench.case import Case, CaseError, find_problems


def read(path: Path, settings: Mapping[str, Any]) -> Case:
    return _network(path).case


def with_lines(error: CaseError, path: Path) -> CaseError:
    """The first problem, by its line. An error that a change has caused, in whole or in part, stands as it is."""
    network, problems = _network(path), error.problems
    if not set(problems) <= set(find_problems(network.case)):
        return error
    line, cause = min(map(network.locate, problems))
    return _error(path, line, cause + (f" The file has {len(problems) - 1:,} more problems." if problems[1:] else ""))


def _network(path: Path) -> Network:
    try:
        return Network(read_script(read_text(path)), path.stem)
    except LineError as error:
        raise _error(path, error.line, error.cause) from None


def _error(path: Path, line: int, cause: str) -> CaseError:
    return CaseError(f"{path.name}, line {line}: {cause}" if line else f"{path.name}: {cause}")
