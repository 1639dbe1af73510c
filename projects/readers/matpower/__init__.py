"""Reads a MATPOWER case file as one real-time interval. Nothing in the file is ever run."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from projects.readers.matpower.network import build_case
from projects.readers.matpower.script import read_script
from projects.readers.matpower.statements import LineError
from projects.readers.text import read_text
from workbench.case import Case, CaseError


def read(path: Path, settings: Mapping[str, Any]) -> Case:
    try:
        return build_case(read_script(read_text(path)), path.stem)
    except LineError as error:
        place = f"{path.name}, line {error.line}" if error.line else path.name
        raise CaseError(f"{place}: {error.cause}") from None
