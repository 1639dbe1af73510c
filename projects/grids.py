"""What the writers and the reader of workbooks and CSV folders agree on."""

import re

SETTINGS = "settings"
NOTICES = "notices"
UNFINISHED = ".export-unfinished"  # lies in a folder while an export is exchanging its files

_PART = re.compile(r"(.+) \(([1-9]\d{0,5})\)")
# Apostrophes before a formula get one more, so that taking one off is never a guess.
_FORMULA = re.compile(r"'*(\s*[-=+@]|[\t\r])")


def part_name(name: str, number: int) -> str:
    """The name of the sheet or column that continues a full one.

    >>> part_name("lmps", 1), part_name("lmps", 2)
    ('lmps', 'lmps (2)')
    """
    return name if number == 1 else f"{name} ({number})"


def split_part_name(text: str) -> tuple[str, int]:
    """Undoes `part_name`, whatever the letter case."""
    text = text.strip().lower()
    part = _PART.fullmatch(text)
    return (part[1], int(part[2])) if part else (text, 1)


def guarded(text: str) -> str:
    """Text for a CSV cell: with an apostrophe before it if a spreadsheet would run it."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
