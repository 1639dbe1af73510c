"""A cell's value, to and from the text that a person types."""

from typing import Any

from workbench.case import Column


def as_text(value: Any) -> str:
    """
    >>> [as_text(value) for value in (None, True, 50.0, [1.5, 2.0])]
    ['', 'true', '50', '1.5, 2']
    """
    if value is None:
        return ""
    if isinstance(value, list | tuple):
        return ", ".join(map(as_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def typed(column: Column, text: Any) -> Any:
    """What to store for what was typed: its value, or else the text itself, to be marked and mended."""
    try:
        return column.read(text.strip() if isinstance(text, str) else text)
    except ValueError:
        return text
