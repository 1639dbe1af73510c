"""Labels for a row of bars, wrapped to the room that each has."""

import re
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics

_MOST_LINES = 3  # for each part of a label
_WORD = re.compile(r"[^\s-]*(?:[\s-]+|$)")  # with the blank or hyphen that a line may end on


def fitted(labels: Sequence[Sequence[str]], pitch: int, metrics: QFontMetrics) -> list[list[str]]:
    """The lines of each label, whose parts each begin a line. `pitch` is the pixels from one bar to the next.

    If a word is wider than that, every other label drops below its neighbours, which doubles the room.
    """
    words = [word.strip() for label in labels for part in label for word in _WORD.findall(part)]
    is_crowded = any(metrics.horizontalAdvance(word) > pitch for word in words)
    room = 2 * pitch if is_crowded else pitch
    lines = [[line for part in label for line in _wrapped(part, room, metrics)] for label in labels]
    if is_crowded:
        drop = [""] * max(map(len, lines[::2]))
        lines[1::2] = [drop + label for label in lines[1::2]]
    return lines


def _wrapped(text: str, room: int, metrics: QFontMetrics) -> list[str]:
    """What still does not fit loses its middle, since names often differ only in their last letters."""
    lines, gap = [""], metrics.averageCharWidth()
    for word in _WORD.findall(" ".join(text.split())):
        is_full = lines[-1] and metrics.horizontalAdvance((lines[-1] + word).strip()) > room - gap
        if word and is_full and len(lines) < _MOST_LINES:
            lines.append("")
        lines[-1] += word
    return [metrics.elidedText(line.strip(), Qt.TextElideMode.ElideMiddle, room) for line in lines]
