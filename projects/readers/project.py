"""Reads the base case of a project."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from projects.store import Project
from workbench.case import Case


def read(path: Path, settings: Mapping[str, Any]) -> Case:
    return Project.open(path).case
