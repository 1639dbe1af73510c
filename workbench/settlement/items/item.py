"""A line of a statement."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Item:
    name: str
    section: str
    formula: str  # in words, for the statement and the manual
    day_ahead: bool = False  # it accrues by day-ahead hour
    uplift: bool = False  # a credit paid outside the clearing prices, which fast-start pricing is meant to shrink
