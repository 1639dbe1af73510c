"""Where a problem or a notice leads."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Cause:
    """A place in the case: a row by its index or its name, a column, an interval. Any part may be blank."""

    table: str = ""
    row: int | None = None
    name: str = ""
    column: str = ""
    market: str = ""
    interval: int = 0
