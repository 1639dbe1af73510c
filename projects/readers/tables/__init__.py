"""Reads a workbook or CSV files in two steps: `files` gives grids of cells, and `assembly` makes a case of them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from projects.grids import SETTINGS
from projects.readers.tables.assembly import build_case
from projects.readers.tables.files import csv_grid, folder_grids, workbook_grids
from workbench.case import Case


def read(path: Path, settings: Mapping[str, Any]) -> Case:
    # A file dialog cannot pick a folder, so a folder's settings.csv stands for it.
    if path.name.lower() == f"{SETTINGS}.csv":
        path = path.absolute().parent
    if path.is_dir():
        return build_case(folder_grids(path), str(path))
    if path.suffix.lower() == ".csv":
        return build_case([csv_grid(path)], path.name)
    with workbook_grids(path) as grids:
        return build_case(grids, path.name)
