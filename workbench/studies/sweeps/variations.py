"""The values that a sweep gives one KEY, and how they are written."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from workbench.case import CaseError, Column
from workbench.case.changes import column_of

MOST_POINTS = 10_000
NUMERIC = ("number", "integer")
_ANY_NUMBER = Column("", "number", "")


@dataclass(frozen=True)
class Variation:
    key: str
    values: tuple[Any, ...]
    scaled: bool = False  # the values multiply the case's own
    text: str = field(default="", compare=False)  # as it was written

    @property
    def column(self) -> Column:
        """The KEY's definition, under the KEY's name."""
        if self.scaled:
            return Column(self.key, "text", "What the case's own value is multiplied by.")
        return replace(column_of(self.key), name=self.key)

    @property
    def changes(self) -> tuple[Any, ...]:
        """The values as `apply_changes` takes them."""
        return tuple(f"*{value:.15g}" for value in self.values) if self.scaled else self.values


def parse_variation(key: str, text: str) -> Variation:
    """From FROM:TO:STEP or a list with commas. A star before each number makes it a factor. Raises `CaseError`.

    >>> parse_variation("load_mw", "0.1:0.4:0.1").values
    (0.1, 0.2, 0.3, 0.4)
    >>> parse_variation("units.*.eco_max", "*0.8:*1:*0.1").changes
    ('*0.8', '*0.9', '*1')
    """
    try:
        column = column_of(key)
        numeric = column.kind in NUMERIC
        is_range = numeric and ":" in text
        parts = [part.strip() for part in text.split(":" if is_range else ",")]
        if scaled := numeric and _are_factors(parts[:2] if is_range else parts, parts):
            parts = [part.removeprefix("*") for part in parts]
        # A number that the column does not allow is left for its own point to refuse.
        reader = _ANY_NUMBER if numeric else column
        if None in (values := _steps(parts) if is_range else [reader.read(part) for part in parts]):
            raise ValueError("a value is missing. Give FROM:TO:STEP, or values with commas between them.")
    except (LookupError, ValueError) as error:
        raise CaseError(f"{key}: {error.args[0]}") from None
    return Variation(key, tuple(dict.fromkeys(_plain(value) for value in values)), scaled, text.strip())


def _are_factors(values: list[str], parts: list[str]) -> bool:
    """A step needs no star of its own."""
    if any(part.startswith("*") for part in parts) != (every := all(value.startswith("*") for value in values)):
        raise ValueError("either every value is a factor, as in *0.8:*1.4:*0.1, or none is.")
    return every


def _plain(value: Any) -> Any:
    return " ".join(map(str, value)) if isinstance(value, list) else value


def _steps(parts: list[str]) -> list[Any]:
    numbers = [_ANY_NUMBER.read(part) for part in parts]
    if len(numbers) != 3 or None in numbers:
        raise ValueError("a range needs three numbers: FROM, TO and STEP.")
    first, last, step = (Fraction(str(number)) for number in numbers)  # exact, so that 0.1 three times is 0.3
    if not step or (last - first) / step < 0:
        raise ValueError(f"steps of {numbers[2]:.15g} never lead from {numbers[0]:.15g} to {numbers[1]:.15g}.")
    if (last - first) / step >= MOST_POINTS:
        raise ValueError(f"a sweep has at most {MOST_POINTS:,} points. Take a larger step.")
    return [float(first + step * taken) for taken in range((last - first) // step + 1)]
