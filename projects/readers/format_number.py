"""The `format` that a JSON case, or the settings of an export, says it has."""

from contextlib import suppress
from typing import Any

from workbench.case import FORMAT, CaseError, Column

_COLUMN = Column("format", "integer", "")


def check_format(cell: Any) -> None:
    version = None
    with suppress(ValueError):
        version = _COLUMN.read(cell)
    if version and version > FORMAT:
        raise CaseError(f"format {version} is newer than this program reads ({FORMAT}). Update LMP Workbench.")
    if version != FORMAT:
        raise CaseError(f"format must be the number {FORMAT}, not {cell!r:.60}.")
