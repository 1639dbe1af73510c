"""Whose offer or bid equals the price at its bus."""

from typing import NamedTuple

from workbench.case import Row
from workbench.results import Results

_TRADES = {
    "demand": "demand bid",
    "decrement": "decrement bid",
    "increment": "increment offer",
    "import": "import offer",
    "export": "export bid",
}


class Setter(NamedTuple):
    name: str
    what: str  # as in "its ... of $35"
    price: float


def price_setters(results: Results, market: str, interval: int, run: str) -> list[Setter]:
    units, trades = (
        results[table].where(market=market, interval=interval, run=run, marginal=True)
        for table in ("schedules", "trades")
    )
    found = [Setter(row["unit"], _of_unit(row), row["offer_price"]) for row in units.rows()]
    return found + [Setter(row["name"], _TRADES[row["kind"]], row["price"]) for row in trades.rows()]


def _of_unit(row: Row) -> str:
    if row["stored_mwh"] is not None and row["mw"] < 0:
        return "bid to charge"
    return "offer and stored energy, at a total" if row["stored_value"] else "offer"
