"""Blocks of cells as a spreadsheet copies and pastes them."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from projects.grids import unguarded
from ui.session.cells import as_text
from ui.widgets.export import delimited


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
