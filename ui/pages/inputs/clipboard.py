"""Blocks of cells as a spreadsheet copies and pastes them."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from projects.grids import unguarded
from ui.session.scenarios import as_text
from ui.widgets.column_model import heading
from ui.widgets.export import delimited
from workbench.case import CaseError, Column


def block_text(block: Iterable[Sequence[Any]]) -> str:
    # As a Decimal, a number is neither rounded nor taken for a formula.
    rows = ([Decimal(as_text(cell)) if type(cell) in (int, float) else as_text(cell) for cell in row] for row in block)
    return delimited(rows, "\t")


def read_block(text: str) -> list[list[str]]:
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:  # a stray quote, so this is plain text
        rows = [line.split("\t") for line in text.splitlines()]
    return [[unguarded(cell) for cell in row] or [""] for row in rows]


def place_block(block: list[list[str]], columns: list[Column], first: int) -> tuple[list[Column], list[list[str]]]:
    """The columns that a block goes into, and its values: by its headings if it has some, else from `first` on."""
    known = {text.casefold(): column for column in columns for text in (column.name, heading(column))}
    headed = [known.get(cell.strip().casefold()) for cell in block[0]]
    width = max(map(len, block))
    if len(block) > 1 and all(headed) and width == len(headed):
        return list(filter(None, headed)), block[1:]
    if first + width > len(columns):
        room = f"only {len(columns) - first} from {columns[first].name} on"
        raise CaseError(f"Nothing was pasted: the clipboard has {width} columns, and the table has {room}.")
    return columns[first : first + width], block
