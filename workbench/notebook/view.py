"""A title, a few sentences and a small table, as text for a prompt or as HTML for a notebook."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

GAP = "..."
_CELL = "padding:2px 8px;white-space:nowrap"
_WIDTH = 120
_LONGEST_CELL = 60
_LONGEST_NOTE = 2000
_MOST_NOTICES = 5


@dataclass(frozen=True)
class View:
    title: str
    notes: Sequence[str] = ()
    headings: Sequence[str] = ()
    rows: Sequence[Sequence[Any]] = ()

    def text(self) -> str:
        return "\n".join([self.title, *(_cut(note, _LONGEST_NOTE) for note in self.notes), *self._lines()])

    def html(self) -> str:
        parts = [f"<p><b>{escape(self.title)}</b></p>"]
        parts += [f"<p>{escape(_cut(note, _LONGEST_NOTE))}</p>" for note in self.notes]
        if self.rows:
            body = "".join(self._html_row("td", row) for row in self.rows)
            parts.append(f"<table><thead>{self._html_row('th', self.headings)}</thead><tbody>{body}</tbody></table>")
        # Without these classes, a notebook sets whatever lies between two dollar signs as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore" style="overflow-x:auto">{"".join(parts)}</div>'

    def _html_row(self, tag: str, cells: Sequence[Any]) -> str:
        sides = (f"{'right' if self._holds_numbers(place) else 'left'};{_CELL}" for place in range(len(cells)))
        tagged = (f'<{tag} style="text-align:{side}">{escape(shown(cell))}</{tag}>' for side, cell in zip(sides, cells))
        return f"<tr>{''.join(tagged)}</tr>"

    def _holds_numbers(self, place: int) -> bool:
        return any(isinstance(row[place], int | float) for row in self.rows)

    def _lines(self) -> list[str]:
        """As many columns as fit, and the names of the rest."""
        if not self.rows:
            return []
        lines = [""] * (len(self.rows) + 1)
        for place, heading in enumerate(self.headings):
            cells = [shown(heading), *(shown(row[place]) for row in self.rows)]
            width, pad = max(map(len, cells)), str.rjust if self._holds_numbers(place) else str.ljust
            if len(lines[0]) + width > _WIDTH:
                lines.append(f"More columns: {', '.join(map(shown, self.headings[place:]))}")
                break
            lines = [f"{line}{pad(cell, width)}  " for line, cell in zip(lines, cells)]
        return [line.rstrip() for line in lines]


class Viewable:
    """Shows as its view. A dataclass needs `repr=False` to inherit this."""

    def _view(self) -> View:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._view().text()

    def _repr_html_(self) -> str:
        return self._view().html()


def notice_lines(texts: Sequence[str]) -> list[str]:
    more = [f"{len(texts) - _MOST_NOTICES:,} more in .notices"] if len(texts) > _MOST_NOTICES else []
    return [*(f"Notice: {text}" for text in texts[:_MOST_NOTICES]), *more]


def shown(cell: Any) -> str:
    """A cell, briefly. A missing number is blank, and a small one does not pass for zero.

    >>> [shown(cell) for cell in (1234.5, -1e-12, 0.0004, math.nan, None, 1200, True, "CT")]
    ['1,234.50', '0.00', '0.0004', '', '', '1,200', 'True', 'CT']
    """
    if isinstance(cell, float):
        if not math.isfinite(cell):
            return ""
        return f"{cell:z,.2f}" if not 1e-6 < abs(cell) < 0.01 else f"{cell:.2g}"
    if type(cell) is int:
        return f"{cell:,}"
    return "" if cell is None else _cut(str(cell), _LONGEST_CELL)


def _cut(text: str, most: int) -> str:
    """One line, with nothing in it that a terminal would obey."""
    text = text if len(text) <= most else text[: most - len(GAP)] + GAP
    return "".join(letter if letter.isprintable() else " " for letter in text)
