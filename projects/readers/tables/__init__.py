"""Reads users' tables: `files` gives grids of cells, `mapping` says what they hold, and `assembly` makes a case."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from projects.readers.tables.assembly import case_of
from projects.readers.tables.files import grids_of
from workbench.case import Case


def read(path: Path, settings: Mapping[str, Any]) -> Case:
    return case_of(grids_of(path))
