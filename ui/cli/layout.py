"""How the summary sets out figures and tables."""

import math
from collections.abc import Sequence

from rich import box
from rich.console import Console, Group, RenderableType
from rich.table import Table
from rich.text import Text

from ui.cli.terminal import printable

MOST_ROWS = 12
FILE_WIDTH = 120


def figure(value: float | None, places: int = 2) -> str:
    """
    >>> figure(1234.5), figure(-0.001), figure(None)
    ('1,234.50', '0.00', 'n/a')
    """
    return "n/a" if value is None or not math.isfinite(value) else f"{value:z,.{places}f}"


def words(name: str) -> str:
    return name.replace("non_", "non-").replace("thirty_", "thirty-").replace("_", " ")


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def line(text: str, style: str = "") -> Text:
    """Plain text: nothing in it is markup."""
    return Text(printable(text), style)


def table(
    title: str,
    headings: Sequence[str],
    rows: Sequence[Sequence[str]],
    names: int = 1,
    note: str = "",
    most: int = MOST_ROWS,
) -> Group:
    """The first `names` columns are names and the rest figures. Rows beyond `most` are only counted."""
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, header_style="")
    for place, heading in enumerate(headings):
        grid.add_column(line(heading), justify="left" if place < names else "right", overflow="fold")
    for row in rows[:most]:
        grid.add_row(*map(line, row))
    if len(rows) > most:
        note = f"And {len(rows) - most:,} more. {note}".strip()
    return Group(line(title, "bold"), grid, *([line(note, "dim")] if note else []))


def print_sections(sections: Sequence[RenderableType | None]) -> None:
    console = Console()
    if not console.is_terminal:
        console.width = FILE_WIDTH
    for place, section in enumerate(section for section in sections if section is not None):
        if place:
            console.print()
        console.print(section)
