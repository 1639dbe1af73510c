"""The small tables of an RTS-GMLC SourceData folder."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path

from projects.readers.text import read_text
from workbench.case import CaseError


@dataclass(frozen=True)
class Record:
    """A row of a table, which knows its place for messages."""

    place: str
    cells: dict[str, str]

    def text(self, column: str) -> str:
        if not self.has(column):
            raise self.fault(f"{column} is missing.")
        return self.cells[column].strip()

    def number(self, column: str) -> float:
        return read_number(self.text(column), f"{self.place}, {column}")

    def items(self, column: str) -> list[str]:
        """A cell like `(Coal,Wind)`."""
        return [item.strip() for item in self.text(column).strip("()").split(",")]

    def has(self, column: str) -> bool:
        return (self.cells.get(column) or "").strip() not in ("", "NA")

    def fault(self, cause: str) -> CaseError:
        return CaseError(f"{self.place}: {cause}")


def read_number(cell: str, place: str) -> float:
    try:
        if math.isfinite(number := float(cell)):
            return number
    except ValueError:
        pass
    raise CaseError(f"{place}: {cell[:40]!r} is not a number.")


def read_records(path: Path, optional: bool = False) -> list[Record]:
    if not path.is_file():
        if optional:
            return []
        raise CaseError(f"{path.parent} has no {path.name}, which RTS-GMLC needs.")
    reader = csv.DictReader(read_text(path).split("\n"))
    try:
        return [Record(f"{path.name}, line {reader.line_num}", cells) for cells in reader]
    except csv.Error as error:
        raise CaseError(f"{path.name}, line {reader.line_num}: not CSV ({error}).") from None
