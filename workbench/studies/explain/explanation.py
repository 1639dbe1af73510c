"""Why a price is what it is. Imports quickly; `workbench.studies.explain.entry` works one out."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Part = Literal[
    "incremental",
    "start_up",
    "no_load",
    "reserve",
    "held_off",
    "trade",
    "charging",
    "stored_energy",
    "shortage",
    "overload",
    "unserved",
    "cap",
]


class Question(NamedTuple):
    """The LMP at `place`, a bus; or with a `product`, that reserve or regulation price in `place`, a zone."""

    market: str
    interval: int
    place: str
    product: str = ""
    run: str = "pricing"


class Move(NamedTuple):
    """One thing that changes for one more MW. Its `amount` is `mw` times `price`; a cap has only an amount."""

    name: str  # a unit, bid, requirement or constraint
    part: Part
    label: str  # such as "Peaker: start-up"
    interval: int  # day ahead it may be another hour
    mw: float
    price: float
    amount: float


@dataclass(frozen=True)
class Explanation:
    question: Question
    price: float | None  # as published. The moves' amounts add up to it.
    moves: list[Move]
    sentence: str
