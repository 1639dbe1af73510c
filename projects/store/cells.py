"""Cells as SQLite holds them: good ones as their column's type, bad ones as they were typed."""

import json
import re
from contextlib import suppress
from typing import Any

from workbench.case import Column

# SQLite would turn this text into a number, or could not hold it. It is kept as bytes.
_FRAGILE = re.compile(r"^\s*[-+]?[\d.]+([eE][-+]?\d+)?\s*$|[\0\ud800-\udfff]")


def stored_cell(column: Column, cell: Any) -> Any:
    try:
        value = column.read(cell)
    except ValueError:
        if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 2**63:
            return cell
        text = cell if isinstance(cell, str) else json.dumps(cell, default=str)
        return text.encode(errors="surrogatepass") if _FRAGILE.search(text) else text
    return json.dumps(value) if isinstance(value, list) else value


def stored_setting(column: Column, cell: Any) -> Any:
    """Settings of every kind share one column, of text."""
    value = stored_cell(column, cell)
    return json.dumps(value) if isinstance(value, int | float) else value


def loaded_cell(column: Column, stored: Any) -> Any:
    if isinstance(stored, bytes):
        try:
            return stored.decode(errors="surrogatepass")
        except UnicodeDecodeError:
            return stored.decode("latin-1")
    if column.kind in ("flag", "numbers", "choices") or (isinstance(stored, str) and column.kind != "text"):
        with suppress(ValueError):
            return column.read(stored)
    return stored
