"""From a workbook or CSV files to grids of cells. Knows nothing of a case's tables."""

import csv
import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

from projects.grids import UNFINISHED, unguarded
from projects.readers.tables.sheet_checks import check_sheet
from projects.readers.text import LARGEST_FILE_MB, read_text
from workbench.case import CaseError

Cells = list[list[Any]]


@dataclass(frozen=True)
class Grid:
    """A sheet or a CSV file. It is read only when asked, since results and other files can be large."""

    name: str
    place: str  # how a message names it
    read: Callable[[], Cells]  # its rows from the first, with "" in blank cells


def csv_files(folder: Path) -> list[Path]:
    paths = (path for path in folder.iterdir() if path.suffix.lower() == ".csv" and not path.name.startswith("."))
    return sorted(path for path in paths if path.is_file())


def folder_grids(folder: Path) -> list[Grid]:
    if (folder / UNFINISHED).exists():
        raise CaseError(f"An export to {folder} was interrupted, so some of its tables may be missing. Export again.")
    return [csv_grid(path) for path in csv_files(folder)]


def csv_grid(path: Path) -> Grid:
    return Grid(path.stem, path.name, partial(_csv_cells, path))


def _csv_cells(path: Path) -> Cells:
    text = read_text(path)
    with suppress(UnicodeDecodeError):  # `read_text` changes line ends, and those inside a cell must stay
        text = path.read_bytes().decode("utf-8-sig")
    csv.field_size_limit(LARGEST_FILE_MB * 10**6)
    reader = csv.reader(io.StringIO(text, newline=""), strict=True)
    try:
        return [[unguarded(cell) for cell in row] for row in reader]
    except csv.Error as error:
        raise CaseError(f"{path.name}, line {reader.line_num}: not CSV ({error}). Check its quotation marks.") from None


@contextmanager
def workbook_grids(path: Path) -> Iterator[list[Grid]]:
    if (megabytes := path.stat().st_size / 1e6) > LARGEST_FILE_MB:
        raise CaseError(f"{path.name} is {megabytes:,.0f} MB, over the limit of {LARGEST_FILE_MB} MB.")
    try:
        with CalamineWorkbook.from_path(path) as book:
            yield [Grid(name, f"sheet {name!r}", partial(_sheet_cells, path, book, name)) for name in book.sheet_names]
    except CalamineError as error:
        raise CaseError(f"{path.name} is not a workbook that can be read ({error}).") from None


def _sheet_cells(path: Path, book: CalamineWorkbook, name: str) -> Cells:
    check_sheet(path, name)
    return book.get_sheet_by_name(name).to_python(skip_empty_area=False)
